package org.fenchel.bench.jmh;

import java.util.SplittableRandom;
import org.fenchel.kernel.SparseMatrix;

/** Two smooth problems of a million variables, which Fenchel and its peers get in the same form. */
public final class SmoothProblems {
  static final int SIDE = 1000;
  static final int SIZE = SIDE * SIDE;

  /** Every solver stops once the gradient has shrunk to this share of what it was at 0. */
  public static final double TOLERANCE = 1e-6;

  private static final double COUPLING = 25;
  private static final double SHIFT = 0.01;

  private SmoothProblems() {}

  public static double[] target(int size) {
    return new SplittableRandom(1).doubles(size, -1, 1).toArray();
  }

  /**
   * Fills in the gradient of {@code Σ r²/2 + r⁴/4 + 25(xᵢ − xᵢ₋₁)²/2} with {@code r = xᵢ − cᵢ}, and
   * returns its value: a stiff chain, pulled towards targets by hardening springs.
   */
  static double chain(double[] c, double[] x, double[] gradient) {
    double value = 0;
    int last = x.length - 1;
    for (int i = 0; i <= last; i++) {
      double r = x[i] - c[i];
      double left = i > 0 ? x[i] - x[i - 1] : 0;
      double right = i < last ? x[i] - x[i + 1] : 0;
      value += r * r * (0.5 + 0.25 * r * r) + 0.5 * COUPLING * left * left;
      gradient[i] = r * (1 + r * r) + COUPLING * (left + right);
    }
    return value;
  }

  /**
   * Returns the five-point Laplacian of a square grid, plus 0.01 on the diagonal, or a number near
   * that which varies from row to row.
   */
  public static SparseMatrix laplacian(int side, boolean varying) {
    SplittableRandom random = new SplittableRandom(2);
    int size = side * side;
    int[] starts = new int[size + 1];
    int[] columns = new int[5 * size - 4 * side];
    double[] values = new double[columns.length];
    for (int i = 0, entry = 0; i < size; starts[++i] = entry) {
      for (int j : new int[] {i - side, i - 1, i, i + 1, i + side}) {
        if (j >= 0 && j < size && (j / side == i / side || j % side == i % side)) {
          columns[entry] = j;
          values[entry++] = j == i ? 4 + SHIFT * (varying ? random.nextDouble(0.5, 1.5) : 1) : -1;
        }
      }
    }
    return SparseMatrix.wrap(size, starts, columns, values);
  }

  /** The plain loop that a user of another library would write for {@code Ax}. */
  static double[] times(SparseMatrix a, double[] x) {
    int[] starts = a.rowStarts();
    int[] columns = a.columnIndices();
    double[] values = a.values();
    double[] y = new double[a.rows()];
    for (int row = 0; row < y.length; row++) {
      double sum = 0;
      for (int entry = starts[row]; entry < starts[row + 1]; entry++) {
        sum += values[entry] * x[columns[entry]];
      }
      y[row] = sum;
    }
    return y;
  }
}
