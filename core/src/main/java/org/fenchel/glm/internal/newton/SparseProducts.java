package org.fenchel.glm.internal.newton;

import java.util.Arrays;
import java.util.Objects;
import org.fenchel.data.internal.DeviceDesign;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Elementwise;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.RowProducts;
import org.fenchel.kernel.internal.Workspace;
import org.jspecify.annotations.Nullable;

/**
 * The products of sparse data on a device with a vector for each of several problems. Those are the
 * rows of a matrix, and a sparse product needs them as its columns.
 */
final class SparseProducts {
  private final DeviceDesign matrix;
  private final Workspace workspace;
  private final Dense byColumns;
  private final Indices transposition;
  private @Nullable Csr squares;
  private @Nullable Dense diagonals;

  SparseProducts(DeviceDesign matrix, int problems, Workspace workspace) {
    this.matrix = matrix;
    this.workspace = workspace;
    int width = matrix.design().width();
    byColumns = workspace.zeros(Shape.of(width, problems), Precision.F64);
    int[] places = new int[byColumns.length()];
    Arrays.setAll(places, k -> k % problems * width + k / problems);
    transposition = workspace.place(places);
  }

  /** {@code out = X·Vᵀ}. */
  void times(Dense v, Dense out) {
    RowProducts.gather(flat(v), transposition, flat(byColumns));
    Products.sparse(1, (Csr) matrix.working(), byColumns, 0, out);
  }

  /** {@code out = Uᵀ·X}. */
  void transposeTimes(Dense u, Dense out) {
    multiply(matrix.transpose(), u, out);
  }

  private void multiply(Csr transposed, Dense u, Dense out) {
    Products.sparse(1, transposed, u, 0, byColumns);
    RowProducts.scatter(flat(byColumns), transposition, flat(out));
  }

  /** Sets the {@link #diagonals} from the curvatures, which have a column for each problem. */
  void updateDiagonals(Dense curvatures) {
    if (squares == null || diagonals == null) {
      Csr plain = matrix.transpose();
      Dense values = workspace.zeros(plain.values().shape(), Precision.F64);
      values.multiply(plain.values(), plain.values());
      squares =
          new Csr(plain.rows(), plain.columns(), plain.rowStarts(), plain.columnIndices(), values);
      diagonals = workspace.zeros(Shape.of(byColumns.length()), Precision.F64);
    }
    multiply(squares, curvatures, diagonals);
    Elementwise.affine(SparsePasses.DIAGONAL_SHARE, diagonals, 1, diagonals);
  }

  /** Returns the preconditioner of {@link SparsePasses}, a row for each problem. */
  Dense diagonals() {
    return Objects.requireNonNull(diagonals);
  }

  private static Dense flat(Dense array) {
    return array.reshape(Shape.of(array.length()));
  }
}
