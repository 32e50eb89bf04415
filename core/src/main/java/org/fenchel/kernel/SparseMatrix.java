package org.fenchel.kernel;

import java.util.Arrays;

/**
 * A matrix on the host in compressed sparse row form. It wraps the caller's arrays, which must not
 * change afterwards.
 */
public final class SparseMatrix {
  private final int columns;
  private final int[] rowStarts;
  private final int[] columnIndices;
  private final double[] values;

  private SparseMatrix(int columns, int[] rowStarts, int[] columnIndices, double[] values) {
    this.columns = columns;
    this.rowStarts = rowStarts;
    this.columnIndices = columnIndices;
    this.values = values;
  }

  /**
   * Wraps arrays in which row {@code i} has the entries {@code rowStarts[i]} to {@code rowStarts[i
   * + 1] − 1}, with columns that count from 0 and ascend within a row.
   *
   * @throws IllegalArgumentException if the arrays do not describe such a matrix
   */
  public static SparseMatrix wrap(
      int columns, int[] rowStarts, int[] columnIndices, double[] values) {
    if (columns < 0 || rowStarts.length == 0 || rowStarts[0] != 0) {
      throw new IllegalArgumentException("Row starts begin with 0, and columns are not negative.");
    }
    int entries = rowStarts[rowStarts.length - 1];
    if (entries != columnIndices.length || entries != values.length) {
      throw new IllegalArgumentException(
          "The rows hold "
              + entries
              + " entries, but there are "
              + columnIndices.length
              + " column indices and "
              + values.length
              + " values.");
    }
    for (int row = 0; row + 1 < rowStarts.length; row++) {
      if (rowStarts[row] > rowStarts[row + 1] || rowStarts[row + 1] > entries) {
        throw new IllegalArgumentException("Row starts do not ascend at row " + row + ".");
      }
      checkRow(row, columnIndices, rowStarts[row], rowStarts[row + 1], columns);
    }
    return new SparseMatrix(columns, rowStarts, columnIndices, values);
  }

  private static void checkRow(int row, int[] columnIndices, int from, int to, int columns) {
    int previous = -1;
    for (int entry = from; entry < to; entry++) {
      int column = columnIndices[entry];
      if (column <= previous || column >= columns) {
        throw new IllegalArgumentException(
            "Row "
                + row
                + " has column "
                + column
                + ", but its columns must ascend from 0 to at most "
                + (columns - 1)
                + ".");
      }
      previous = column;
    }
  }

  /** Returns the number of rows. */
  public int rows() {
    return rowStarts.length - 1;
  }

  /** Returns the number of columns. */
  public int columns() {
    return columns;
  }

  /** Returns the number of stored entries. */
  public int entries() {
    return values.length;
  }

  /** Returns the wrapped array of row starts, not a copy. */
  public int[] rowStarts() {
    return rowStarts;
  }

  /** Returns the wrapped array of column indices, not a copy. */
  public int[] columnIndices() {
    return columnIndices;
  }

  /** Returns the wrapped array of values, not a copy. */
  public double[] values() {
    return values;
  }

  /** Returns the transpose as a new matrix. */
  public SparseMatrix transpose() {
    int[] starts = new int[columns + 1];
    for (int column : columnIndices) {
      starts[column + 1]++;
    }
    for (int column = 0; column < columns; column++) {
      starts[column + 1] += starts[column];
    }
    int[] next = Arrays.copyOf(starts, columns);
    int[] rowIndices = new int[entries()];
    double[] moved = new double[entries()];
    for (int row = 0; row < rows(); row++) {
      for (int entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
        int target = next[columnIndices[entry]]++;
        rowIndices[target] = row;
        moved[target] = values[entry];
      }
    }
    return new SparseMatrix(rows(), starts, rowIndices, moved);
  }
}
