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
final class Course implements Iteration {
  private static final int FEWEST_STEPS = 10;
  private static final int MOST_STEPS = 200;

  /** First-order methods rest for long stretches, so only a gap this narrow can be a stall. */
  private static final double ROUNDING_LEVEL = 1e-11;

  /** Newton steps in which the bounds may stay as they are. */
  private static final int PATIENCE = 200;

  private final Margins margins;
  private final MarginMethod method;
  private final Deadline deadline;

  /** Absent if the deadline came before the first method was set up. */
  private @Nullable Learner learner;

  private Bounds bounds;
  private boolean scouting;
  private boolean separable;

  Course(Margins margins, MarginMethod chosen, Deadline deadline) {
    this.deadline = deadline;
    Design design = margins.design;
    boolean newton = WeightedSystem.isAffordable(design);
    this.margins = margins;
    this.method = chosen == MarginMethod.AUTO && !newton ? MarginMethod.FORWARD_BACKWARD : chosen;
    MarginMethod standard = newton ? MarginMethod.AUTO : MarginMethod.FORWARD_BACKWARD;
    this.scouting = design.isHard() && method != standard;
    this.bounds = new Bounds(margins);
    MarginMethod first = scouting ? standard : method;
    this.learner = deadline.attempt(() -> start(first)).orElse(null);
  }

  /** Forecasts some tens of factorisations, or some thousands of products with the data. */
  static Workload workload(Design design, MarginMethod method) {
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

  private Learner start(MarginMethod which) {
    return switch (which) {
      case AUTO -> new InteriorPoint(margins);
      case SUBGRADIENT -> new SubgradientLearner(margins);
      case FORWARD_BACKWARD -> DualLearner.forwardBackward(margins);
      case DOUGLAS_RACHFORD -> DualLearner.douglasRachford(margins);
      case LOG_BARRIER ->
          margins.design.isHard()
              ? new HardBarrier(margins, bounds.best())
              : new SoftBarrier(margins);
    };
  }

  @Override
  public void step() {
    if (learner != null) {
      learner.step();
    }
  }

  @Override
  public int stepsBetweenChecks(long stepsTaken) {
    return learner == null || learner.takesNewtonSteps()
        ? 1
        : (int) Math.min(MOST_STEPS, FEWEST_STEPS + stepsTaken / 100);
  }

  @Override
  public Measurement measure() {
    bounds.consider(learner);
    separable |= bounds.hasFeasiblePoint();
    if (scouting && separable) {
      scouting = false;
      Learner chosen = deadline.attempt(() -> start(method)).orElse(null);
      if (chosen != null) {
        learner = chosen;
        bounds = new Bounds(margins);
        bounds.consider(learner);
      }
    }
    return infeasibility().isPresent()
        ? Measurement.of(Double.POSITIVE_INFINITY)
        : bounds.measurement();
  }

  @Override
  public Optional<StopReason> infeasibility() {
    return margins.design.isHard() && !separable && bounds.hullDistance() <= Bounds.TOUCHING
        ? Optional.of(new StopReason("hull distance", bounds.hullDistance(), Bounds.TOUCHING))
        : Optional.empty();
  }

  @Override
  public Optional<StopReason> stall(List<Checkpoint> history) {
    Checkpoint last = history.get(history.size() - 1);
    if (learner == null || learner.isSpent() || (learner.takesNewtonSteps() && isAtRest(history))) {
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
    return learner != null
        ? learner.name()
        : method == MarginMethod.AUTO ? InteriorPoint.NAME : method.toString();
  }

  Hyperplane hyperplane() {
    return bounds.hyperplane();
  }
}
