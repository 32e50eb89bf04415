package org.fenchel.solver.internal.certificate;

import java.util.function.ToDoubleFunction;
import org.fenchel.function.internal.Trait;
import org.fenchel.function.internal.loss.Zero;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Lazy;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Temporary;
import org.fenchel.linalg.internal.CgRecurrence;
import org.fenchel.solver.internal.CompositeProblem;

/**
 * Estimates the relative error of the objective where there is no lower bound. It is not a proof.
 * Everything is in the units of the objective, so those of the variables and an offset do not
 * matter.
 *
 * <p>Taking the minorants at a minimiser {@code x*} gives, for any dual points,
 *
 * <pre>
 * F(x) − F(x*) ≤ Σ [fᵢ(uᵢ) + fᵢ*(yᵢ) − ⟨yᵢ, uᵢ⟩] + ⟨r, x − x*⟩.
 * </pre>
 *
 * <p>The Fenchel-Young gaps in the sum are known. For {@code x − x*} we take the Newton step {@code
 * M⁻¹r} in a {@link ResidualMetric}, which makes the last term the squared Newton decrement {@code
 * rᵀM⁻¹r}. It is found first with the {@linkplain #diagonal diagonal} of {@code M} and then, since
 * columns on a large offset are nearly parallel, with {@linkplain #full all of it}.
 */
final class ErrorEstimate {
  private static final int MOST_CG_STEPS = 50;
  private static final int MOST_SKIPS = 32;

  /** A CG step that gains less than this fraction of the diagonal's decrement is all rounding. */
  private static final double LEAST_GAIN = 1e-24;

  private final PrimalDualPair pair;
  private final boolean nonNegative;
  private final double tolerance;
  private final ResidualMetric metric;
  private final Temporary newtonStep = new Temporary();
  private final Lazy<CgRecurrence> cg;

  private double objectiveScale;
  private double fenchelYoungGaps;
  private double violation;
  private double diagonalDecrement;

  /**
   * The last result of {@link #full}. CG costs many iterations of the method, so a result above the
   * tolerance is reused for the next 1, 3, 7, … calls.
   */
  private double lastFull;

  private int callsToSkip;
  private int callsSkipped;

  /** Reads the pair as each check leaves it. */
  ErrorEstimate(CompositeProblem problem, PrimalDualPair pair, Site doubleSite, double tolerance) {
    this.pair = pair;
    this.nonNegative = problem.every(Trait.NON_NEGATIVE);
    this.tolerance = tolerance;
    this.metric = new ResidualMetric(problem, pair.terms, doubleSite, tolerance);
    this.cg =
        new Lazy<>(
            () ->
                new CgRecurrence(metric::apply, metric::precondition, problem.space(), doubleSite));
  }

  /** Returns the estimate with the decrement {@code Σ rⱼ²/Mⱼⱼ}, relative to the objective. */
  double diagonal(Tensor x, double objective, double floor) {
    objectiveScale = Math.max(Math.abs(objective), floor);
    metric.update(Math.max(objectiveScale, compensatedSum(term -> Math.abs(term.value))));
    DualPoint g = pair.proxTerm();
    if (g != null && g.f.has(Trait.ELEMENTWISE)) {
      // The check's step may be too short to move a variable with a small slope past rounding.
      pair.redoProxTerm(metric.longestStep(x));
    }
    fenchelYoungGaps = 0;
    violation = 0;
    for (DualPoint term : pair.terms) {
      if (term.isInfeasible) {
        fenchelYoungGaps += term.violationCost();
        violation = Math.max(violation, term.relativeViolation());
      } else {
        fenchelYoungGaps += Math.abs(term.fenchelYoungGap());
      }
    }
    metric.precondition(pair.r, newtonStep.like(x));
    diagonalDecrement = pair.r.dot(newtonStep.like(x));
    return relativeError(diagonalDecrement);
  }

  /** Returns whether {@link #full} could exceed {@link #diagonal}. */
  boolean fullMayBeLarger() {
    return diagonalDecrement > 0 && metric.couplesVariables();
  }

  /** Returns the estimate with the decrement {@code rᵀM⁻¹r}. It must follow {@link #diagonal}. */
  double full() {
    if (callsSkipped++ < callsToSkip) {
      return Math.max(lastFull, relativeError(diagonalDecrement));
    }
    lastFull = relativeError(Math.max(decrementByCg(), diagonalDecrement));
    callsToSkip = lastFull > tolerance ? Math.min(MOST_SKIPS, 2 * callsToSkip + 1) : 0;
    callsSkipped = 0;
    return lastFull;
  }

  /** CG minimises {@code ½dᵀMd − rᵀd} from {@code d = 0}, and the minimum is {@code −½rᵀM⁻¹r}. */
  private double decrementByCg() {
    CgRecurrence solver = cg.get();
    Tensor d = newtonStep.like(pair.r);
    d.fill(0);
    solver.residual().assign(pair.r);
    solver.restart();
    double decrement = 0;
    long steps = Math.min(MOST_CG_STEPS, 3 * pair.r.size() + 10);
    for (int step = 0; step < steps && solver.step(d); step++) {
      decrement += 2 * solver.decrease();
      if (!(solver.decrease() > LEAST_GAIN * diagonalDecrement)) {
        break;
      }
    }
    return decrement;
  }

  /** Returns {@code (gaps + decrement)/|F(x)|}, or the violation if that is more, but at most 1. */
  private double relativeError(double decrement) {
    double error = fenchelYoungGaps + decrement;
    if (nonNegative) {
      // F(x*) ≥ 0, so the error is at most F(x), plus whatever a violation has taken off it.
      double objective = compensatedSum(term -> term.value);
      double costs = compensatedSum(term -> term.isInfeasible ? term.violationCost() : 0);
      error = Math.min(Double.isNaN(error) ? objective : error, objective + costs);
    }
    boolean isFeasibilityProblem =
        pair.terms.stream().allMatch(term -> term.f.has(Trait.INDICATOR) || term.f instanceof Zero);
    double relative = error == 0 || isFeasibilityProblem ? 0 : error / objectiveScale;
    return Math.min(1, Math.max(violation, Double.isNaN(relative) ? 1 : relative));
  }

  private double compensatedSum(ToDoubleFunction<DualPoint> summand) {
    return pair.terms.stream().mapToDouble(summand).sum();
  }
}
