package org.fenchel.glm.internal.workingset;

import org.fenchel.data.internal.CentredColumns;
import org.fenchel.data.internal.ColumnProducts;
import org.fenchel.glm.internal.TargetLoss;
import org.fenchel.kernel.internal.Dense;

/** The rows' weights in a Newton step, and the weighted means of the working set's columns. */
final class HessianWeights {
  final Dense weights;

  /** By slot, and 0 without an intercept. */
  final double[] means;

  /** Whether all weights are 1 for good, so that products of columns can be kept. */
  final boolean constant;

  double total;

  private final ColumnProducts design;
  private final TargetLoss loss;

  HessianWeights(ColumnProducts design, TargetLoss loss) {
    this.design = design;
    this.loss = loss;
    this.weights = design.vector();
    this.means = new double[design.columns.count];
    this.constant = loss.isSquared();
  }

  void update(FeatureWorkingSet set, Dense z, Dense u, double damping) {
    loss.curvatures(z, u, damping, weights);
    total = weights.sum();
    CentredColumns columns = design.columns;
    if (constant || !columns.intercept) {
      for (int k = 0; k < set.size; k++) {
        means[k] = columns.mean[set.members[k]];
      }
      return;
    }
    design.correlate(weights, set.members, set.size, means);
    for (int k = 0; k < set.size; k++) {
      means[k] /= total;
    }
  }
}
