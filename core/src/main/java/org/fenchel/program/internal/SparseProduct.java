package org.fenchel.program.internal;

import java.util.Arrays;
import org.fenchel.kernel.SparseMatrix;

/**
 * A product with a sparse matrix on the host, together with the sum of the sizes of each entry's
 * terms, which says how much of the entry may be rounding error. The checks use it in place of a
 * back end, so that they share no code with what they check.
 */
final class SparseProduct {
  final double[] sums;
  final double[] sizes;

  SparseProduct(int length) {
    sums = new double[length];
    sizes = new double[length];
  }

  SparseProduct clear() {
    Arrays.fill(sums, 0);
    Arrays.fill(sizes, 0);
    return this;
  }

  /** Adds {@code M·x}. */
  SparseProduct add(SparseMatrix matrix, double[] x) {
    int[] starts = matrix.rowStarts();
    int[] indices = matrix.columnIndices();
    double[] values = matrix.values();
    for (int i = 0; i < sums.length; i++) {
      double sum = 0;
      double size = 0;
      for (int k = starts[i]; k < starts[i + 1]; k++) {
        double term = values[k] * x[indices[k]];
        sum += term;
        size += Math.abs(term);
      }
      sums[i] += sum;
      sizes[i] += size;
    }
    return this;
  }

  /** Subtracts {@code Mᵀ·y}. */
  SparseProduct subtractTransposed(SparseMatrix matrix, double[] y) {
    int[] starts = matrix.rowStarts();
    int[] indices = matrix.columnIndices();
    double[] values = matrix.values();
    for (int i = 0; i < matrix.rows(); i++) {
      if (y[i] != 0) {
        for (int k = starts[i]; k < starts[i + 1]; k++) {
          double term = values[k] * y[i];
          sums[indices[k]] -= term;
          sizes[indices[k]] += Math.abs(term);
        }
      }
    }
    return this;
  }

  /**
   * Returns {@code first + (M·x)ᵢ} as if computed in twice the precision, by the method of Ogita,
   * Rump and Oishi (2005).
   */
  static double precisely(double first, SparseMatrix matrix, int i, double[] x) {
    double sum = first;
    double lost = 0;
    for (int k = matrix.rowStarts()[i]; k < matrix.rowStarts()[i + 1]; k++) {
      double factor = x[matrix.columnIndices()[k]];
      double term = matrix.values()[k] * factor;
      double next = sum + term;
      double added = next - sum;
      lost += (sum - (next - added)) + (term - added) + Math.fma(matrix.values()[k], factor, -term);
      sum = next;
    }
    return sum + lost;
  }

  /** Returns the largest size of an entry in each row, and 1 for an empty row. */
  static double[] rowUnits(SparseMatrix matrix) {
    double[] norms = new double[matrix.rows()];
    for (int i = 0; i < norms.length; i++) {
      for (int k = matrix.rowStarts()[i]; k < matrix.rowStarts()[i + 1]; k++) {
        norms[i] = Math.max(norms[i], Math.abs(matrix.values()[k]));
      }
      norms[i] = norms[i] > 0 ? norms[i] : 1;
    }
    return norms;
  }
}
