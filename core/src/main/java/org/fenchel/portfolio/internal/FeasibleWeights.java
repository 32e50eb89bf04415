package org.fenchel.portfolio.internal;

import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.HostArray;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Temporary;

/**
 * A {@link WeightConstraints} as one set with a projection, which is what projected gradient needs.
 */
final class FeasibleWeights extends Oracle {
  private final WeightConstraints budget;
  private final HostArray array = new HostArray();
  private final double[] nearest;
  private final Temporary projected = new Temporary();

  FeasibleWeights(WeightConstraints budget) {
    super(
        "the allowed weights",
        Trait.of(Trait.INDICATOR, Trait.NON_NEGATIVE, Trait.PROX, Trait.ON_HOST));
    this.budget = budget;
    this.nearest = new double[budget.size];
  }

  @Override
  public double value(Tensor x) {
    prox(1, x, projected.like(x));
    return inside(Math.sqrt(x.squaredDistance(projected.like(x))), x.norm2());
  }

  @Override
  public void prox(double gamma, Tensor x, Tensor out) {
    budget.project(array.read(x), nearest);
    System.arraycopy(nearest, 0, array.blank(out), 0, nearest.length);
    array.commit(out);
  }

  @Override
  protected Oracle copyIn(Site site) {
    return new FeasibleWeights(budget);
  }
}
