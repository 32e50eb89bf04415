package org.fenchel.solver.internal.certificate;

import java.util.List;
import org.fenchel.function.internal.Trait;
import org.fenchel.function.internal.loss.Zero;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Lazy;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Temporary;
import org.fenchel.linalg.internal.CgRecurrence;
import org.fenchel.solver.internal.CompositeProblem;

/**
 * Estimates the relative error of the objective where there is no gap. It is in the units of the
 * objective throughout, so it does not depend on those of the variables or on an offset.
 *
 * <p>For any dual points, {@code f(x) − f(x*)} is at most the terms' Fenchel-Young gaps plus {@code
 * ⟨e, x − x*⟩}, with the dual residual {@code e = Σ Kᵢᵀyᵢ}. The gaps are known. The rest is taken
 * as the Newton decrement {@code eᵀM⁻¹e} in a {@link ResidualMetric}: first with the diagonal of
 * {@code M}, and then, since columns on a large offset are nearly parallel, by conjugate gradients.
 */
final class ErrorEstimate {
  private static final int MOST_STEPS = 50;
  private static final int LONGEST_WAIT = 32;

  /** The share of the diagonal's estimate below which the recurrence is all rounding. */
  private static final double RESOLVED = 1e-24;

  private final CompositeProblem model;
  private final List<DualPoint> dualPoints;
  private final int free;
  private final Tensor dualResidual;
  private final double tolerance;
  private final ResidualMetric metric;
  private final Temporary work = new Temporary();
  private final Lazy<CgRecurrence> krylov;
  private double unit;
  private double gaps;
  private double violation;
  private double decrement;

  /** Conjugate gradients cost many iterations, so a verdict against a point stands for a while. */
  private double lastEstimate;

  private int wait;
  private int waited;

  /** Reads the dual points and their dual residual as each check leaves them. */
  ErrorEstimate(
      CompositeProblem model,
      List<DualPoint> dualPoints,
      int free,
      Tensor dualResidual,
      Site exact,
      double tolerance) {
    this.model = model;
    this.dualPoints = dualPoints;
    this.free = free;
    this.dualResidual = dualResidual;
    this.tolerance = tolerance;
    this.metric = new ResidualMetric(model, dualPoints, exact, tolerance);
    this.krylov =
        new Lazy<>(
            () -> new CgRecurrence(metric::apply, metric::precondition, model.space(), exact));
  }

  /** Returns the estimate in which each variable moves alone. */
  double byCoordinate(Tensor x, double objective, double floor) {
    unit = Math.max(Math.abs(objective), floor);
    metric.update(Math.max(unit, dualPoints.stream().mapToDouble(w -> Math.abs(w.value)).sum()));
    if (free >= 0 && dualPoints.get(free).f.has(Trait.ELEMENTWISE)) {
      cancelResidualAgain(dualPoints.get(free), x);
    }
    gaps = 0;
    violation = 0;
    for (DualPoint dualPoint : dualPoints) {
      gaps +=
          dualPoint.isInfeasible
              ? dualPoint.violationCost()
              : Math.abs(dualPoint.fenchelYoungGap());
      violation = Math.max(violation, dualPoint.isInfeasible ? dualPoint.violationByElement() : 0);
    }
    metric.precondition(dualResidual, work.like(x));
    decrement = dualResidual.dot(work.like(x));
    return share(decrement);
  }

  /** One step for all variables is lost in the rounding of those that need the longest. */
  private void cancelResidualAgain(DualPoint term, Tensor x) {
    dualResidual.combine(1, dualResidual, -1, term.y);
    term.cancelResidual(dualResidual, metric.longestStep(x), 0);
    dualResidual.combine(1, dualResidual, 1, term.y);
  }

  /** Returns whether {@link #withCorrelations} could find more. */
  boolean mayHideCorrelations() {
    return decrement > 0 && metric.hasCorrelations();
  }

  /** Returns the estimate in which the variables move together, after {@link #byCoordinate}. */
  double withCorrelations() {
    if (waited++ < wait) {
      return Math.max(lastEstimate, share(decrement));
    }
    CgRecurrence solver = krylov.get();
    Tensor move = work.like(dualResidual);
    move.fill(0);
    solver.residual().assign(dualResidual);
    solver.restart();
    double found = 0;
    long steps = Math.min(MOST_STEPS, 3 * dualResidual.size() + 10);
    for (int step = 0; step < steps && solver.step(move); step++) {
      found += 2 * solver.decrease();
      if (!(solver.decrease() > RESOLVED * decrement)) {
        break;
      }
    }
    lastEstimate = share(Math.max(found, decrement));
    wait = lastEstimate > tolerance ? Math.min(LONGEST_WAIT, 2 * wait + 1) : 0;
    waited = 0;
    return lastEstimate;
  }

  /** Returns the share of the objective that is in doubt, which is at most 1. */
  private double share(double gain) {
    double error = gaps + gain;
    if (model.every(Trait.NON_NEGATIVE)) {
      // No point does better than 0, and a violation can only have lowered this one's value.
      double values = dualPoints.stream().mapToDouble(dualPoint -> dualPoint.value).sum();
      double costs =
          dualPoints.stream()
              .filter(w -> w.isInfeasible)
              .mapToDouble(DualPoint::violationCost)
              .sum();
      error = Math.min(Double.isNaN(error) ? values : error, values + costs);
    }
    boolean onlySets =
        dualPoints.stream().allMatch(w -> w.f.has(Trait.INDICATOR) || w.f instanceof Zero);
    double share = error == 0 || onlySets ? 0 : error / unit;
    return Math.min(1, Math.max(violation, Double.isNaN(share) ? 1 : share));
  }
}
