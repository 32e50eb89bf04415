package org.fenchel.solver.internal.certificate;

import java.util.List;
import org.fenchel.function.internal.Trait;
import org.fenchel.function.internal.loss.Zero;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Lazy;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Temporary;
import org.fenchel.operator.internal.Krylov;
import org.fenchel.solver.internal.Model;

/**
 * Estimates the relative error of the objective where there is no gap. It is in the units of the
 * objective throughout, so it does not depend on those of the variables or on an offset.
 *
 * <p>For any dual points, {@code f(x) − f(x*)} is at most the terms' Fenchel-Young gaps plus {@code
 * ⟨e, x − x*⟩}, with the dual residual {@code e = Σ Kᵢᵀyᵢ}. The gaps are known. The rest is taken
 * as the Newton decrement {@code eᵀM⁻¹e} in a {@link Metric}: first with the diagonal of {@code M},
 * and then, since columns on a large offset are nearly parallel, by conjugate gradients.
 */
final class ErrorEstimate {
  private static final int MOST_STEPS = 50;
  private static final int LONGEST_WAIT = 32;

  /** The share of the diagonal's estimate below which the recurrence is all rounding. */
  private static final double RESOLVED = 1e-24;

  private final Model model;
  private final List<Witness> witnesses;
  private final int free;
  private final Tensor excess;
  private final double tolerance;
  private final Metric metric;
  private final Temporary work = new Temporary();
  private final Lazy<Krylov> krylov;
  private double unit;
  private double gaps;
  private double violation;
  private double decrement;

  /** Conjugate gradients cost many iterations, so a verdict against a point stands for a while. */
  private double standing;

  private int wait;
  private int waited;

  /** Reads the witnesses and their dual residual as each check leaves them. */
  ErrorEstimate(
      Model model, List<Witness> witnesses, int free, Tensor excess, Site exact, double tolerance) {
    this.model = model;
    this.witnesses = witnesses;
    this.free = free;
    this.excess = excess;
    this.tolerance = tolerance;
    this.metric = new Metric(model, witnesses, exact, tolerance);
    this.krylov =
        new Lazy<>(() -> new Krylov(metric::apply, metric::precondition, model.space(), exact));
  }

  /** Returns the estimate in which each variable moves alone. */
  double byCoordinate(Tensor x, double objective, double floor) {
    unit = Math.max(Math.abs(objective), floor);
    metric.update(Math.max(unit, witnesses.stream().mapToDouble(w -> Math.abs(w.value)).sum()));
    if (free >= 0 && witnesses.get(free).f.has(Trait.ELEMENTWISE)) {
      opposeAgain(witnesses.get(free), x);
    }
    gaps = 0;
    violation = 0;
    for (Witness witness : witnesses) {
      gaps += witness.isInfeasible ? witness.violationCost() : Math.abs(witness.fenchelYoungGap());
      violation = Math.max(violation, witness.isInfeasible ? witness.violationByElement() : 0);
    }
    metric.precondition(excess, work.like(x));
    decrement = excess.dot(work.like(x));
    return share(decrement);
  }

  /** One step for all variables is lost in the rounding of those that need the longest. */
  private void opposeAgain(Witness term, Tensor x) {
    excess.combine(1, excess, -1, term.y);
    term.oppose(excess, metric.longestStep(x), 0);
    excess.combine(1, excess, 1, term.y);
  }

  /** Returns whether {@link #withCorrelations} could find more. */
  boolean mayHideCorrelations() {
    return decrement > 0 && metric.hasCorrelations();
  }

  /** Returns the estimate in which the variables move together, after {@link #byCoordinate}. */
  double withCorrelations() {
    if (waited++ < wait) {
      return Math.max(standing, share(decrement));
    }
    Krylov solver = krylov.get();
    Tensor move = work.like(excess);
    move.fill(0);
    solver.residual().assign(excess);
    solver.restart();
    double found = 0;
    long steps = Math.min(MOST_STEPS, 3 * excess.size() + 10);
    for (int step = 0; step < steps && solver.step(move); step++) {
      found += 2 * solver.decrease();
      if (!(solver.decrease() > RESOLVED * decrement)) {
        break;
      }
    }
    standing = share(Math.max(found, decrement));
    wait = standing > tolerance ? Math.min(LONGEST_WAIT, 2 * wait + 1) : 0;
    waited = 0;
    return standing;
  }

  /** Returns the share of the objective that is in doubt, which is at most 1. */
  private double share(double gain) {
    double error = gaps + gain;
    if (model.every(Trait.NON_NEGATIVE)) {
      // No point does better than 0, and a violation can only have lowered this one's value.
      double values = witnesses.stream().mapToDouble(witness -> witness.value).sum();
      double costs =
          witnesses.stream().filter(w -> w.isInfeasible).mapToDouble(Witness::violationCost).sum();
      error = Math.min(Double.isNaN(error) ? values : error, values + costs);
    }
    boolean onlySets =
        witnesses.stream().allMatch(w -> w.f.has(Trait.INDICATOR) || w.f instanceof Zero);
    double share = error == 0 || onlySets ? 0 : error / unit;
    return Math.min(1, Math.max(violation, Double.isNaN(share) ? 1 : share));
  }
}
