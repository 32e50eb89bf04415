package org.fenchel.svm.margin;

import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.solver.internal.EmbeddedMethod;
import org.fenchel.solver.internal.ProblemStatement;
import org.fenchel.solver.internal.Run;
import org.fenchel.solver.nonsmooth.Subgradient;

/**
 * The library's subgradient method on {@code f(w) = ½‖w‖² + min_b loss}, which is strongly convex
 * although the bias is free. Each subgradient is {@code w − Zᵀα} for a feasible {@code α}, and the
 * weighted mean of those is the dual point.
 *
 * <p>For a hard margin the loss is minus the width of the strip between the classes, whose
 * minimiser points the way that the hard margin's does.
 */
final class PrimalSubgradient extends MarginIteration {
  private final Dense latest;
  private final Dense mean;
  private final Run run;
  private long steps;

  PrimalSubgradient(MarginOperator margins) {
    super(margins);
    this.latest = margins.perPoint();
    this.mean = margins.perPoint();
    ProblemStatement problem = ProblemStatement.EMPTY.plus(new Objective(margins, latest), false);
    this.run = EmbeddedMethod.start(new Subgradient(), problem, margins.site);
    mean.assign(latest);
  }

  @Override
  public void step() {
    run.step();
    mean.addScaledDifference(2.0 / (++steps + 2), latest, mean);
  }

  @Override
  Tensor multipliers() {
    return mean;
  }

  @Override
  Tensor weights() {
    return run.point();
  }

  /** Leaves the {@code α} of its last subgradient in an array. */
  private static final class Objective extends PlacedOracle {
    private final MarginOperator margins;
    private final OptimalBias bias;
    private final double price;
    private final Dense u;
    private final Dense alpha;
    private final double[] shares;

    Objective(MarginOperator margins, Dense alpha) {
      super(
          "the SVM's objective", margins.design.columns, Trait.of(Trait.SUBGRADIENT, Trait.FINITE));
      this.margins = margins;
      this.bias = new OptimalBias(margins.design);
      this.price = margins.design.isHard() ? 1 : margins.design.cost;
      this.u = margins.perPoint();
      this.alpha = alpha;
      this.shares = new double[margins.design.rows];
    }

    @Override
    public double strongConvexity() {
      return 1;
    }

    @Override
    public double value(Tensor w) {
      margins.of(w, u);
      bias.fit(u);
      return w.dot(w) / 2 + price * bias.loss();
    }

    @Override
    public double gradient(Tensor w, Tensor out) {
      double value = value(w);
      bias.shares(shares);
      alpha.write(shares);
      alpha.scale(price, alpha);
      margins.combination(alpha, Dense.of(out));
      out.combine(1, w, -1, out);
      return value;
    }
  }
}
