package org.fenchel.cli.internal.program;

import java.time.Duration;
import java.util.OptionalDouble;
import org.fenchel.solver.Checkpoint;

/** A check of a program, with the gap and residual that a person is to see. */
record ShownCheck(Checkpoint check, OptionalDouble gap, OptionalDouble residual)
    implements Checkpoint {
  /** A residual this many times the gap leaves the gap without meaning. */
  private static final double FAR_ABOVE = 100;

  /** The gap and the residual must both fall, so a progress bar follows the larger. */
  static Checkpoint inProgress(Checkpoint check) {
    double worst = Math.max(check.gap().orElse(0), check.residual().orElse(0));
    return new ShownCheck(check, OptionalDouble.empty(), OptionalDouble.of(worst));
  }

  /** The gap of a point that is not feasible can be zero, however far off the optimum is. */
  static Checkpoint inPlot(Checkpoint check, double tolerance) {
    double allowed = Math.max(tolerance, FAR_ABOVE * check.gap().orElse(0));
    return check.iteration() > 0 && check.residual().orElse(0) <= allowed
        ? check
        : new ShownCheck(check, OptionalDouble.empty(), check.residual());
  }

  @Override
  public long iteration() {
    return check.iteration();
  }

  @Override
  public Duration elapsed() {
    return check.elapsed();
  }

  @Override
  public int part() {
    return 0;
  }

  @Override
  public int parts() {
    return 1;
  }

  @Override
  public double objective() {
    return check.objective();
  }

  @Override
  public OptionalDouble lowerBound() {
    return check.lowerBound();
  }

  @Override
  public OptionalDouble gradientNorm() {
    return check.gradientNorm();
  }

  @Override
  public OptionalDouble pointChange() {
    return check.pointChange();
  }

  @Override
  public OptionalDouble pointNorm() {
    return check.pointNorm();
  }

  @Override
  public boolean isEstimate() {
    return check.isEstimate();
  }
}
