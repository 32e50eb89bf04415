package org.fenchel.glm.internal.coordinate;

import org.fenchel.data.internal.CentredColumns;
import org.fenchel.data.internal.ColumnProducts;
import org.fenchel.kernel.internal.Dense;

/**
 * The rows' weights {@code W} in a Newton step, and the weighted means {@code m} of some columns.
 * With the intercept minimised out, the Hessian over these is {@code XᵀWX − mmᵀ·ΣW}.
 */
public final class HessianWeights {
  public final Dense weights;

  /** By slot, and 0 without an intercept. */
  public final double[] means;

  /** Whether all weights are 1 for good, so that products of columns can be kept. */
  public final boolean constant;

  private final ColumnProducts design;
  private double total;

  public HessianWeights(ColumnProducts design, Dense weights, boolean constant, int capacity) {
    this.design = design;
    this.weights = weights;
    this.means = new double[capacity];
    this.constant = constant;
  }

  /** Takes note of new weights, for the columns in the slots. */
  public void update(int[] members, int size) {
    total = weights.sum();
    CentredColumns columns = design.columns;
    if (constant || !columns.intercept) {
      for (int k = 0; k < size; k++) {
        means[k] = columns.mean[members[k]];
      }
      return;
    }
    design.correlate(weights, members, size, means);
    for (int k = 0; k < size; k++) {
      means[k] /= total;
    }
  }

  /** Returns {@code ΣW}. */
  public double total() {
    return total;
  }
}
