package org.fenchel.program.internal;

import java.util.Arrays;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.internal.Deadline;

/** The entries of a sparse matrix, gathered in any order. */
public final class Triplets {
  private int[] rows = new int[16];
  private int[] columns = new int[16];
  private double[] values = new double[16];
  private int size;

  public void add(int row, int column, double value) {
    if (size == rows.length) {
      int capacity = Math.addExact(size, size / 2);
      rows = Arrays.copyOf(rows, capacity);
      columns = Arrays.copyOf(columns, capacity);
      values = Arrays.copyOf(values, capacity);
    }
    rows[size] = row;
    columns[size] = column;
    values[size++] = value;
  }

  /** Adds a whole matrix, with its first row at {@code top}. */
  public void addAll(SparseMatrix matrix, int top) {
    for (int i = 0; i < matrix.rows(); i++) {
      for (int k = matrix.rowStarts()[i]; k < matrix.rowStarts()[i + 1]; k++) {
        add(top + i, matrix.columnIndices()[k], matrix.values()[k]);
      }
    }
  }

  /** Returns the matrix. Entries at one place add up in the order given, and zeros are left out. */
  public SparseMatrix toMatrix(int rowCount, int columnCount) {
    int[] given = new int[size];
    for (int k = 0; k < size; k++) {
      given[k] = k;
    }
    int[] order = sorted(sorted(given, columns, columnCount), rows, rowCount);
    int[] starts = new int[rowCount + 1];
    int[] indices = new int[size];
    double[] sums = new double[size];
    int kept = 0;
    int k = 0;
    while (k < size) {
      int row = rows[order[k]];
      int column = columns[order[k]];
      double sum = 0;
      for (; k < size && rows[order[k]] == row && columns[order[k]] == column; k++) {
        sum += values[order[k]];
      }
      if (sum != 0) {
        indices[kept] = column;
        sums[kept++] = sum;
        starts[row + 1]++;
      }
    }
    for (int i = 0; i < rowCount; i++) {
      starts[i + 1] += starts[i];
    }
    return SparseMatrix.wrap(
        columnCount, starts, Arrays.copyOf(indices, kept), Arrays.copyOf(sums, kept));
  }

  /** Returns the matrix itself if it stores no zero, and otherwise a copy that does not. */
  public static SparseMatrix withoutZeros(SparseMatrix matrix) {
    for (double value : matrix.values()) {
      if (value == 0) {
        Triplets entries = new Triplets();
        entries.addAll(matrix, 0);
        return entries.toMatrix(matrix.rows(), matrix.columns());
      }
    }
    return matrix;
  }

  /** A stable counting sort. */
  private static int[] sorted(int[] entries, int[] keys, int keyCount) {
    int[] next = new int[keyCount + 1];
    for (int entry : entries) {
      next[keys[entry] + 1]++;
    }
    for (int key = 0; key < keyCount; key++) {
      next[key + 1] += next[key];
    }
    int[] sorted = new int[entries.length];
    for (int entry : entries) {
      sorted[next[keys[entry]]++] = entry;
    }
    Deadline.poll(Equilibration.PER_ENTRY * entries.length);
    return sorted;
  }
}
