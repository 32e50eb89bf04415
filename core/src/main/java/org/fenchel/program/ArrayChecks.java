package org.fenchel.program;

import java.util.Arrays;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.program.internal.ProblemData;
import org.fenchel.program.internal.Triplets;

/** Checks of the arrays that a program is made from. */
final class ArrayChecks {
  private ArrayChecks() {}

  static double[] finite(String what, double[] values) {
    for (double value : values) {
      if (!Double.isFinite(value)) {
        throw new IllegalArgumentException("Every " + what + " must be finite, not " + value + ".");
      }
    }
    return values;
  }

  static void sides(String kind, double[] lower, double[] upper, int count) {
    if (lower.length != count || upper.length != count) {
      throw new IllegalArgumentException(
          "There are "
              + count
              + " "
              + kind
              + "s, but "
              + lower.length
              + " lower and "
              + upper.length
              + " upper sides.");
    }
    for (int i = 0; i < count; i++) {
      if (!areSides(lower[i], upper[i])) {
        throw badSides(kind + " " + i, lower[i], upper[i]);
      }
    }
  }

  /** Sides that cross are allowed. They make the program infeasible, which a solve reports. */
  static boolean areSides(double lower, double upper) {
    return lower < Double.POSITIVE_INFINITY && upper > Double.NEGATIVE_INFINITY;
  }

  static IllegalArgumentException badSides(String what, double lower, double upper) {
    return new IllegalArgumentException(
        "The "
            + what
            + " cannot lie between "
            + Arguments.show(lower)
            + " and "
            + Arguments.show(upper)
            + ".");
  }

  static SparseMatrix matrix(String what, SparseMatrix matrix, int columns) {
    if (matrix.columns() != columns) {
      throw new IllegalArgumentException(
          "The "
              + what
              + " has "
              + matrix.columns()
              + " columns, but there are "
              + columns
              + " variables.");
    }
    finite("entry of the " + what, matrix.values());
    return Triplets.withoutZeros(matrix);
  }

  /** Returns {@code (Q + Qᵀ)/2} of a matrix whose triangles differ by rounding at most. */
  static SparseMatrix symmetric(SparseMatrix given, int columns) {
    SparseMatrix q = matrix("quadratic term", given, columns);
    if (q.rows() != columns) {
      throw new IllegalArgumentException(
          "The quadratic term has " + q.rows() + " rows, but there are " + columns + " variables.");
    }
    SparseMatrix mirror = q.transpose();
    boolean same =
        Arrays.equals(q.rowStarts(), mirror.rowStarts())
            && Arrays.equals(q.columnIndices(), mirror.columnIndices());
    double largest = ProblemData.largest(q.values());
    double[] mean = mirror.values();
    for (int k = 0; same && k < mean.length; k++) {
      same = Math.abs(mean[k] - q.values()[k]) <= 1e-12 * largest;
      mean[k] = 0.5 * mean[k] + 0.5 * q.values()[k];
    }
    if (!same) {
      throw new IllegalArgumentException(
          "The quadratic term must be symmetric. Give both of its triangles.");
    }
    return mirror;
  }
}
