package org.fenchel.io.mps;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fenchel.io.InputException;
import org.fenchel.kernel.SparseMatrix;

/**
 * The entries of a matrix as a file gives them: in runs that each belong to one column. They take
 * 12 bytes each, in chunks that are never copied.
 */
final class MatrixEntries {
  /** The most that one array holds. */
  static final int MOST = Integer.MAX_VALUE - 8;

  private static final int CHUNK_BITS = 13;
  private static final int CHUNK = 1 << CHUNK_BITS;

  private final List<int[]> rows = new ArrayList<>();
  private final List<double[]> values = new ArrayList<>();
  private int[] lastRows = new int[0];
  private double[] lastValues = new double[0];
  private int size;
  private int[] runColumns = new int[64];
  private int[] runStarts = new int[65];
  private long[] runLines = new long[64];
  private int runs;

  int size() {
    return size;
  }

  /** Starts the entries of a column, which may have had others before. */
  void startRun(int column, long line) {
    if (runs == runColumns.length) {
      runColumns = Arrays.copyOf(runColumns, 2 * runs);
      runStarts = Arrays.copyOf(runStarts, 2 * runs + 1);
      runLines = Arrays.copyOf(runLines, 2 * runs);
    }
    runColumns[runs] = column;
    runLines[runs] = line;
    runStarts[runs++] = size;
  }

  void add(int row, double value) {
    int at = size++ & (CHUNK - 1);
    if (at == 0) {
      lastRows = new int[CHUNK];
      lastValues = new double[CHUNK];
      rows.add(lastRows);
      values.add(lastValues);
    }
    lastRows[at] = row;
    lastValues[at] = value;
  }

  /** Words the fault of two entries in one place. */
  interface Clash {
    /** The line is the first of the run that holds the later entry. */
    InputException at(int row, int column, long line);
  }

  /** Sorts the entries into rows. */
  SparseMatrix toMatrix(int rowCount, int columnCount, Clash clash) throws InputException {
    runStarts[runs] = size;
    int[] starts = new int[rowCount + 1];
    for (int k = 0; k < size; k++) {
      starts[row(k) + 1]++;
    }
    for (int row = 0; row < rowCount; row++) {
      starts[row + 1] += starts[row];
    }
    int[] next = Arrays.copyOf(starts, rowCount);
    int[] indices = new int[size];
    double[] sorted = new double[size];
    for (int run : runsByColumn(columnCount)) {
      int column = runColumns[run];
      for (int k = runStarts[run]; k < runStarts[run + 1]; k++) {
        int row = row(k);
        int place = next[row]++;
        if (place > starts[row] && indices[place - 1] == column) {
          throw clash.at(row, column, runLines[run]);
        }
        indices[place] = column;
        sorted[place] = values.get(k >> CHUNK_BITS)[k & (CHUNK - 1)];
      }
    }
    rows.clear();
    values.clear();
    return SparseMatrix.wrap(columnCount, starts, indices, sorted);
  }

  private int row(int entry) {
    return rows.get(entry >> CHUNK_BITS)[entry & (CHUNK - 1)];
  }

  private int[] runsByColumn(int columnCount) {
    int[] next = new int[columnCount + 1];
    for (int run = 0; run < runs; run++) {
      next[runColumns[run] + 1]++;
    }
    for (int column = 0; column < columnCount; column++) {
      next[column + 1] += next[column];
    }
    int[] order = new int[runs];
    for (int run = 0; run < runs; run++) {
      order[next[runColumns[run]]++] = run;
    }
    return order;
  }
}
