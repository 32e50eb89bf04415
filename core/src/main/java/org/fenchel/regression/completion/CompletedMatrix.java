package org.fenchel.regression.completion;

import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.linalg.internal.HostVectors;

/**
 * A matrix of low rank, {@code offset + UVᵀ}, held as its factors. The columns of each factor are
 * orthogonal, and their squared norms are the singular values. Immutable.
 */
public final class CompletedMatrix {
  private final Entries known;

  /** The rows of U, then those of V. */
  private final double[][] factors;

  private final double offset;
  private final double lambda;
  private final double boundRisk;
  private final double mean;

  /** The mean of the known entries in each row, then in each column. */
  private final double[] means;

  CompletedMatrix(
      Entries known, double[][] factors, double offset, double lambda, double boundRisk) {
    this.known = known;
    this.factors = factors;
    this.offset = offset;
    this.lambda = lambda;
    this.boundRisk = boundRisk;
    mean = known.mean();
    means = new double[factors.length];
    int[] counts = new int[factors.length];
    SparseMatrix matrix = known.matrix();
    for (int row = 0; row < matrix.rows(); row++) {
      for (int entry = matrix.rowStarts()[row]; entry < matrix.rowStarts()[row + 1]; entry++) {
        int column = matrix.rows() + matrix.columnIndices()[entry];
        means[row] += (known.value(entry) - means[row]) / ++counts[row];
        means[column] += (known.value(entry) - means[column]) / ++counts[column];
      }
    }
  }

  /**
   * Returns an entry. For a new row it is the mean of what was known of the column, for a new
   * column that of the row, and if both are new, that of all.
   */
  public double predict(String row, String column) {
    return predict(known.findRow(row), known.findColumn(column));
  }

  private double predict(int i, int j) {
    int rows = known.rowIds().size();
    if (i < 0 || j < 0) {
      return i >= 0 ? means[i] : j >= 0 ? means[rows + j] : mean;
    }
    return offset + HostVectors.dot(factors[i], factors[rows + j]);
  }

  /** Returns whether the row and the column both had known entries. */
  public boolean covers(String row, String column) {
    return known.findRow(row) >= 0 && known.findColumn(column) >= 0;
  }

  /** Returns the root of the mean squared error of the predictions for these entries. */
  public double rmse(Entries truth) {
    double sum = 0;
    int[] rows = truth.rowIds().stream().mapToInt(known::findRow).toArray();
    int[] columns = truth.columnIds().stream().mapToInt(known::findColumn).toArray();
    SparseMatrix matrix = truth.matrix();
    for (int row = 0; row < matrix.rows(); row++) {
      int start = matrix.rowStarts()[row];
      int end = matrix.rowStarts()[row + 1];
      for (int entry = start; entry < end; entry++) {
        double error =
            predict(rows[row], columns[matrix.columnIndices()[entry]]) - truth.value(entry);
        sum += error * error;
      }
      Deadline.poll((end - start) * (16 + 2L * rank()));
    }
    return Math.sqrt(sum / truth.size());
  }

  /** Returns the entries that were fitted, and with them the ids. */
  public Entries known() {
    return known;
  }

  /** Returns the number of columns of each factor. */
  public int rank() {
    return factors[0].length;
  }

  /** Returns the singular values of {@code UVᵀ}, largest first. */
  public double[] singularValues() {
    double[] values = new double[rank()];
    for (double[] row : factors) {
      for (int k = 0; k < values.length; k++) {
        values[k] += row[k] * row[k] / 2;
      }
    }
    return values;
  }

  /** Returns the row of {@code U} for the id of a row. */
  public double[] rowFactor(String row) {
    return factors[position(known.findRow(row), row)].clone();
  }

  /** Returns the row of {@code V} for the id of a column. */
  public double[] columnFactor(String column) {
    return factors[known.rowIds().size() + position(known.findColumn(column), column)].clone();
  }

  private static int position(int found, String id) {
    if (found < 0) {
      throw new IllegalArgumentException("No known entry has the id '" + id + "'.");
    }
    return found;
  }

  /** Returns the mean that {@link Completion#center} took off, or 0. */
  public double offset() {
    return offset;
  }

  /** Returns the weight of the nuclear norm, as given or chosen. */
  public double lambda() {
    return lambda;
  }

  /**
   * Returns an upper limit on the probability that the result's lower bound is none. It is 0 unless
   * the bound rests on a random vector: if the matrix has over 1,024 rows and columns, or a limit
   * stopped the solve before its bound was proved.
   */
  public double boundRisk() {
    return boundRisk;
  }
}
