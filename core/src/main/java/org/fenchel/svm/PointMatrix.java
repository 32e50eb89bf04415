package org.fenchel.svm;

import java.util.Arrays;
import java.util.function.BiConsumer;
import org.fenchel.data.internal.DesignMatrix;
import org.fenchel.data.internal.FeatureSlots;
import org.fenchel.data.internal.Ranges;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.LongProducts;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.Workspace;
import org.jspecify.annotations.Nullable;

/**
 * Some features of some points as a matrix {@code A} on a back end, in {@code f64}. Sparse points
 * that are mostly filled are spread out one panel of rows at a time, to gain from dense products.
 */
final class PointMatrix {
  private static final int PANEL_ELEMENTS = 1 << 20;
  private static final double FILLED = 0.2;

  /**
   * An entry of a sparse matrix takes about as long, in its two products, as so many dense ones.
   */
  private static final double SCATTERED = 32;

  private final DesignMatrix design;
  private final Workspace workspace;
  private final int panelRows;
  private final @Nullable Dense whole;
  private final @Nullable SparseMatrix sparse;
  private @Nullable Dense panel;
  private double[] spread = new double[0];

  PointMatrix(Samples samples, int[] features, Workspace workspace) {
    this.workspace = workspace;
    design = DesignMatrix.of(samples, new FeatureSlots(features));
    panelRows = Math.min(samples.count(), Math.max(1, PANEL_ELEMENTS / features.length));
    sparse = design.entries() < FILLED * samples.count() * features.length ? design.sparse() : null;
    whole =
        design
            .dense()
            .filter(dense -> dense.precision() == Precision.F64)
            .map(dense -> workspace.place(dense, Precision.F64))
            .orElse(null);
  }

  /** Returns the indices of all columns of dense points, or of those that sparse points use. */
  static int[] featuresOf(Samples samples) {
    return samples.sparse().isEmpty()
        ? Ranges.of(1, samples.maxIndex())
        : new FeatureSlots(samples).indices();
  }

  int columns() {
    return design.features();
  }

  /** Sets {@code out = A·B}. */
  void multiply(Dense b, Dense out) {
    if (sparse != null) {
      Products.sparse(1, workspace.place(sparse, Precision.F64), b, 0, out);
      return;
    }
    for (int first = 0; first < design.count(); first += panelRows) {
      Dense rows = panel(first);
      Products.gemm(1, rows, false, b, false, 0, out.slice(first, first + rows.rows()));
    }
  }

  /**
   * Returns what sets its second argument to {@code X·AᵀA}, for an {@code X} of up to so many rows.
   */
  BiConsumer<Dense, Dense> normalProduct(int block) {
    if (sparse != null) {
      return sparseNormalProduct(sparse, block);
    }
    // Forming AᵀA costs as much as columns / (2·block) products, and about a dozen are needed.
    if (columns() <= Math.min(24L * block, design.count())) {
      Dense gram = zeros(columns(), columns());
      for (int first = 0; first < design.count(); first += panelRows) {
        Dense rows = panel(first);
        Products.gemm(1, rows, true, rows, false, 1, gram);
      }
      return (x, out) -> LongProducts.multiply(1, x, gram, false, 0, out);
    }
    Dense scratch = zeros(panelRows, block);
    return (x, out) -> {
      for (int first = 0; first < design.count(); first += panelRows) {
        Dense rows = panel(first);
        Dense image = scratch.view(0, Shape.of(rows.rows(), x.rows()));
        Products.gemm(1, rows, false, x, true, 0, image);
        Products.gemm(1, image, true, rows, false, first == 0 ? 0 : 1, out);
      }
    };
  }

  /** Sparse products want vectors as columns, and a product with the identity transposes. */
  private BiConsumer<Dense, Dense> sparseNormalProduct(SparseMatrix matrix, int block) {
    Csr a = workspace.place(matrix, Precision.F64);
    Csr transposed = workspace.place(matrix.transpose(), Precision.F64);
    Dense unit = zeros(block, block);
    Dense wide = zeros(columns(), block);
    Dense tall = zeros(design.count(), block);
    double[] ones = new double[block * block];
    BiConsumer<Dense, Dense> product =
        (x, out) -> {
          int count = x.rows();
          Arrays.fill(ones, 0);
          for (int i = 0; i < count; i++) {
            ones[i * count + i] = 1;
          }
          Dense identity = unit.view(0, Shape.of(count, count));
          identity.write(ones);
          Dense vectors = wide.view(0, Shape.of(columns(), count));
          Dense image = tall.view(0, Shape.of(design.count(), count));
          Products.gemm(1, x, true, identity, false, 0, vectors);
          Products.sparse(1, a, vectors, 0, image);
          Products.sparse(1, transposed, image, 0, vectors);
          Products.gemm(1, identity, false, vectors, true, 0, out);
        };
    return (x, out) ->
        LongProducts.forEach(
            x.rows(),
            SCATTERED * matrix.entries() + 2.0 * block * columns(),
            (from, to) -> product.accept(x.slice(from, to), out.slice(from, to)));
  }

  private Dense panel(int first) {
    int count = Math.min(panelRows, design.count() - first);
    // Each element of a panel goes into many products.
    Deadline.poll(16L * count * columns());
    if (whole != null) {
      return whole.slice(first, first + count);
    }
    if (panel == null) {
      panel = zeros(panelRows, columns());
      spread = new double[panel.length()];
    }
    for (int r = 0; r < count; r++) {
      design.expandFeatures(first + r, spread, r * columns());
    }
    Dense rows = panel.slice(0, count);
    rows.write(spread);
    return rows;
  }

  private Dense zeros(int rows, int columns) {
    Deadline.poll((long) rows * columns);
    return workspace.zeros(Shape.of(rows, columns), Precision.F64);
  }
}
