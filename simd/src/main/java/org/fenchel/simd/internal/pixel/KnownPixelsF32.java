package org.fenchel.simd.internal.pixel;

import static jdk.incubator.vector.VectorOperators.EQ;
import static org.fenchel.simd.internal.loop.LanesF32.EXACT;
import static org.fenchel.simd.internal.loop.LanesF32.LANES;
import static org.fenchel.simd.internal.loop.LanesF32.SPECIES;

import jdk.incubator.vector.FloatVector;
import org.fenchel.simd.internal.vector.ElementwiseF32;

/** The constraint {@code u = f}. */
final class KnownPixelsF32 extends LossRowsF32 {
  /** {@code f} where it is known, and {@code u} elsewhere. */
  static final ElementwiseF32 PROX =
      new ElementwiseF32() {
        @Override
        protected void wide(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i += LANES) {
            FloatVector u = EXACT.cast(FloatVector.fromArray(SPECIES, x, xi + i));
            FloatVector f = EXACT.cast(FloatVector.fromArray(SPECIES, y, yi + i));
            u.blend(f, f.compare(EQ, f)).intoArray(out, oi + i);
          }
        }

        @Override
        protected void plain(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i++) {
            float u = x[xi + i];
            float f = y[yi + i];
            out[oi + i] = Float.isNaN(f) ? u : f;
          }
        }
      };

  static final LossRowsF32 ROWS = new KnownPixelsF32();

  private KnownPixelsF32() {
    super(PROX);
  }

  @Override
  public void freeProx(float t, float[] v, int vi, float[] f, int fi, float[] out, int oi, int n) {
    PROX.run(0, 0, v, vi, f, fi, out, oi, n);
  }
}
