package org.fenchel.svm.margin;

import java.util.List;
import java.util.Optional;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.routing.Workload;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.StopReason;
import org.fenchel.solver.internal.Iteration;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.Plateau;
import org.jspecify.annotations.Nullable;

/**
 * One solve as the driver sees it. For a hard margin the default method runs first, until the
 * classes are separated or their hulls are found to meet.
 */
final class MarginIteration implements Iteration {
  private static final int FEWEST_STEPS = 10;
  private static final int MOST_STEPS = 200;

  /** First-order methods rest for long stretches, so only a gap this narrow can be a stall. */
  private static final double ROUNDING_LEVEL = 1e-11;

  /** Newton steps in which the bounds may stay as they are. */
  private static final int PATIENCE = 200;

  private final MarginOperator margins;
  private final MarginMethod method;
  private final Deadline deadline;

  /** Absent if the deadline came before the first method was set up. */
  private @Nullable MarginSolver solver;

  private PrimalDualBounds bounds;
  private boolean screening;
  private boolean separable;

  MarginIteration(MarginOperator margins, MarginMethod chosen, Deadline deadline) {
    this.deadline = deadline;
    SignedDesign design = margins.design;
    boolean newton = WeightedSystem.isAffordable(design);
    this.margins = margins;
    this.method = chosen == MarginMethod.AUTO && !newton ? MarginMethod.FORWARD_BACKWARD : chosen;
    MarginMethod standard = newton ? MarginMethod.AUTO : MarginMethod.FORWARD_BACKWARD;
    this.screening = design.isHard() && method != standard;
    this.bounds = new PrimalDualBounds(margins);
    MarginMethod first = screening ? standard : method;
    this.solver = deadline.attempt(() -> start(first)).orElse(null);
  }

  /** Forecasts some tens of factorisations, or some thousands of products with the data. */
  static Workload workload(SignedDesign design, MarginMethod method) {
    boolean newton =
        method == MarginMethod.LOG_BARRIER
            || (method == MarginMethod.AUTO && WeightedSystem.isAffordable(design));
    double entries = (double) design.entries();
    double products =
        design.dense == null
            ? 0
            : entries * (newton ? 50.0 * Math.min(design.rows, design.columns) : 4000);
    Workload work =
        new Workload(Precision.F64, 24 * design.entries(), 0, 16_000 * entries, products);
    return newton || method == MarginMethod.SUBGRADIENT ? work.onHost() : work;
  }

  private MarginSolver start(MarginMethod which) {
    return switch (which) {
      case AUTO -> new MarginIpm(margins);
      case SUBGRADIENT -> new PrimalSubgradient(margins);
      case FORWARD_BACKWARD -> DualSplitting.forwardBackward(margins);
      case DOUGLAS_RACHFORD -> DualSplitting.douglasRachford(margins);
      case LOG_BARRIER ->
          margins.design.isHard()
              ? new HardBarrier(margins, bounds.best())
              : new SoftBarrier(margins);
    };
  }

  @Override
  public void step() {
    if (solver != null) {
      solver.step();
    }
  }

  @Override
  public int stepsBetweenChecks(long stepsTaken) {
    return solver == null || solver.takesNewtonSteps()
        ? 1
        : (int) Math.min(MOST_STEPS, FEWEST_STEPS + stepsTaken / 100);
  }

  @Override
  public Measurement measure() {
    bounds.consider(solver);
    separable |= bounds.hasFeasiblePoint();
    if (screening && separable) {
      screening = false;
      MarginSolver chosen = deadline.attempt(() -> start(method)).orElse(null);
      if (chosen != null) {
        solver = chosen;
        bounds = new PrimalDualBounds(margins);
        bounds.consider(solver);
      }
    }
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
    Checkpoint last = history.get(history.size() - 1);
    if (solver == null || solver.isSpent() || (solver.takesNewtonSteps() && isAtRest(history))) {
      return Optional.of(new StopReason("step", 0, 0));
    }
    return last.gap().orElse(1) < ROUNDING_LEVEL ? Plateau.find(history) : Optional.empty();
  }

  private static boolean isAtRest(List<Checkpoint> history) {
    if (history.size() <= PATIENCE) {
      return false;
    }
    Checkpoint last = history.get(history.size() - 1);
    Checkpoint earlier = history.get(history.size() - 1 - PATIENCE);
    return last.lowerBound().equals(earlier.lowerBound()) && last.gap().equals(earlier.gap());
  }

  String methodName() {
    return solver != null
        ? solver.name()
        : method == MarginMethod.AUTO ? MarginIpm.NAME : method.toString();
  }

  Hyperplane hyperplane() {
    return bounds.hyperplane();
  }
}
