package org.fenchel.svm.margin;

import java.util.List;
import java.util.Optional;
import org.fenchel.kernel.Tensor;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.StopReason;
import org.fenchel.solver.internal.Iteration;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.StallRule;
import org.jspecify.annotations.Nullable;

/**
 * A method at work on the textbook SVM. A subclass proposes points, which need not be feasible, and
 * {@link PrimalDualBounds} measures them.
 */
abstract class MarginIteration implements Iteration {
  private static final int FEWEST_STEPS = 10;
  private static final int MOST_STEPS = 200;

  /** First-order methods rest for long stretches, so only a gap this narrow can be a stall. */
  private static final StallRule AT_ROUNDING = StallRule.PLATEAU.belowGap(1e-11);

  private static final StallRule NEWTON_STALL = StallRule.noProgressIn(200).or(AT_ROUNDING);

  final MarginOperator margins;
  final PrimalDualBounds bounds;

  /** Whether a hyperplane is known that meets every constraint, from this run or an earlier one. */
  boolean separable;

  /** Whether the run is only to find out if there is one. */
  boolean screening;

  MarginIteration(MarginOperator margins) {
    this.margins = margins;
    this.bounds = new PrimalDualBounds(margins);
  }

  /** Returns the multipliers {@code α}. For a hard margin, only their ratios count. */
  abstract Tensor multipliers();

  /** Returns {@code w}, unless the method knows no better one than {@code Zᵀα}. */
  @Nullable Tensor weights() {
    return null;
  }

  /** Returns whether a step costs a factorisation, beside which a check is cheap. */
  boolean takesNewtonSteps() {
    return false;
  }

  /** Returns whether rounding leaves the method nothing more to gain. */
  boolean isSpent() {
    return false;
  }

  @Override
  public int stepsBetweenChecks(long stepsTaken) {
    return takesNewtonSteps() ? 1 : (int) Math.min(MOST_STEPS, FEWEST_STEPS + stepsTaken / 100);
  }

  @Override
  public Measurement measure() {
    bounds.consider(this);
    separable |= bounds.hasFeasiblePoint();
    return infeasibility().isPresent()
        ? Measurement.of(Double.POSITIVE_INFINITY)
        : bounds.measurement();
  }

  @Override
  public Optional<StopReason> infeasibility() {
    return margins.design.isHard()
            && !separable
            && bounds.hullDistance() <= PrimalDualBounds.TOUCHING
        ? Optional.of(
            new StopReason("hull distance", bounds.hullDistance(), PrimalDualBounds.TOUCHING))
        : Optional.empty();
  }

  @Override
  public Optional<StopReason> stall(List<Checkpoint> history) {
    return isSpent() || (screening && separable)
        ? Optional.of(new StopReason("step", 0, 0))
        : Optional.empty();
  }

  @Override
  public StallRule stallRule() {
    return takesNewtonSteps() ? NEWTON_STALL : AT_ROUNDING;
  }
}
