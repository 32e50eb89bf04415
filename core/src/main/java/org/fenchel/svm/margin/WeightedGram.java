package org.fenchel.svm.margin;

import java.util.Arrays;
import java.util.Objects;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.LongProducts;
import org.fenchel.kernel.internal.Products;

/** The matrix {@code Zᵀ·diag(θ)·Z}, or {@code ZZᵀ}. Sparse rows are summed on the host. */
final class WeightedGram {
  private static final int PANEL = 512;

  private final MarginOperator margins;
  private final Dense scaled;
  private final Dense ones;
  private final double[] weights;
  private final double[] sums;

  WeightedGram(MarginOperator margins) {
    SignedDesign design = margins.design;
    boolean dense = design.dense != null;
    this.margins = margins;
    this.scaled = margins.site.zeros(dense ? Math.min(PANEL, design.rows) : 1, design.columns);
    this.ones = margins.site.zeros(1, design.columns);
    this.weights = new double[dense ? 0 : design.rows];
    this.sums = new double[dense ? 0 : design.columns * design.columns];
    ones.fill(1);
  }

  /** Sets {@code out = Zᵀ·diag(θ)·Z}. */
  void ofFeatures(Dense theta, Dense out) {
    SignedDesign design = margins.design;
    if (design.sparse != null) {
      theta.read(weights);
      sumOuterProducts(design.sparse, weights, sums);
      out.write(sums);
      return;
    }
    Dense z = margins.site.hold(Objects.requireNonNull(design.dense));
    for (int from = 0; from < design.rows; from += PANEL) {
      int count = Math.min(PANEL, design.rows - from);
      Deadline.poll((long) count * out.length());
      Dense panel = z.slice(from, from + count);
      Dense weighted = scaled.slice(0, count);
      Products.gemm(1, theta.view(from, Shape.of(count, 1)), false, ones, false, 0, weighted);
      weighted.multiply(weighted, panel);
      Products.gemm(1, weighted, true, panel, false, from == 0 ? 0 : 1, out);
    }
  }

  /** Sets {@code out = ZZᵀ}. */
  static void ofPoints(MarginOperator margins, Dense out) {
    SignedDesign design = margins.design;
    if (design.sparse != null) {
      double[] ones = new double[design.columns];
      double[] sums = new double[out.length()];
      Arrays.fill(ones, 1);
      sumOuterProducts(design.sparse.transpose(), ones, sums);
      out.write(sums);
    } else {
      Dense z = margins.site.hold(Objects.requireNonNull(design.dense));
      LongProducts.multiply(1, z, z, true, 0, out);
    }
  }

  private static void sumOuterProducts(SparseMatrix rows, double[] weights, double[] sums) {
    int n = rows.columns();
    int[] starts = rows.rowStarts();
    int[] columns = rows.columnIndices();
    double[] values = rows.values();
    Arrays.fill(sums, 0);
    for (int r = 0; r < weights.length; r++) {
      Deadline.poll((long) (starts[r + 1] - starts[r]) * (starts[r + 1] - starts[r]));
      for (int a = starts[r]; a < starts[r + 1]; a++) {
        double factor = weights[r] * values[a];
        int line = columns[a] * n;
        for (int c = starts[r]; c <= a; c++) {
          sums[line + columns[c]] += factor * values[c];
        }
      }
    }
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < i; j++) {
        sums[j * n + i] = sums[i * n + j];
      }
    }
  }
}
