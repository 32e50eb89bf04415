package org.fenchel.kernel.internal.gram;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.Matrix;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.RowProducts;
import org.fenchel.kernel.internal.Workspace;
import org.jspecify.annotations.Nullable;

/**
 * The linear kernel's matrix. It multiplies by way of {@code w = Σ coefficient·row}, which takes
 * one pass over the columns however many rows there are.
 */
public final class LinearGram implements Gram {
  /** A pass over the columns takes about as long as this many rows of a matrix product. */
  private static final int ROWS_PER_PASS = 16;

  private final Gram entries;
  private final Matrix rowMatrix;
  private final Matrix columnMatrix;
  private final Workspace workspace;
  private final double[] one = {1};
  private @Nullable Indices selected;
  private boolean prepared;
  private @Nullable Dense scratch;
  private @Nullable Dense staged;

  /** Wraps a back end's own matrix of the same points. */
  public LinearGram(Gram entries, Points rows, Points columns, Workspace workspace) {
    this.entries = entries;
    this.rowMatrix = rows.matrix();
    this.columnMatrix = columns.matrix();
    this.workspace = workspace;
  }

  @Override
  public void selectColumns(Indices columns) {
    selected = columns;
    prepared = false;
  }

  private Gram entries() {
    if (!prepared) {
      entries.selectColumns(Objects.requireNonNull(selected));
      prepared = true;
    }
    return entries;
  }

  @Override
  public void compute(Indices rows, Dense out) {
    entries().compute(rows, out);
  }

  @Override
  public void multiply(Indices rows, double[] coefficients, Dense sums) {
    if (sums.rows() > 1 && rows.length() < ROWS_PER_PASS * sums.rows()) {
      entries().multiply(rows, coefficients, sums);
      return;
    }
    Indices columns = Objects.requireNonNull(selected);
    int features = rowMatrix.columns();
    if (rows.length() == 0 || columns.length() == 0 || features == 0) {
      return;
    }
    if (scratch == null || staged == null) {
      Precision precision = rowMatrix.precision();
      scratch =
          workspace.zeros(Shape.of(features + rowMatrix.rows() + columnMatrix.rows()), precision);
      staged = Dense.onHost(Shape.of(rowMatrix.rows()), precision);
    }
    Dense w = scratch.view(0, Shape.of(features));
    Dense weights = scratch.view(features, Shape.of(rows.length()));
    Dense values = scratch.view(features + rowMatrix.rows(), Shape.of(columns.length()));
    for (int t = 0; t < sums.rows(); t++) {
      for (int r = 0; r < rows.length(); r++) {
        staged.set(r, coefficients[t * rows.length() + r]);
      }
      weights.send(staged);
      w.fill(0);
      RowProducts.addScaled(1, rowMatrix, rows, weights, w);
      RowProducts.times(columnMatrix, columns, w, values);
      Products.accumulate(List.of(values), one, sums.slice(t, t + 1));
    }
  }

  /** It takes two passes, however many rows there are. */
  @Override
  public void multiplySymmetric(Indices rows, double[] coefficients, Dense sums) {
    multiply(rows, coefficients, sums);
  }

  @Override
  public Optional<DualRounds> rounds(DualRounds.Limits limits, Workspace owner) {
    return entries.rounds(limits, owner);
  }
}
