package org.fenchel.kernel.internal.factor;

import java.util.Arrays;
import org.fenchel.kernel.internal.Dense;
import org.jspecify.annotations.Nullable;

/**
 * A diagonal {@code d} and the diagonal {@code e} above it, from a matrix whose largest entry was
 * about 1, with what the tridiagonal and bidiagonal iterations have in common.
 */
final class Band {
  static final double EPSILON = 0x1p-53;

  /** Iterations take about two sweeps for each value. The cap only rules out an endless loop. */
  static final int MAX_SWEEPS_PER_VALUE = 60;

  /** Far below the rounding of the matrix, and far enough above underflow for fourth powers. */
  private static final double FLOOR = 0x1p-180;

  double[] d = new double[0];
  double[] e = new double[0];
  int order;

  void resize(int n) {
    d = RowArrays.atLeast(d, n);
    e = RowArrays.atLeast(e, n);
    order = n;
  }

  /** Returns where the block that ends at {@code last} begins, and cuts it off there. */
  int blockStart(int last) {
    for (int i = last; i > 0; i--) {
      if (Math.abs(e[i - 1]) <= EPSILON * (Math.abs(d[i - 1]) + Math.abs(d[i])) + FLOOR) {
        e[i - 1] = 0;
        return i;
      }
    }
    return 0;
  }

  /** Returns Wilkinson's shift: the eigenvalue of {@code [a b; b c]} nearer to {@code c}. */
  static double shift(double a, double b, double c) {
    double half = (a - c) / 2;
    return c - b * (b / (half + Math.copySign(Math.sqrt(half * half + b * b), half)));
  }

  /** Makes the diagonal descend, by selection, which moves each vector at most once into place. */
  void sort(@Nullable RowArrays left, @Nullable RowArrays right) {
    for (int i = 0; i < order; i++) {
      int largest = i;
      for (int j = i + 1; j < order; j++) {
        if (d[j] > d[largest]) {
          largest = j;
        }
      }
      double displaced = d[i];
      d[i] = d[largest];
      d[largest] = displaced;
      if (left != null) {
        left.swap(i, largest);
      }
      if (right != null) {
        right.swap(i, largest);
      }
    }
  }

  /** Marks an iteration that reached its cap, so that no caller takes its values for an answer. */
  void abandon() {
    Arrays.fill(d, 0, order, Double.NaN);
  }

  void store(Dense values) {
    System.arraycopy(d, 0, values.doubles(), values.offset(), order);
  }
}
