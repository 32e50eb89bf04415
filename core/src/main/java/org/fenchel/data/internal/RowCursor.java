package org.fenchel.data.internal;

import org.fenchel.kernel.Precision;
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
  private int[] columns;
  private double[] values;
  private final int firstIndex;
  private int start;

  /** Makes a cursor for {@link #moveTo(double[])}. */
  public RowCursor() {
    firstIndex = 1;
    dense = null;
    starts = new int[0];
    columns = new int[0];
    values = new double[0];
  }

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
    int width = columns.length;
    return dense.precision() == Precision.F32
        ? list(dense.floats(), dense.offset() + row * width, width)
        : list(dense.doubles(), dense.offset() + row * width, width);
  }

  /** Moves a cursor that has no samples to a point whose first element is feature 1. */
  public int moveTo(double[] point) {
    if (columns.length < point.length) {
      columns = new int[point.length];
      values = new double[point.length];
    }
    return list(point, 0, point.length);
  }

  private int list(float[] source, int from, int width) {
    int length = 0;
    for (int column = 0; column < width; column++) {
      float value = source[from + column];
      columns[length] = column;
      values[length] = value;
      // This is 1 unless the value is ±0, without a branch to mispredict.
      length += -(Float.floatToRawIntBits(value) & Integer.MAX_VALUE) >>> 31;
    }
    return length;
  }

  private int list(double[] source, int from, int width) {
    int length = 0;
    for (int column = 0; column < width; column++) {
      double value = source[from + column];
      columns[length] = column;
      values[length] = value;
      length += (int) (-(Double.doubleToRawLongBits(value) & Long.MAX_VALUE) >>> 63);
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
