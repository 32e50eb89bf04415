package org.fenchel.portfolio.internal;

import java.util.List;
import java.util.Optional;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.portfolio.PortfolioMethod;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.Options;
import org.fenchel.solver.StopReason;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.Plateau;
import org.jspecify.annotations.Nullable;

/**
 * The least variance under bounds on the weights. The method starts only if the first point is not
 * optimal already, so none of them meets a set of one point, which has no interior.
 */
final class MinimumVariance implements PortfolioIteration {
  /** A check costs about as much as a few gradient steps. */
  private static final int CHECK_PERIOD = 10;

  /** After this many gradient steps and one per asset, an interior-point solve is cheaper. */
  private static final int PATIENCE = 300;

  /** Newton steps in which the gap has to narrow, if only by a little. */
  private static final int NEWTON_PATIENCE = 50;

  /** The log barrier takes no more variables than this. */
  private static final int MOST_FOR_BARRIER = 20_000;

  private final Covariance risk;
  private final WeightConstraints budget;
  private final Incumbent incumbent;
  private final Options options;
  private final Deadline deadline;
  private final Workspace scope;
  private final double[] start;
  private final boolean switches;
  private PortfolioMethod method;
  private @Nullable PortfolioSolver solver;
  private boolean interiorStalled;
  private long steps;
  private int firstCheck;
  private int checks;
  private int nextLook;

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
    this.start = start;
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

  private PortfolioSolver begin() {
    Site site = new Site(scope, precision());
    return switch (method) {
      case INTERIOR -> new InteriorMethod(risk, budget, incumbent.measurement(), scope, options);
      case LOG_BARRIER -> GeneralMethod.logBarrier(risk, budget, site);
      default -> GeneralMethod.projectedGradient(risk, budget, incumbent.weights(), site);
    };
  }

  @Override
  public int stepsBetweenChecks(long stepsTaken) {
    return isFirstOrder() ? CHECK_PERIOD : 1;
  }

  @Override
  public Measurement measure() {
    checks++;
    incumbent.consider(solver == null ? start : solver.point());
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
    Optional<StopReason> reason = solver.stall(own);
    if (reason.isPresent() || !isFirstOrder()) {
      reason = reason.isPresent() ? reason : standstill(own);
      if (switches && method == PortfolioMethod.INTERIOR && risk.size <= MOST_FOR_BARRIER) {
        interiorStalled = reason.isPresent();
        return Optional.empty();
      }
      return reason;
    }
    if (history.size() < nextLook) {
      return Optional.empty();
    }
    nextLook = history.size() * 17 / 16 + 1;
    return Plateau.find(history);
  }

  private static Optional<StopReason> standstill(List<Checkpoint> own) {
    if (own.size() <= NEWTON_PATIENCE) {
      return Optional.empty();
    }
    double now = own.get(own.size() - 1).gap().orElseThrow();
    double then = own.get(own.size() - 1 - NEWTON_PATIENCE).gap().orElseThrow();
    return now >= then && now < 1e-4
        ? Optional.of(new StopReason("steps without progress", NEWTON_PATIENCE, NEWTON_PATIENCE))
        : Optional.empty();
  }

  /** Returns the default limit on the steps. */
  long iterationLimit() {
    return isFirstOrder() && !switches ? 100_000 : 1000 + (switches ? PATIENCE + risk.size : 0);
  }

  @Override
  public double[] weights() {
    return incumbent.weights();
  }

  @Override
  public String name() {
    return method.toString();
  }

  @Override
  public Precision precision() {
    return isFirstOrder() ? options.precision().orElse(Precision.F64) : Precision.F64;
  }
}
