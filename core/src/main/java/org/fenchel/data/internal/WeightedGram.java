package org.fenchel.data.internal;

import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.MirroredMatrix;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.Workspace;

/**
 * Sums {@code XᵀDX} over dense rows, a panel at a time, by matrix products on the back end. Sparse
 * rows have {@link SparseRows#addOuterProduct}.
 */
public final class WeightedGram {
  private final MirroredMatrix panel;
  private final MirroredMatrix sum;
  private final Dense ones;

  /** So many rows of the panel wait for their product. */
  private int waiting;

  public WeightedGram(int width, int panelRows, Precision precision, Workspace workspace) {
    panel = new MirroredMatrix(panelRows, width, precision, workspace);
    sum = new MirroredMatrix(width, width, precision, workspace);
    ones = workspace.zeros(Shape.of(1, width), precision);
    ones.fill(1);
  }

  public void clear() {
    waiting = 0;
    sum.device.fill(0);
  }

  /**
   * Returns room on the host for up to a panel of rows, which the caller sets to {@code √dᵢ·xᵢ}.
   */
  public Dense nextRows(int count) {
    if (waiting + count > panel.host.rows()) {
      flush();
    }
    waiting += count;
    return panel.host.slice(waiting - count, waiting);
  }

  /** Adds rows that are on the device already, with their weights. */
  public void add(Dense rows, Dense weights) {
    flush();
    for (int from = 0; from < rows.rows(); from += panel.device.rows()) {
      int count = Math.min(panel.device.rows(), rows.rows() - from);
      Dense plain = rows.slice(from, from + count);
      Dense weighted = panel.device.slice(0, count);
      Products.gemm(1, weights.view(from, Shape.of(count, 1)), false, ones, false, 0, weighted);
      weighted.multiply(weighted, plain);
      multiply(weighted, plain);
    }
  }

  private void flush() {
    if (waiting > 0) {
      Dense rows = panel.upload(waiting);
      waiting = 0;
      multiply(rows, rows);
    }
  }

  private void multiply(Dense left, Dense right) {
    Deadline.poll((long) left.rows() * sum.device.length());
    Products.gemm(1, left, true, right, false, 1, sum.device);
  }

  /** Returns the sum on the device. */
  public Dense sum() {
    flush();
    return sum.device;
  }

  /** Copies the sum to the host, row by row. */
  public void read(double[] out) {
    sum.download(sum().rows());
    sum.readRow(0, out);
  }
}
