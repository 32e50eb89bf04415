package org.fenchel.data.internal;

import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.Matrix;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.RowProducts;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Workspace;

/**
 * Products with any subset of the columns, on the solve's back end. The matrix stays on its device,
 * and vectors come from and go to the host, where coordinate descent runs.
 */
public final class ColumnProducts {
  public final CentredColumns columns;

  /** Where the vectors and small matrices of the solvers live. */
  public final Site host;

  private final Matrix matrix;
  private final Indices subset;
  private final Dense perRow;
  private final Dense perColumn;
  private final int[] support;
  private final double[] nonZeros;

  public ColumnProducts(CentredColumns columns, Workspace workspace, Site host) {
    this.columns = columns;
    this.host = host;
    this.matrix = columns.placedIn(workspace);
    this.subset = workspace.indices(columns.count);
    this.perRow = workspace.zeros(Shape.of(columns.rows), Precision.F64);
    this.perColumn = workspace.zeros(Shape.of(columns.count), Precision.F64);
    this.support = new int[columns.count];
    this.nonZeros = new double[columns.count];
  }

  /** Returns a vector of zeros on the host, with an element for each row. */
  public Dense vector() {
    return host.zeros(columns.rows);
  }

  /** Sets {@code out = Xᵀu}. */
  public void correlate(Dense u, double[] out) {
    if (columns.count == 0) {
      return;
    }
    perRow.write(u.doubles());
    if (matrix instanceof Csr sparse) {
      Products.sparse(1, sparse, perRow, 0, perColumn);
    } else {
      Products.gemv(1, (Dense) matrix, false, perRow, 0, perColumn);
    }
    perColumn.read(out);
  }

  /** Sets {@code out[k]} to the product of {@code u} and the column {@code chosen[k]}. */
  public void correlate(Dense u, int[] chosen, int count, double[] out) {
    if (count > 0) {
      Dense products = perColumn.slice(0, count);
      perRow.write(u.doubles());
      RowProducts.times(matrix, subset.write(chosen, count), perRow, products);
      products.read(out);
    }
  }

  /** Sets {@code z = Xw + b}, reading only the columns whose coefficient is not zero. */
  public void times(double[] w, double b, Dense z) {
    int count = 0;
    for (int j = 0; j < columns.count; j++) {
      if (w[j] != 0) {
        support[count] = j;
        nonZeros[count++] = w[j];
      }
    }
    times(support, count, nonZeros, b, z);
  }

  /** Sets {@code z = b + Σ w[k]·x[chosen[k]]}. */
  public void times(int[] chosen, int count, double[] w, double b, Dense z) {
    perRow.fill(b);
    if (count > 0) {
      Dense coefficients = perColumn.slice(0, count);
      coefficients.write(w);
      RowProducts.addScaled(1, matrix, subset.write(chosen, count), coefficients, perRow);
    }
    perRow.read(z.doubles());
  }
}
