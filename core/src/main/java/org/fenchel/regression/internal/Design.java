package org.fenchel.regression.internal;

import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.Matrix;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.Rows;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Workspace;

/**
 * Products with any subset of the columns, on the solve's back end. The matrix stays on its device,
 * and vectors come from and go to the host, where coordinate descent runs.
 */
final class Design {
  final Columns columns;

  /** Where the vectors and small matrices of the solvers live. */
  final Site host;

  private final Matrix matrix;
  private final Indices subset;
  private final Dense perRow;
  private final Dense perColumn;
  private final int[] support;
  private final double[] nonZeros;

  Design(Columns columns, Workspace workspace, Site host) {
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
  Dense vector() {
    return host.zeros(columns.rows);
  }

  /** Sets {@code out = Xᵀu}. */
  void correlate(Dense u, double[] out) {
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
  void correlate(Dense u, int[] chosen, int count, double[] out) {
    if (count > 0) {
      Dense products = perColumn.slice(0, count);
      perRow.write(u.doubles());
      Rows.times(matrix, subset.write(chosen, count), perRow, products);
      products.read(out);
    }
  }

  /** Sets {@code z = Xw + b}, reading only the columns whose coefficient is not zero. */
  void times(double[] w, double b, Dense z) {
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
  void times(int[] chosen, int count, double[] w, double b, Dense z) {
    perRow.fill(b);
    if (count > 0) {
      Dense coefficients = perColumn.slice(0, count);
      coefficients.write(w);
      Rows.addScaled(1, matrix, subset.write(chosen, count), coefficients, perRow);
    }
    perRow.read(z.doubles());
  }
}
