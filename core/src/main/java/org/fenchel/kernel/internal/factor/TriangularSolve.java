package org.fenchel.kernel.internal.factor;

/**
 * Solves {@code op(T)·X = B} in place by halving {@code T}, so that nearly all the work is GEMM.
 */
final class TriangularSolve {
  /** The order up to which substitution beats packing for a product. */
  static final int LEAF = 16;

  private static final int GROUP = 4;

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
      substitute(t, 0, n, lower, transpose, b);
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

  /**
   * Row by row, {@code Xᵢ = (Bᵢ − Σⱼ op(T)ᵢⱼ·Xⱼ) / Tᵢᵢ} over the rows {@code j} already solved,
   * within a block on the diagonal.
   */
  private void substitute(Window t, int top, int n, boolean lower, boolean transpose, Window b) {
    boolean forward = lower != transpose;
    for (int step = 0; step < n; step++) {
      int i = top + (forward ? step : n - 1 - step);
      int row = b.at(i, 0);
      for (int j = forward ? top : i + 1, end = j + step; j < end; j++) {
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
   * A single right-hand side is limited by memory bandwidth, so {@code T} is read once, four rows
   * at a time. Plain loops keep up with that, where a kernel call for each row leaves much garbage.
   */
  private void substituteVector(Window t, boolean lower, boolean transpose, Window b) {
    int n = t.rows;
    for (int done = 0; done < n; done += GROUP) {
      int count = Math.min(GROUP, n - done);
      int top = lower != transpose ? done : n - done - count;
      int from = lower ? 0 : top + count;
      int width = lower ? top : n - from;
      if (!transpose) {
        subtractDots(t, top, count, from, width, b);
      }
      substitute(t, top, count, lower, transpose, b);
      if (transpose) {
        subtractRows(t, top, count, from, width, b);
      }
    }
  }

  /**
   * Subtracts from up to four rows of {@code b} what the solved ones add. Missing rows repeat the
   * last.
   */
  private static void subtractDots(Window a, int top, int rows, int from, int width, Window b) {
    double[] vectors = b.data;
    int x = b.at(from, 0);
    int y = b.at(top, 0);
    double[] entries = a.data;
    int first = a.at(top, from);
    int second = a.at(top + Math.min(1, rows - 1), from);
    int third = a.at(top + Math.min(2, rows - 1), from);
    int fourth = a.at(top + rows - 1, from);
    double sum0 = 0;
    double sum1 = 0;
    double sum2 = 0;
    double sum3 = 0;
    for (int k = 0; k < width; k++) {
      double value = vectors[x + k];
      sum0 += entries[first + k] * value;
      sum1 += entries[second + k] * value;
      sum2 += entries[third + k] * value;
      sum3 += entries[fourth + k] * value;
    }
    for (int r = 0; r < rows; r++) {
      vectors[y + r] -= r == 0 ? sum0 : r == 1 ? sum1 : r == 2 ? sum2 : sum3;
    }
  }

  /**
   * Subtracts what up to four solved rows of {@code b} add from the others. Missing rows count for
   * nothing.
   */
  private static void subtractRows(Window a, int top, int rows, int from, int width, Window b) {
    double[] vectors = b.data;
    int x = b.at(top, 0);
    int y = b.at(from, 0);
    double[] entries = a.data;
    int first = a.at(top, from);
    int second = a.at(top + Math.min(1, rows - 1), from);
    int third = a.at(top + Math.min(2, rows - 1), from);
    int fourth = a.at(top + rows - 1, from);
    double x0 = vectors[x];
    double x1 = rows > 1 ? vectors[x + 1] : 0;
    double x2 = rows > 2 ? vectors[x + 2] : 0;
    double x3 = rows > 3 ? vectors[x + 3] : 0;
    for (int k = 0; k < width; k++) {
      vectors[y + k] -=
          (entries[first + k] * x0 + entries[second + k] * x1)
              + (entries[third + k] * x2 + entries[fourth + k] * x3);
    }
  }
}
