package org.fenchel.kernel.internal.factor;

import org.jspecify.annotations.Nullable;

/** A plane rotation {@code (x, y) ↦ (cx + sy, cy − sx)}, set anew for each entry to remove. */
final class Rotation {
  private static final double TINY = 0x1p-900;
  private static final double LIFT = 0x1p600;

  double c;
  double s;

  /** Becomes the rotation that maps {@code (x, y)} to {@code (r, 0)}, and returns {@code r}. */
  double aim(double x, double y) {
    if (y == 0) {
      c = 1;
      s = 0;
      return x;
    }
    double squares = x * x + y * y;
    if (squares < TINY) {
      // Underflow would spoil c² + s² = 1.
      return aim(x * LIFT, y * LIFT) / LIFT;
    }
    double r = Math.sqrt(squares);
    c = x / r;
    s = y / r;
    return r;
  }

  /** Rotates two rows, if vectors are wanted. */
  void apply(@Nullable RowArrays rows, int i, int j) {
    if (rows != null) {
      rotate(c, s, rows.get(i), rows.get(j), rows.length());
    }
  }

  /** Returns about how many operations it takes to compute a rotation and apply it. */
  static long cost(@Nullable RowArrays rows) {
    return 32 + (rows == null ? 0 : 4L * rows.length());
  }

  private static void rotate(double c, double s, double[] x, double[] y, int length) {
    for (int k = 0; k < length; k++) {
      double first = x[k];
      double second = y[k];
      x[k] = c * first + s * second;
      y[k] = c * second - s * first;
    }
  }
}
