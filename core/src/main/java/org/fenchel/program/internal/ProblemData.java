package org.fenchel.program.internal;

import java.util.Arrays;
import org.fenchel.kernel.SparseMatrix;

/**
 * {@code min ½xᵀQx + cᵀx + constant} over {@code rowLower ≤ Ax ≤ rowUpper} and {@code lower ≤ x ≤
 * upper}. {@code Q} has both triangles, neither matrix stores a zero, and no array is ever written.
 */
@SuppressWarnings("ArrayRecordComponent")
public record ProblemData(
    SparseMatrix q,
    double[] c,
    double constant,
    SparseMatrix a,
    double[] rowLower,
    double[] rowUpper,
    double[] lower,
    double[] upper) {
  public static ProblemData unconstrained(double[] c) {
    int n = c.length;
    return new ProblemData(
        zeros(n, n),
        c,
        0,
        zeros(0, n),
        new double[0],
        new double[0],
        filled(n, Double.NEGATIVE_INFINITY),
        filled(n, Double.POSITIVE_INFINITY));
  }

  public int rows() {
    return a.rows();
  }

  public int columns() {
    return c.length;
  }

  public boolean isLinear() {
    return q.entries() == 0;
  }

  /** Returns the diagonal of {@code Q}. */
  public double[] curvatures() {
    double[] diagonal = new double[columns()];
    for (int j = 0; j < diagonal.length; j++) {
      for (int k = q.rowStarts()[j]; k < q.rowStarts()[j + 1]; k++) {
        diagonal[j] = q.columnIndices()[k] == j ? q.values()[k] : diagonal[j];
      }
    }
    return diagonal;
  }

  public ProblemData withObjective(SparseMatrix newQ, double[] newC, double newConstant) {
    return new ProblemData(newQ, newC, newConstant, a, rowLower, rowUpper, lower, upper);
  }

  public ProblemData withBounds(double[] newLower, double[] newUpper) {
    return new ProblemData(q, c, constant, a, rowLower, rowUpper, newLower, newUpper);
  }

  /** Returns this form with more rows below its own. */
  public ProblemData plusRows(SparseMatrix more, double[] moreLower, double[] moreUpper) {
    SparseMatrix both = more;
    if (rows() > 0) {
      Triplets entries = new Triplets();
      entries.addAll(a, 0);
      entries.addAll(more, rows());
      both = entries.toMatrix(rows() + more.rows(), columns());
    }
    return new ProblemData(
        q,
        c,
        constant,
        both,
        joined(rowLower, moreLower),
        joined(rowUpper, moreUpper),
        lower,
        upper);
  }

  /** Returns the form that minimises minus this objective. */
  public ProblemData negated() {
    SparseMatrix minusQ =
        SparseMatrix.wrap(columns(), q.rowStarts(), q.columnIndices(), times(-1, q.values()));
    return withObjective(minusQ, times(-1, c), -constant);
  }

  public static SparseMatrix zeros(int rows, int columns) {
    return SparseMatrix.wrap(columns, new int[rows + 1], new int[0], new double[0]);
  }

  public static double[] filled(int length, double value) {
    double[] values = new double[length];
    Arrays.fill(values, value);
    return values;
  }

  /** Returns {@code max |vᵢ|}, or 0 if there are none. */
  public static double largest(double[] values) {
    double largest = 0;
    for (double value : values) {
      largest = Math.max(largest, Math.abs(value));
    }
    return largest;
  }

  static double[] times(double factor, double[] values) {
    double[] scaled = new double[values.length];
    for (int i = 0; i < scaled.length; i++) {
      scaled[i] = factor * values[i];
    }
    return scaled;
  }

  static double[] joined(double[] first, double[] second) {
    double[] both = Arrays.copyOf(first, first.length + second.length);
    System.arraycopy(second, 0, both, first.length, second.length);
    return both;
  }
}
