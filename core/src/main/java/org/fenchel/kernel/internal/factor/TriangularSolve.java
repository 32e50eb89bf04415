package org.fenchel.kernel.internal.factor;

/**
 * Solves {@code op(T)·X = B} in place by halving {@code T}, so that nearly all the work is GEMM.
 */
final class TriangularSolve {
  /** The order up to which substitution beats packing for a product. */
  static final int LEAF = 16;

  private final Primitives primitives;

  TriangularSolve(Primitives primitives) {
    this.primitives = primitives;
  }

  /**
   * Returns about half of an order above {@link #LEAF}, in whole leaves, which suit GEMM's tiles.
   */
  static int split(int n) {
    return (n / 2 + LEAF - 1) / LEAF * LEAF;
  }

  void solve(Window t, boolean lower, boolean transpose, Window b) {
    int n = t.rows;
    if (b.stride == 1) {
      substituteVector(t, lower, transpose, b);
      return;
    }
    if (n <= LEAF) {
      substitute(t, lower, transpose, b);
      return;
    }
    int h = split(n);
    Window t1 = t.part(0, 0, h, h);
    Window t2 = t.part(h, h, n - h, n - h);
    Window corner = lower ? t.part(h, 0, n - h, h) : t.part(0, h, h, n - h);
    Window b1 = b.part(0, 0, h, b.columns);
    Window b2 = b.part(h, 0, n - h, b.columns);
    if (lower != transpose) {
      solve(t1, lower, transpose, b1);
      primitives.subtractProduct(corner, transpose, b1, b2);
      solve(t2, lower, transpose, b2);
    } else {
      solve(t2, lower, transpose, b2);
      primitives.subtractProduct(corner, transpose, b2, b1);
      solve(t1, lower, transpose, b1);
    }
  }

  /** Row by row, {@code Xᵢ = (Bᵢ − Σⱼ op(T)ᵢⱼ·Xⱼ) / Tᵢᵢ} over the rows {@code j} already solved. */
  private void substitute(Window t, boolean lower, boolean transpose, Window b) {
    int n = t.rows;
    boolean forward = lower != transpose;
    for (int step = 0; step < n; step++) {
      int i = forward ? step : n - 1 - step;
      int row = b.at(i, 0);
      for (int j = forward ? 0 : i + 1, end = j + step; j < end; j++) {
        double entry = t.data[transpose ? t.at(j, i) : t.at(i, j)];
        primitives.addScaled(-entry, b.data, b.at(j, 0), b.data, row, b.columns);
      }
      double diagonal = t.data[t.at(i, i)];
      for (int k = row; k < row + b.columns; k++) {
        b.data[k] /= diagonal;
      }
    }
  }

  /**
   * A single right-hand side is limited by memory bandwidth, so {@code T} is read once, along its
   * rows, unpacked.
   */
  private void substituteVector(Window t, boolean lower, boolean transpose, Window b) {
    int n = t.rows;
    double[] x = b.data;
    for (int step = 0; step < n; step++) {
      int i = lower != transpose ? step : n - 1 - step;
      int from = lower ? 0 : i + 1;
      int length = lower ? i : n - from;
      int xi = b.at(i, 0);
      if (transpose) {
        x[xi] /= t.data[t.at(i, i)];
        primitives.addScaled(-x[xi], t.data, t.at(i, from), x, b.at(from, 0), length);
      } else {
        x[xi] -= primitives.dot(t.data, t.at(i, from), x, b.at(from, 0), length);
        x[xi] /= t.data[t.at(i, i)];
      }
    }
  }
}
