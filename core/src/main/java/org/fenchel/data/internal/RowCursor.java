package org.fenchel.data.internal;

import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.svm.Samples;
import org.jspecify.annotations.Nullable;

/**
 * The stored entries of one row at a time, in ascending order, for one thread. A dense row's zeros
 * are left out.
 */
public final class RowCursor {
  private final @Nullable Dense dense;
  private final int[] starts;
  private final int[] columns;
  private final double[] values;
  private final int firstIndex;
  private int start;

  public RowCursor(Samples samples) {
    firstIndex = samples.firstIndex();
    if (samples.sparse().isPresent()) {
      SparseMatrix sparse = samples.sparse().get();
      dense = null;
      starts = sparse.rowStarts();
      columns = sparse.columnIndices();
      values = sparse.values();
    } else {
      dense = Dense.of(samples.dense().orElseThrow());
      starts = new int[0];
      columns = new int[dense.columns()];
      values = new double[dense.columns()];
    }
  }

  /** Copies rows into a matrix whose column numbers are the feature indices. */
  public static SparseMatrix select(Samples samples, int[] rows) {
    RowCursor row = new RowCursor(samples);
    int[] starts = new int[rows.length + 1];
    for (int r = 0; r < rows.length; r++) {
      starts[r + 1] = Math.addExact(starts[r], row.moveTo(rows[r]));
    }
    int[] indices = new int[starts[rows.length]];
    double[] values = new double[indices.length];
    for (int r = 0; r < rows.length; r++) {
      int length = row.moveTo(rows[r]);
      for (int k = 0; k < length; k++) {
        indices[starts[r] + k] = row.index(k);
        values[starts[r] + k] = row.value(k);
      }
    }
    return SparseMatrix.wrap(Math.addExact(samples.maxIndex(), 1), starts, indices, values);
  }

  /** Moves to a row and returns the number of its entries. */
  public int moveTo(int row) {
    if (dense == null) {
      start = starts[row];
      return starts[row + 1] - start;
    }
    int length = 0;
    for (int column = 0; column < columns.length; column++) {
      columns[length] = column;
      values[length] = dense.get(row * columns.length + column);
      length += values[length] != 0 ? 1 : 0;
    }
    return length;
  }

  /** Returns the feature index of an entry. */
  public int index(int entry) {
    return columns[start + entry] + firstIndex;
  }

  public double value(int entry) {
    return values[start + entry];
  }
}
