package org.fenchel.solver.smooth;

import java.util.List;
import java.util.Optional;
import org.fenchel.function.internal.Oracle;
import org.fenchel.kernel.Tensor;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.StopReason;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.Run;
import org.fenchel.solver.internal.Setup;
import org.fenchel.solver.internal.step.LineFunction;
import org.fenchel.solver.internal.step.LineSearch;

/** The state of a line-search method: it picks a direction, and a step rule picks the length. */
abstract class Descent extends Run {
  final Oracle f;
  final LineFunction line;
  private final LineSearch rule;
  private boolean stuck;

  Descent(Setup setup, LineSearch rule, boolean unitSteps) {
    super(setup);
    this.f = setup.smoothObjective();
    this.line = new LineFunction(f, setup, unitSteps);
    this.rule = rule;
  }

  /** Sets {@code d} to the direction from the current point. */
  abstract void direction(Tensor d);

  /** Takes in the move just made. */
  void learn() {}

  /** Resets the method's memory, and returns whether that changes the next direction. */
  boolean forget() {
    return false;
  }

  /** Returns a first step along {@code −∇f}, for a method that has yet to see any curvature. */
  final double initialStep() {
    return Math.max(1, line.point().norm2()) / line.gradient().norm2();
  }

  @Override
  public final void step() {
    stuck = stuck || !(move() || (forget() && move()));
    if (!stuck) {
      learn();
    }
  }

  private boolean move() {
    direction(line.direction());
    return line.move(rule);
  }

  @Override
  public final Tensor point() {
    return line.point();
  }

  @Override
  public final int stepsBetweenChecks(long stepsTaken) {
    return 1;
  }

  @Override
  public final Measurement measure() {
    return stuck && line.metNaN()
        ? Measurement.of(Double.NaN)
        : setup.certificate().estimate(point(), line.value(), line.gradient().norm2());
  }

  @Override
  public final Optional<StopReason> stall(List<Checkpoint> history) {
    if (!stuck) {
      return Optional.empty();
    }
    setup.warn(
        "No step lowers the objective any further. Either rounding has been reached, or a gradient is wrong, which Checks.gradient can tell.");
    return Optional.of(new StopReason("step", 0, 0));
  }
}
