package org.fenchel.simd.internal.tv;

import java.util.Arrays;
import org.fenchel.kernel.internal.image.TvArrays;
import org.fenchel.simd.internal.vector.ArithmeticF32;
import org.fenchel.simd.internal.vector.MapF32;

/**
 * The prox of the prior's conjugate on one row of the dual field, for images and volumes alike. The
 * isotropic norm of one channel does not come here, since its ascent has the projection fused in.
 */
final class DualProjectionF32 {
  /** The squared norms that the ascent adds up, and then the factors that project. */
  final float[] squares;

  final float lambda;
  private final boolean isotropic;

  DualProjectionF32(TvArrays arrays, int width) {
    squares = new float[width];
    lambda = Math.max((float) arrays.lambda(), Float.MIN_VALUE);
    isotropic = arrays.groupSize() > 1;
  }

  /** Begins a row, before the ascent of its first channel. */
  void clear() {
    Arrays.fill(squares, 0);
  }

  /** Follows the ascent of the last channel. */
  void prepare() {
    if (isotropic) {
      MapF32.BALL_FACTOR.inPlace(lambda, 0, squares, 0, squares.length);
    }
  }

  /** Projects one component of the field in place. */
  void apply(float[] p, int at) {
    if (isotropic) {
      ArithmeticF32.MULTIPLY.run(0, 0, p, at, squares, 0, p, at, squares.length);
    } else {
      MapF32.CLAMP.inPlace(-lambda, lambda, p, at, squares.length);
    }
  }
}
