package org.fenchel.portfolio.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.StopReason;
import org.fenchel.solver.internal.Iteration;
import org.fenchel.solver.internal.Measurement;
import org.jspecify.annotations.Nullable;

/**
 * The least variance where short sales have no limit. A step refines the formula's answer, and the
 * next one's decrease is the distance to the optimum. One instance serves a whole frontier.
 */
final class ClosedForm implements Iteration {
  static final String NAME = "closed-form";

  private static final int MOST_REFINEMENTS = 3;

  private final Covariance risk;
  private final int[] all;
  private final double[] w;
  private final double[] gradient;
  private final ReducedVariance loose;
  private @Nullable ReducedVariance tight;
  private ReducedVariance face;
  private WeightConstraints budget;

  ClosedForm(Covariance risk, WeightConstraints budget) {
    this.risk = risk;
    this.budget = budget;
    this.all = new int[risk.size];
    Arrays.setAll(all, i -> i);
    this.w = new double[risk.size];
    this.gradient = new double[risk.size];
    this.loose = factorised(false);
    this.face = loose;
  }

  private ReducedVariance factorised(boolean keepsTarget) {
    ReducedVariance made =
        new ReducedVariance(risk, budget, all, keepsTarget, risk.site.workspace());
    made.factoriseExactly();
    return made;
  }

  /** Solves for a target. By convexity, one that the free minimiser misses is met exactly. */
  ClosedForm solve(WeightConstraints wanted) {
    budget = wanted;
    face = loose;
    Arrays.fill(w, 0);
    step();
    if (WeightConstraints.dot(budget.tilt, w) < 0) {
      tight = tight == null ? factorised(true) : tight;
      face = tight;
      Arrays.fill(w, 0);
      step();
    }
    return this;
  }

  /** Returns whether, of many minimisers, this is the one nearest to equal weights. */
  boolean isNearestToUniform() {
    return !face.isScaled();
  }

  boolean isUnique() {
    return face.flatDirections() == 0;
  }

  @Override
  public void step() {
    face.minimise(w, budget.tilt, 0);
  }

  @Override
  public Measurement measure() {
    double variance = risk.variance(w, gradient);
    // The decrease is doubled for the error of the factorisation that it comes from.
    double uncertainty = 2 * face.aim(w, 0) + risk.error(w) * risk.exposure(w);
    return risk.measurement(w, variance, variance - uncertainty, 0);
  }

  @Override
  public Optional<StopReason> stall(List<Checkpoint> history) {
    return history.size() > MOST_REFINEMENTS
        ? Optional.of(new StopReason("refinements", history.size() - 1, MOST_REFINEMENTS))
        : Optional.empty();
  }

  /** Returns the weights of the last measurement. */
  double[] weights() {
    return w;
  }

  @Override
  public long iterationLimit() {
    return 100;
  }
}
