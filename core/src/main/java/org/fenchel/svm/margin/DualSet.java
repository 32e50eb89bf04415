package org.fenchel.svm.margin;

import org.fenchel.function.internal.Trait;
import org.fenchel.function.internal.set.SimplexProjection;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Elementwise;
import org.fenchel.linalg.internal.BoxHyperplaneProjection;

/**
 * The dual's non-smooth term. For a soft margin it is {@code −Σα} on {@code 0 ≤ α ≤ C, y·α = 0}.
 * For a hard one it is a simplex for each class, which makes the dual the search for the nearest
 * points of the two convex hulls.
 */
final class DualSet extends PlacedOracle {

  private final MarginOperator margins;
  private final SimplexProjection positives = new SimplexProjection();
  private final SimplexProjection negatives = new SimplexProjection();
  private final Dense target;
  private final BoxHyperplaneProjection balanced;

  /** The multiplier of {@code y·α = 0} in the last projection, where the next search starts. */
  private double tau;

  DualSet(MarginOperator margins) {
    super("the dual's constraints", margins.design.rows, Trait.of(Trait.PROX));
    this.margins = margins;
    this.target = margins.perPoint();
    this.balanced = new BoxHyperplaneProjection(0, margins.design.cost, 0);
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
      tau = balanced.project(target, margins.y, tau, out);
    }
  }
}
