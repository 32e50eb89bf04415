package org.fenchel.solver.internal.interior;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.fenchel.kernel.SparseMatrix;

/**
 * The quadratic program {@code min ½xᵀQx + cᵀx} over {@code Ax = b} and {@code lower ≤ x ≤ upper}.
 * Its finite bounds are the rows of {@code Gx ≥ h}. It should be equilibrated, with no fixed
 * variable.
 */
public final class StandardForm {
  final SparseMatrix q;
  final double[] c;
  final SparseMatrix a;
  final double[] b;
  final double[] lower;
  final double[] upper;
  final SparseMatrix g;
  final double[] h;

  public StandardForm(
      SparseMatrix q, double[] c, SparseMatrix a, double[] b, double[] lower, double[] upper) {
    this.q = q;
    this.c = c;
    this.a = a;
    this.b = b;
    this.lower = lower;
    this.upper = upper;
    int[] columns = new int[2 * c.length];
    double[] signs = new double[columns.length];
    double[] sides = new double[columns.length];
    int count = 0;
    for (int k = 0; k < columns.length; k++) {
      columns[count] = k / 2;
      signs[count] = k % 2 == 0 ? 1 : -1;
      sides[count] = k % 2 == 0 ? lower[k / 2] : -upper[k / 2];
      count += Double.isFinite(sides[count]) ? 1 : 0;
    }
    int[] starts = IntStream.rangeClosed(0, count).toArray();
    g =
        SparseMatrix.wrap(
            c.length, starts, Arrays.copyOf(columns, count), Arrays.copyOf(signs, count));
    h = Arrays.copyOf(sides, count);
  }
}
