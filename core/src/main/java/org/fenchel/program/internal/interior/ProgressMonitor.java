package org.fenchel.program.internal.interior;

import java.util.Optional;
import org.fenchel.kernel.internal.Site;
import org.fenchel.program.internal.ProblemData;
import org.fenchel.solver.StopReason;

/**
 * Watches the iterates for progress. The method is only sure to advance from a start that is larger
 * than the solution, so when it is blocked after growing, it starts again further out. When
 * progress ends for good, it falls back on its best point.
 */
final class ProgressMonitor {
  /** Iterations without progress before a new start, and before giving up. */
  private static final int BLOCKED = 6;

  private static final int PATIENCE = 15;
  private static final int MAX_RESTARTS = 2;

  /** Growth beyond the start that calls for a new one. */
  private static final double GROWN = 100;

  /** Growth beyond the data at which there seems to be no optimum. */
  private static final double RUNAWAY = 1e10;

  /** Once the errors are this small, being blocked is rounding and not a poor start. */
  private static final double NEARLY_THERE = 1e-6;

  private final KktConditions conditions;
  private final StartingPoint start;
  private final Iterate at;
  private final Iterate best;
  private IterateNorms limit;
  private IterateNorms sizes;
  private double leastError = Double.POSITIVE_INFINITY;
  private double errorMark = Double.POSITIVE_INFINITY;
  private double infeasibilityMark = Double.POSITIVE_INFINITY;
  private int idle;
  private int restarts;

  /** Moves {@code at} to the start. */
  ProgressMonitor(InequalityForm form, KktConditions conditions, Site site, Iterate at) {
    this.conditions = conditions;
    this.at = at;
    start = new StartingPoint(form, conditions, site);
    best = Iterate.zeros(site, form);
    sizes = start.find(IterateNorms.NONE, at);
    limit = sizes.atLeast(new IterateNorms(ProblemData.largest(form.h), 0)).times(RUNAWAY);
    review();
  }

  /** Returns the sizes at the latest start. */
  IterateNorms sizes() {
    return sizes;
  }

  /** Measures the conditions at the point, which it may replace. */
  void review() {
    conditions.measure(at);
    IterateNorms now = IterateNorms.of(at);
    double infeasibility =
        Math.max(
            Math.max(conditions.primalError(), conditions.sideResidual.normInfinity())
                / sizes.primal(),
            conditions.dualError() / sizes.dual());
    double error = Math.max(infeasibility, at.mu() / (sizes.primal() * sizes.dual()));
    if (!Double.isFinite(error) || now.over(limit) > 1) {
      giveUp();
      return;
    }
    if (error < leastError) {
      leastError = error;
      best.assign(at);
    }
    if (error < 0.9 * errorMark
        || (infeasibility < 0.5 * infeasibilityMark && infeasibility > NEARLY_THERE)) {
      errorMark = Math.min(errorMark, error);
      infeasibilityMark = Math.min(infeasibilityMark, infeasibility);
      idle = 0;
    } else if (++idle >= (now.over(sizes) > GROWN ? BLOCKED : PATIENCE)
        && restarts < MAX_RESTARTS
        && leastError > NEARLY_THERE) {
      restarts++;
      // Either kind grows when the other is too small, so both start further out.
      sizes = start.find(sizes.times(10 * Math.max(1, now.over(sizes))), at);
      limit = limit.atLeast(sizes.times(GROWN * GROWN));
      leastError = Double.POSITIVE_INFINITY;
      errorMark = Double.POSITIVE_INFINITY;
      infeasibilityMark = Double.POSITIVE_INFINITY;
      review();
    } else if (idle >= PATIENCE) {
      giveUp();
    }
  }

  private void giveUp() {
    idle = PATIENCE;
    at.assign(best);
  }

  boolean hasEnded() {
    return idle >= PATIENCE;
  }

  Optional<StopReason> stall() {
    return hasEnded()
        ? Optional.of(new StopReason("iterations without progress", idle, PATIENCE))
        : Optional.empty();
  }
}
