package org.fenchel.solver.internal;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.kernel.internal.Site;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.Status;
import org.fenchel.solver.StopReason;
import org.jspecify.annotations.Nullable;

/** A run, with what the driver is told of every method alike: movement, runaway and plateaus. */
public final class MonitoredIteration<M extends Iteration> implements Iteration {
  /** A relative residual that shows no sign of convergence. */
  private static final double FAR = 0.1;

  private final M run;
  private final Supplier<Tensor> point;
  private final @Nullable Tensor previous;
  private final double bottomless;
  private long steps;
  private long measuredAt = -1;
  private OptionalDouble change = OptionalDouble.empty();

  /** Watches a method, and the point that it would return. */
  public MonitoredIteration(M run, Supplier<Tensor> point, Site site, boolean measuresMovement) {
    this.run = run;
    this.point = point;
    this.previous = measuresMovement ? site.zerosLike(point.get()) : null;
    this.bottomless = site.precision() == Precision.F64 ? -1e150 : -1e30;
  }

  public M state() {
    return run;
  }

  @Override
  public void step() {
    advance(1);
  }

  @Override
  public void advance(int count) {
    run.advance(count);
    steps += count;
  }

  @Override
  public int stepsAtOnce() {
    return run.stepsAtOnce();
  }

  @Override
  public int stepsBetweenChecks(long stepsTaken) {
    return run.stepsBetweenChecks(stepsTaken);
  }

  @Override
  public Measurement measure() {
    return completed(run.measure());
  }

  @Override
  public Measurement certify() {
    return completed(run.certify());
  }

  private Measurement completed(Measurement measured) {
    if (measured.objective() < bottomless && measured.lowerBound().isEmpty()) {
      return Measurement.of(Double.NEGATIVE_INFINITY);
    }
    if (previous == null) {
      return measured;
    }
    if (measuredAt < steps) {
      if (measuredAt >= 0) {
        change = OptionalDouble.of(Math.sqrt(point.get().squaredDistance(previous)));
      }
      previous.assign(point.get());
      measuredAt = steps;
    }
    Measurement.Detail detail = measured.detail();
    return measured.with(
        new Measurement.Detail(
            detail.violation(),
            detail.dualObjective(),
            detail.gradientNorm(),
            change,
            OptionalDouble.of(previous.norm2())));
  }

  @Override
  public Optional<StopReason> infeasibility() {
    return run.infeasibility();
  }

  @Override
  public Optional<StopReason> stall(List<Checkpoint> history) {
    return run.stall(history);
  }

  @Override
  public StallRule stallRule() {
    return run.stallRule().equals(StallRule.PLATEAU) && precision() == Precision.F32
        ? Plateau::findInSinglePrecision
        : run.stallRule();
  }

  @Override
  public long iterationLimit() {
    return run.iterationLimit();
  }

  @Override
  public Precision precision() {
    return run.precision();
  }

  /** Returns what a user can do about an ending other than convergence, where that is known. */
  public Optional<String> advice(Outcome outcome) {
    Measurement last = outcome.measurement();
    if (outcome.status() == Status.DIVERGED && last.objective() == Double.NEGATIVE_INFINITY) {
      return Optional.of("The objective fell without limit, so it seems to have no minimum.");
    }
    if (outcome.status() == Status.DIVERGED && steps == 0) {
      return Optional.of(
          "The objective or its gradient is not finite at the starting point. Give a point in its domain with startingAt.");
    }
    boolean gaveUp =
        outcome.status() == Status.STALLED || outcome.status() == Status.ITERATION_LIMIT;
    if (gaveUp && last.detail().violation() > 0) {
      return Optional.of(
          "The point misses the constraints by a share of "
              + Arguments.show(last.detail().violation())
              + ". If that does not shrink with more iterations, no point satisfies them all.");
    }
    if (gaveUp && last.lowerBound().isEmpty() && last.residual().orElse(0) > FAR) {
      return Optional.of(
          "The optimality conditions are still far from holding. The objective may have no minimum, or its variables may need centring and scaling to like sizes.");
    }
    boolean byResidual =
        outcome.status() == Status.CONVERGED
            && outcome.reasons().stream().allMatch(reason -> reason.rule().equals("residual"));
    if (byResidual && last.floor() > Math.abs(last.objective())) {
      return Optional.of(Outcome.BY_FLOOR);
    }
    return Optional.empty();
  }
}
