package org.fenchel.svm.margin;

import org.fenchel.function.internal.Trait;
import org.fenchel.function.internal.set.SimplexProjection;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Elementwise;
import org.fenchel.kernel.internal.ProximalMaps;

/**
 * The dual's non-smooth term. For a soft margin it is {@code −Σα} on {@code 0 ≤ α ≤ C, y·α = 0}.
 * For a hard one it is a simplex for each class, which makes the dual the search for the nearest
 * points of the two convex hulls.
 */
final class DualSet extends PlacedOracle {
  private static final int MOST_TRIALS = 200;

  private final MarginOperator margins;
  private final SimplexProjection positives = new SimplexProjection();
  private final SimplexProjection negatives = new SimplexProjection();
  private final Dense target;
  private final Dense free;
  private double tau;

  DualSet(MarginOperator margins) {
    super("the dual's constraints", margins.design.rows, Trait.of(Trait.PROX));
    this.margins = margins;
    this.target = margins.perPoint();
    this.free = margins.perPoint();
  }

  @Override
  public double value(Tensor alpha) {
    Dense nearest = margins.perPoint();
    prox(0, alpha, nearest);
    return inside(Math.sqrt(alpha.squaredDistance(nearest)), alpha.norm2())
        - (margins.design.isHard() ? 0 : alpha.sum());
  }

  @Override
  public void prox(double gamma, Tensor x, Tensor out) {
    if (margins.design.isHard()) {
      positives.project(1, margins.positive(Dense.of(x)), margins.positive(Dense.of(out)));
      negatives.project(1, margins.negative(Dense.of(x)), margins.negative(Dense.of(out)));
    } else {
      Elementwise.affine(1, x, gamma, target);
      balance(out);
    }
  }

  /**
   * Sets {@code α = clamp(target − τy)} with {@code y·α = 0}. That sum is piecewise linear in
   * {@code τ}, so Newton's method from the last {@code τ}, kept in a bracket, ends in a few trials.
   */
  private void balance(Tensor alpha) {
    double cost = margins.design.cost;
    double high = target.normInfinity() + cost;
    double low = -high;
    tau = Math.abs(tau) < high ? tau : 0;
    for (int trial = 0; trial < MOST_TRIALS; trial++) {
      alpha.combine(1, target, -tau, margins.y);
      ProximalMaps.clamp(alpha, 0, cost, alpha);
      double excess = margins.y.dot(alpha);
      if (!(Math.abs(excess) > 1e-15 * alpha.sum())) {
        return;
      }
      low = excess > 0 ? tau : low;
      high = excess > 0 ? high : tau;
      Elementwise.affine(-1, alpha, cost, free);
      Elementwise.minimum(free, alpha, free);
      Elementwise.sign(free, free);
      double newton = tau + excess / free.sum();
      double next = newton > low && newton < high ? newton : (low + high) / 2;
      if (newton == tau || next == tau) {
        return;
      }
      tau = next;
    }
  }
}
