package org.fenchel.simd.internal.fourier;

import java.util.List;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.fourier.ComplexArray;

/** A complex array on the host: where its real and imaginary parts start. */
final class PlanesF32 {
  final float[] re;
  final int reAt;
  final float[] im;
  final int imAt;

  PlanesF32(float[] re, int reAt, float[] im, int imAt) {
    this.re = re;
    this.reAt = reAt;
    this.im = im;
    this.imAt = imAt;
  }

  static PlanesF32 of(List<Dense> planes) {
    Dense re = planes.get(0);
    Dense im = planes.get(1);
    return new PlanesF32(re.floats(), re.offset(), im.floats(), im.offset());
  }

  static PlanesF32 of(ComplexArray values) {
    PlanesF32 planes = zeros(values.length());
    for (int i = 0; i < values.length(); i++) {
      planes.re[i] = (float) values.re[i];
      planes.im[i] = (float) values.im[i];
    }
    return planes;
  }

  static PlanesF32 zeros(int length) {
    return new PlanesF32(new float[length], 0, new float[length], 0);
  }

  /** Exchanges the parts. The forward transform between two swapped arrays is the inverse. */
  PlanesF32 swapped() {
    return new PlanesF32(im, imAt, re, reAt);
  }
}
