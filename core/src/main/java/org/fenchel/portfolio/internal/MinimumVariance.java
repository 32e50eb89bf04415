package org.fenchel.portfolio.internal;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.HostArray;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.portfolio.PortfolioMethod;
import org.fenchel.program.internal.ProgramIteration;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.Options;
import org.fenchel.solver.StopReason;
import org.fenchel.solver.internal.Iteration;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.Run;
import org.fenchel.solver.internal.StallRule;
import org.jspecify.annotations.Nullable;

/**
 * The least variance under bounds on the weights. The method starts only if the first point is not
 * optimal already, so none of them meets a set of one point, which has no interior.
 */
final class MinimumVariance implements Iteration {
  /** A check costs about as much as a few gradient steps. */
  private static final int CHECK_PERIOD = 10;

  /** After this many gradient steps and one per asset, an interior-point solve is cheaper. */
  private static final int PATIENCE = 300;

  /** Newton steps have to narrow a small gap, if only by a little. */
  private static final StallRule NEWTON_STALL = StallRule.noProgressIn(50).belowGap(1e-4);

  /** The log barrier takes no more variables than this. */
  private static final int MOST_FOR_BARRIER = 20_000;

  private final Covariance risk;
  private final WeightConstraints budget;
  private final Incumbent incumbent;
  private final Options options;
  private final Deadline deadline;
  private final Workspace scope;
  private final HostArray array = new HostArray();
  private final boolean switches;
  private PortfolioMethod method;
  private @Nullable Iteration solver;

  /** Gives the latest point, which need not be allowed. It is valid until the next step. */
  private Supplier<double[]> point;

  private boolean interiorStalled;
  private long steps;
  private int firstCheck;
  private int checks;

  /** The arithmetic that exact solves on a face have had beyond that of the method's own steps. */
  private double debt;

  MinimumVariance(
      Covariance risk,
      WeightConstraints budget,
      PortfolioMethod asked,
      double[] start,
      Options options,
      Deadline deadline,
      Workspace scope) {
    this.deadline = deadline;
    this.risk = risk;
    this.budget = budget;
    this.incumbent = new Incumbent(risk, budget);
    this.options = options;
    this.scope = scope;
    this.point = () -> start;
    this.switches = asked == PortfolioMethod.AUTO;
    this.method = switches ? PortfolioMethod.PROJECTED_GRADIENT : asked;
  }

  private boolean isFirstOrder() {
    return method == PortfolioMethod.PROJECTED_GRADIENT;
  }

  @Override
  public void step() {
    if (switches && isFirstOrder() && steps >= PATIENCE + risk.size) {
      switchTo(PortfolioMethod.INTERIOR);
    } else if (interiorStalled && method == PortfolioMethod.INTERIOR) {
      switchTo(PortfolioMethod.LOG_BARRIER);
    }
    if (solver == null) {
      solver = begin();
    }
    solver.step();
    steps++;
    debt = isFirstOrder() ? Math.max(0, debt - 4.0 * risk.size * risk.size) : 0;
  }

  private void switchTo(PortfolioMethod next) {
    method = next;
    solver = null;
    firstCheck = checks;
  }

  private Iteration begin() {
    if (method == PortfolioMethod.INTERIOR) {
      ProgramIteration run =
          PortfolioFormulations.interiorPoint(
              risk, budget, incumbent.measurement(), scope, options);
      point = run::primal;
      return run;
    }
    Site site = new Site(scope, precision());
    Run run =
        isFirstOrder()
            ? PortfolioFormulations.projectedGradient(risk, budget, incumbent.weights(), site)
            : PortfolioFormulations.logBarrier(risk, budget, site);
    point = () -> array.read(run.point());
    return run;
  }

  @Override
  public int stepsBetweenChecks(long stepsTaken) {
    return isFirstOrder() ? CHECK_PERIOD : 1;
  }

  @Override
  public Measurement measure() {
    checks++;
    incumbent.consider(point.get());
    if (debt == 0) {
      // The bound is proved by now, so the exact solve may be given up.
      debt = deadline.attempt(incumbent::finish).orElse(Double.POSITIVE_INFINITY);
    }
    return incumbent.measurement();
  }

  @Override
  public Optional<StopReason> stall(List<Checkpoint> history) {
    if (budget.low == budget.cap) {
      return Optional.of(new StopReason("room", 0, 0));
    }
    if (solver == null || (switches && isFirstOrder())) {
      return Optional.empty();
    }
    List<Checkpoint> own = history.subList(firstCheck, history.size());
    Optional<StopReason> reason =
        solver.infeasibility().isPresent() ? solver.infeasibility() : solver.stall(own);
    if (reason.isEmpty() && !isFirstOrder()) {
      // This is not left to the driver, since only the checks of the present method count.
      reason = NEWTON_STALL.check(own);
    }
    if (switches && method == PortfolioMethod.INTERIOR && risk.size <= MOST_FOR_BARRIER) {
      interiorStalled = reason.isPresent();
      return Optional.empty();
    }
    return reason;
  }

  @Override
  public StallRule stallRule() {
    return isFirstOrder() && !switches ? StallRule.PLATEAU : StallRule.NONE;
  }

  @Override
  public long iterationLimit() {
    return isFirstOrder() && !switches ? 100_000 : 1000 + (switches ? PATIENCE + risk.size : 0);
  }

  /** Returns the weights of the last measurement. */
  double[] weights() {
    return incumbent.weights();
  }

  /** Returns the name of the method that is running. */
  String name() {
    return method.toString();
  }

  @Override
  public Precision precision() {
    return isFirstOrder() ? options.precision().orElse(Precision.F64) : Precision.F64;
  }
}
