package org.fenchel.svm;

import java.util.Objects;
import java.util.Optional;
import org.fenchel.data.internal.RowCursor;
import org.fenchel.kernel.Shape;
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

  /** Returns the feature index of the matrix's first column, which is 0 or 1. */
  public int firstIndex() {
    return firstIndex;
  }

  /** Returns the matrix if it is dense. It must not be changed. */
  public Optional<Tensor> dense() {
    return Optional.ofNullable(dense);
  }

  /** Returns the matrix if it is sparse. It must not be changed. */
  public Optional<SparseMatrix> sparse() {
    return Optional.ofNullable(sparse);
  }

  /** Returns a copy of some points, in the order given. */
  public Samples select(int... rows) {
    if (dense == null) {
      return indexed(RowCursor.select(this, rows));
    }
    int width = dense.columns();
    Dense chosen = Dense.onHost(Shape.of(rows.length, width), dense.precision());
    for (int r = 0; r < rows.length; r++) {
      int start = dense.offset() + Objects.checkIndex(rows[r], count()) * width;
      chosen.storage().write(r * width, dense.storage().hostArray(), start, width);
    }
    return of(chosen);
  }
}
