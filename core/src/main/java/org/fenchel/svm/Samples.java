package org.fenchel.svm;

import java.util.Objects;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.jspecify.annotations.Nullable;

/**
 * Points to learn from or to classify, one per row, dense or sparse. It wraps the caller's matrix,
 * which must not change afterwards.
 *
 * <p>Features have the indices that they have in LIBSVM's files and models. A feature that a point
 * lacks is zero, so training and test points may differ in width.
 */
public final class Samples {
  private final @Nullable Dense dense;
  private final @Nullable SparseMatrix sparse;
  private final int firstIndex;

  private Samples(@Nullable Dense dense, @Nullable SparseMatrix sparse, int firstIndex) {
    this.dense = dense;
    this.sparse = sparse;
    this.firstIndex = firstIndex;
  }

  /** Wraps a matrix whose first column is feature 1. */
  public static Samples of(Tensor matrix) {
    if (matrix.shape().rank() != 2) {
      throw new IllegalArgumentException(
          "Samples are the rows of a matrix, unlike " + matrix + ".");
    }
    return new Samples(Dense.of(matrix).toHost(), null, 1);
  }

  /** Wraps a matrix whose first column is feature 1. */
  public static Samples of(SparseMatrix matrix) {
    return new Samples(null, matrix, 1);
  }

  /**
   * Wraps a matrix whose column numbers are the feature indices, so that it can have a feature 0.
   */
  public static Samples indexed(SparseMatrix matrix) {
    return new Samples(null, matrix, 0);
  }

  /** Returns the number of points. */
  public int count() {
    return dense != null ? dense.rows() : Objects.requireNonNull(sparse).rows();
  }

  /** Returns the index of the last column, or 0 if there is none. */
  public int maxIndex() {
    int columns = dense != null ? dense.columns() : Objects.requireNonNull(sparse).columns();
    return Math.max(0, columns - 1 + firstIndex);
  }

  /** Returns a cursor for one thread. */
  Row cursor() {
    return new Row();
  }

  /** Copies rows into a matrix whose column numbers are the feature indices. */
  SparseMatrix select(int[] rows) {
    Row row = cursor();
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
    return SparseMatrix.wrap(Math.addExact(maxIndex(), 1), starts, indices, values);
  }

  /**
   * The stored entries of one row at a time, in ascending order. A dense row's zeros are left out.
   */
  final class Row {
    private final int[] columns = sparse != null ? sparse.columnIndices() : new int[maxIndex()];
    private final double[] values = sparse != null ? sparse.values() : new double[maxIndex()];
    private int start;

    /** Moves to a row and returns the number of its entries. */
    int moveTo(int row) {
      if (dense == null) {
        int[] starts = Objects.requireNonNull(sparse).rowStarts();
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

    int index(int entry) {
      return columns[start + entry] + firstIndex;
    }

    double value(int entry) {
      return values[start + entry];
    }
  }
}
