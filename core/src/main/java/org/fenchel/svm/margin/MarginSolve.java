package org.fenchel.svm.margin;

import java.util.function.Supplier;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.routing.Workload;
import org.fenchel.solver.Result;
import org.fenchel.solver.internal.Driver;
import org.fenchel.solver.internal.Outcome;
import org.jspecify.annotations.Nullable;

/**
 * One solve of the textbook SVM. For a hard margin the default method runs first, until the classes
 * are separated or their hulls are found to meet.
 */
final class MarginSolve {
  private final MarginOperator margins;
  private final Driver driver;

  MarginSolve(MarginOperator margins, Driver driver) {
    this.margins = margins;
    this.driver = driver;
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
        new Workload(Precision.F64, 24 * design.entries(), 0, 16_000 * entries, products)
            .withCalls(30_000, 5000);
    return newton || method == MarginMethod.SUBGRADIENT ? work.onHost() : work;
  }

  Result<Hyperplane> run(MarginMethod chosen) {
    MarginMethod standard =
        WeightedSystem.isAffordable(margins.design)
            ? MarginMethod.AUTO
            : MarginMethod.FORWARD_BACKWARD;
    MarginMethod method = chosen == MarginMethod.AUTO ? standard : chosen;
    MarginMethod first = margins.design.isHard() ? standard : method;
    MarginIteration run = start(first, new double[0]);
    if (run == null) {
      PrimalDualBounds origin = new PrimalDualBounds(margins);
      origin.consider(null);
      return result(origin, driver.stopped(origin.measurement()), method);
    }
    run.screening = first != method;
    Outcome outcome = driver.run(run);
    if (!run.screening || !run.separable) {
      return result(run.bounds, outcome, first);
    }
    MarginIteration next = start(method, run.bounds.best());
    if (next == null) {
      return result(run.bounds, driver.stopped(outcome.measurement()), first);
    }
    next.separable = true;
    return result(next.bounds, driver.run(next), method);
  }

  /**
   * Returns null if the deadline comes first.
   *
   * @param feasible a separating {@code (w, b)}, which only the barrier for a hard margin needs
   */
  private @Nullable MarginIteration start(MarginMethod method, double[] feasible) {
    Supplier<MarginIteration> setUp =
        () ->
            switch (method) {
              case AUTO -> new MarginIpm(margins);
              case SUBGRADIENT -> new PrimalSubgradient(margins);
              case FORWARD_BACKWARD -> DualSplitting.forwardBackward(margins);
              case DOUGLAS_RACHFORD -> DualSplitting.douglasRachford(margins);
              case LOG_BARRIER ->
                  margins.design.isHard()
                      ? new HardBarrier(margins, feasible)
                      : new SoftBarrier(margins);
            };
    return driver.deadline().attempt(setUp).orElse(null);
  }

  private Result<Hyperplane> result(PrimalDualBounds bounds, Outcome outcome, MarginMethod method) {
    String name = method == MarginMethod.AUTO ? "interior-point" : method.toString();
    return driver.result(
        bounds.hyperplane(), outcome, name, margins.site.workspace(), Precision.F64);
  }
}
