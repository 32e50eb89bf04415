package org.fenchel.svm.margin;

import java.util.Arrays;
import java.util.Objects;
import org.fenchel.data.internal.SparseRows;
import org.fenchel.data.internal.WeightedGram;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.LongProducts;
import org.fenchel.kernel.internal.Site;
import org.jspecify.annotations.Nullable;

/** The matrix {@code Zᵀ·diag(θ)·Z}, or {@code ZZᵀ}. Sparse rows are summed on the host. */
final class MarginGram {
  private static final int PANEL = 512;

  private final MarginOperator margins;
  private final @Nullable WeightedGram dense;
  private final double[] weights;
  private final double[][] sums;

  MarginGram(MarginOperator margins) {
    SignedDesign design = margins.design;
    Site site = margins.site;
    this.margins = margins;
    dense =
        design.dense == null
            ? null
            : new WeightedGram(
                design.columns, Math.min(PANEL, design.rows), site.precision(), site.workspace());
    weights = new double[dense != null ? 0 : design.rows];
    sums = dense != null ? new double[0][] : new double[design.columns + 1][design.columns + 1];
  }

  /** Sets {@code out = Zᵀ·diag(θ)·Z}. */
  void ofFeatures(Dense theta, Dense out) {
    if (dense == null) {
      theta.read(weights);
      sumOuterProducts(Objects.requireNonNull(margins.design.sparse), weights, sums, out);
      return;
    }
    dense.clear();
    dense.add(margins.site.hold(Objects.requireNonNull(margins.design.dense)), theta);
    out.assign(dense.sum());
  }

  /** Sets {@code out = ZZᵀ}. */
  static void ofPoints(MarginOperator margins, Dense out) {
    SignedDesign design = margins.design;
    if (design.sparse != null) {
      double[] ones = new double[design.columns];
      Arrays.fill(ones, 1);
      double[][] sums = new double[design.rows + 1][design.rows + 1];
      sumOuterProducts(design.sparse.transpose(), ones, sums, out);
    } else {
      Dense z = margins.site.hold(Objects.requireNonNull(design.dense));
      LongProducts.multiply(1, z, z, true, 0, out);
    }
  }

  /** The sums have a last row for the bias, which is 0 here. */
  private static void sumOuterProducts(
      SparseMatrix z, double[] weights, double[][] sums, Dense out) {
    SparseRows rows = new SparseRows(z, 0);
    for (double[] line : sums) {
      Arrays.fill(line, 0);
    }
    for (int r = 0; r < weights.length; r++) {
      Deadline.poll((long) rows.work(r) * rows.work(r));
      rows.addOuterProduct(r, weights[r], sums);
    }
    for (int i = 0; i < z.columns(); i++) {
      for (int j = i + 1; j < z.columns(); j++) {
        sums[i][j] = sums[j][i];
      }
      out.slice(i, i + 1).write(sums[i]);
    }
  }
}
