package org.fenchel.spark.internal.training;

import java.util.Iterator;
import org.fenchel.data.internal.Ranges;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.RowProducts;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.spark.internal.rows.Block;
import org.fenchel.spark.internal.rows.Pass;

/**
 * The loss and its gradient in one reading of the rows. The gradient comes first, then the value.
 *
 * @param constant the value of the constant column
 * @param size the number of weights
 */
record GradientPass(OneVsRestLoss loss, double constant, int size) implements Pass {
  /** A strip of so many numbers is still in the cache for the second product. */
  private static final int STRIP = 1 << 16;

  /** Products with several vectors have a fast path from this height on. */
  private static final int TALL = 256;

  @Override
  public int length() {
    return size + 1;
  }

  @Override
  public void add(Iterator<Block> blocks, double[] x, Workspace workspace, double[] sums) {
    Predictions predictions = new Predictions(loss, constant, x, workspace);
    while (blocks.hasNext()) {
      Block block = blocks.next();
      if (block.in(workspace) instanceof Csr rows) {
        addSparse(rows, block.labels(), predictions, workspace, sums);
      } else {
        addDense((Dense) block.in(workspace), block.labels(), predictions, workspace, sums);
      }
    }
  }

  private void addSparse(
      Csr rows, double[] labels, Predictions predictions, Workspace workspace, double[] sums) {
    int length = size / loss.vectors();
    Indices all = workspace.place(Ranges.of(0, rows.rows()));
    for (int m = 0; m < loss.vectors(); m++) {
      predictions.ofSparse(rows, m, labels);
      sums[size] += predictions.differentiate();
      Dense u = predictions.u.reshape(Shape.of(rows.rows()));
      RowProducts.addScaled(
          1, rows, all, u, predictions.view(sums, m * length, Shape.of(rows.columns())));
      sums[(m + 1) * length - 1] += constant * u.sum();
    }
  }

  private void addDense(
      Dense rows, double[] labels, Predictions predictions, Workspace workspace, double[] sums) {
    int vectors = loss.vectors();
    int length = size / vectors;
    int width = rows.columns();
    Dense w = predictions.weights(width);
    Dense gradient = workspace.zeros(w.shape(), Precision.F64);
    int strips =
        Math.max(
            1,
            rows.rows() / Math.max(vectors == 1 ? 1 : TALL, STRIP / Math.max(width, 4 * vectors)));
    for (int s = 0; s < strips; s++) {
      int top = (int) ((long) rows.rows() * s / strips);
      Dense strip = rows.slice(top, (int) ((long) rows.rows() * (s + 1) / strips));
      predictions.ofDense(strip, w, labels, top, 0);
      sums[size] += predictions.differentiate();
      if (vectors == 1) {
        Products.gemv(1, strip, true, predictions.u, 1, gradient);
      } else {
        Products.gemm(1, predictions.u, true, strip, false, 1, gradient);
      }
      double[] u = predictions.u.doubles();
      for (int m = 0; m < vectors; m++) {
        double total = 0;
        for (int at = m; at < predictions.u.length(); at += vectors) {
          total += u[at];
        }
        sums[(m + 1) * length - 1] += constant * total;
      }
    }
    for (int m = 0; m < vectors; m++) {
      Dense sum = predictions.view(sums, m * length, Shape.of(1, width));
      sum.combine(1, sum, 1, gradient.slice(m, m + 1));
    }
  }
}
