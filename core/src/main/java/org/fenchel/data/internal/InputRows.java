package org.fenchel.data.internal;

import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;
import org.jspecify.annotations.Nullable;

/** The rows of a dense or sparse matrix on the host, as the caller gave them, entry by entry. */
public final class InputRows {
  private final @Nullable Dense dense;
  private final int rows;
  private final int columns;
  private final int[] starts;
  private final int[] indices;
  private final double[] values;

  private InputRows(Dense dense) {
    this.dense = dense;
    this.rows = dense.rows();
    this.columns = dense.shape().extent(1);
    this.starts = new int[0];
    this.indices = new int[0];
    this.values = new double[0];
  }

  public InputRows(SparseMatrix sparse) {
    this.dense = null;
    this.rows = sparse.rows();
    this.columns = sparse.columns();
    this.starts = sparse.rowStarts();
    this.indices = sparse.columnIndices();
    this.values = sparse.values();
  }

  public static InputRows of(Tensor matrix) {
    if (matrix.shape().rank() != 2) {
      throw new IllegalArgumentException(
          "The inputs are the rows of a matrix, unlike " + matrix + ".");
    }
    return new InputRows(Dense.of(matrix).toHost());
  }

  public int rows() {
    return rows;
  }

  public int columns() {
    return columns;
  }

  public boolean isDense() {
    return dense != null;
  }

  /** Returns the first entry of a row, which is also the end of the row before. */
  public int start(int row) {
    return dense != null ? row * columns : starts[row];
  }

  public int column(int row, int entry) {
    return dense != null ? entry - row * columns : indices[entry];
  }

  public double value(int entry) {
    return dense != null ? dense.get(entry) : values[entry];
  }

  SparseMatrix transposed() {
    return SparseMatrix.wrap(columns, starts, indices, values).transpose();
  }

  /** Returns {@code Xw + b}. Columns that {@code w} lacks count for nothing. */
  public double[] times(double[] w, double b) {
    double[] out = new double[rows];
    for (int i = 0; i < rows; i++) {
      double sum = 0;
      for (int e = start(i), end = start(i + 1); e < end; e++) {
        int j = column(i, e);
        sum += j < w.length ? w[j] * value(e) : 0;
      }
      out[i] = sum + b;
    }
    return out;
  }

  /** Returns a copy of some rows. */
  public InputRows select(int[] chosen) {
    int[] firsts = new int[chosen.length + 1];
    for (int r = 0; r < chosen.length; r++) {
      firsts[r + 1] = firsts[r] + start(chosen[r] + 1) - start(chosen[r]);
    }
    double[] copied = new double[firsts[chosen.length]];
    int[] places = new int[isDense() ? 0 : copied.length];
    for (int r = 0; r < chosen.length; r++) {
      int from = start(chosen[r]);
      int length = firsts[r + 1] - firsts[r];
      for (int e = 0; e < length; e++) {
        copied[firsts[r] + e] = value(from + e);
      }
      if (!isDense()) {
        System.arraycopy(indices, from, places, firsts[r], length);
      }
      Deadline.poll(4L * length);
    }
    return isDense()
        ? of(Tensor.wrap(copied, chosen.length, columns))
        : new InputRows(SparseMatrix.wrap(columns, firsts, places, copied));
  }
}
