package org.fenchel.solver.internal.interior;

import java.util.Optional;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Site;
import org.fenchel.solver.StopReason;

/**
 * The interior-point method on a sparse program in {@link StandardForm}, with its safeguards.
 *
 * <p>The method is only sure to advance from a start that is larger than the solution, so when it
 * is blocked after growing, it starts again further out. When progress ends for good, it falls back
 * on its best point.
 */
public final class SparseIpm {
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

  /** Steps this many times longer than the start was large may be heading along a proof. */
  private static final double SUSPECT = 1e4;

  private final SparseKktSystem kkt;
  private final Residuals residuals;
  private final PredictorCorrector loop;
  private final StartingPoint start;
  private final Variables at;
  private final Variables best;
  private IterateNorms limit;
  private double leastError = Double.POSITIVE_INFINITY;
  private double errorMark = Double.POSITIVE_INFINITY;
  private double infeasibilityMark = Double.POSITIVE_INFINITY;
  private int idle;
  private int restarts;

  /** Finds the starting point, which takes a factorisation. */
  public SparseIpm(SymbolicAnalysis analysis, Site site) {
    StandardForm form = analysis.form();
    kkt = new SparseKktSystem(analysis, site);
    residuals = kkt.residuals;
    at = Variables.zeros(site, form.c.length, form.b.length, form.h.length);
    best = at.zerosLike(site);
    loop =
        new PredictorCorrector(
            at,
            form.q.entries() == 0
                ? PredictorCorrector.Variant.GONDZIO_TWO_STEPS
                : PredictorCorrector.Variant.GONDZIO,
            site);
    start = new StartingPoint(form, kkt, site);
    kkt.startSizes = start.find(IterateNorms.NONE, at);
    limit = kkt.startSizes.atLeast(new IterateNorms(residuals.h.normInfinity(), 0)).times(RUNAWAY);
    review();
  }

  /** Returns the iterate. */
  public Variables point() {
    return at;
  }

  /** Takes a step, unless the method has stalled. */
  public void step() {
    if (idle >= PATIENCE) {
      return;
    }
    kkt.equations.relax();
    if (Double.isNaN(loop.step(kkt))) {
      giveUp();
    } else {
      review();
    }
  }

  /** Measures the residuals at the point, which it may replace. */
  private void review() {
    residuals.update(at);
    IterateNorms sizes = kkt.startSizes;
    IterateNorms now = IterateNorms.of(at);
    double infeasibility =
        Math.max(
            Math.max(residuals.primal.normInfinity(), residuals.slack.normInfinity())
                / sizes.primal(),
            residuals.dual.normInfinity() / sizes.dual());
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
      kkt.startSizes = start.find(sizes.times(10 * Math.max(1, now.over(sizes))), at);
      limit = limit.atLeast(kkt.startSizes.times(GROWN * GROWN));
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

  /** Moves the point so that its dual residual is only rounding error. No step may follow. */
  public void clearDualResidual() {
    kkt.clearDualResidual(at);
  }

  /** Returns the latest step in {@code x}, if it is so long that the program may be unbounded. */
  public Optional<Dense> primalRay() {
    return Optional.of(loop.direction().x())
        .filter(dx -> dx.normInfinity() > SUSPECT * kkt.startSizes.primal());
  }

  /** Returns the latest step in {@code y}, if it is so long that the program may be infeasible. */
  public Optional<Dense> dualRay() {
    return Optional.of(loop.direction().y())
        .filter(dy -> dy.normInfinity() > SUSPECT * kkt.startSizes.dual());
  }

  /** Returns why the method has given up, if it has. */
  public Optional<StopReason> stall() {
    return idle >= PATIENCE
        ? Optional.of(new StopReason("iterations without progress", idle, PATIENCE))
        : Optional.empty();
  }
}
