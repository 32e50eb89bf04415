package org.fenchel.solver.internal.certificate;

import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Term;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Lazy;
import org.fenchel.kernel.internal.Site;
import org.fenchel.solver.internal.CompositeProblem;

/**
 * The denominators of the relative residuals: a typical size of {@code x}, and one of the gradients
 * {@code Kᵢᵀyᵢ}. They follow the iterates, where the {@link ProblemScales} are fixed. The lower
 * bound is valid whatever they are.
 */
final class IterateScales {
  /** A norm that tends to zero is no scale, so it is kept above this fraction of its maximum. */
  private static final double LEAST_FRACTION = 1e-6;

  /**
   * The multipliers of constraints can be huge and cancel each other, so they count for at most
   * this many times the objective's gradients.
   */
  private static final double MOST_MULTIPLIER_RATIO = 1e4;

  private final ProblemScales fixed;
  private final Lazy<Boolean> isOriginOutsideDomain;
  private double largestPrimal;
  private double largestDual;
  private double firstValue = Double.NaN;

  IterateScales(CompositeProblem problem, Site doubleSite, ProblemScales fixed) {
    this.fixed = fixed;
    this.isOriginOutsideDomain =
        new Lazy<>(() -> !problem.where(term -> excludesOrigin(term, doubleSite)).isEmpty());
  }

  /** Returns whether a differentiable term, such as a barrier, is infinite at the origin. */
  private static boolean excludesOrigin(Term term, Site site) {
    Oracle f = term.function();
    return f.has(Trait.GRADIENT)
        && (f.has(Trait.ON_HOST) || !f.has(Trait.FINITE))
        && !Double.isFinite(f.placedIn(site).value(site.zeros(term.operator().output())));
  }

  /** Returns the scale of a point with this norm. */
  double primal(double norm) {
    // A start far from the data must not set the scale for the rest of the solve.
    largestPrimal = Math.max(largestPrimal, Math.min(norm, fixed.lengthOrOne()));
    return Math.max(norm, LEAST_FRACTION * largestPrimal);
  }

  /** Returns the scale of the gradient of a smooth objective, which has this value at {@code x}. */
  double dual(double gradientNorm, Tensor x, double value) {
    return cappedNearBarrier(uncappedDual(0, gradientNorm), x, value);
  }

  /** Returns the scale of the dual residual, for a pair that does not have its prox term yet. */
  double dual(PrimalDualPair pair, Tensor x) {
    DualPoint g = pair.proxTerm();
    double values =
        pair.sum(term -> term.equals(g) || term.isInfeasible ? 0 : Math.abs(term.value));
    return cappedNearBarrier(uncappedDual(largestDualVariable(pair), pair.r.norm2()), x, values);
  }

  /**
   * Returns the largest {@code ‖Kᵢ‖‖yᵢ‖} of the method's dual variables. It is not {@code ‖Kᵢᵀyᵢ‖},
   * which vanishes at the optimum if there is only one term.
   */
  private double largestDualVariable(PrimalDualPair pair) {
    double ofPenalties = 0;
    double ofConstraints = 0;
    for (DualPoint term : pair.attachedTerms()) {
      double size = term.y.norm2() * term.k.normBound();
      if (term.f.has(Trait.INDICATOR)) {
        ofConstraints = Math.max(ofConstraints, size);
      } else {
        ofPenalties = Math.max(ofPenalties, size);
      }
    }
    double ofObjective = Math.max(ofPenalties, fixed.gradient());
    double cap = ofObjective > 0 ? MOST_MULTIPLIER_RATIO * ofObjective : Double.POSITIVE_INFINITY;
    return Math.max(ofPenalties, Math.min(ofConstraints, cap));
  }

  /**
   * Returns the larger of the dual variables' size and the gradient at the origin. Without such a
   * gradient, the largest size seen so far takes its place.
   */
  private double uncappedDual(double dualVariables, double residualNorm) {
    largestDual = Math.max(largestDual, Math.max(dualVariables, residualNorm));
    if (fixed.gradient() > 0) {
      return Math.max(dualVariables, fixed.gradient());
    }
    return Math.max(dualVariables, dualVariables > 0 ? LEAST_FRACTION * largestDual : largestDual);
  }

  /**
   * Near the boundary of a barrier's domain the gradient is huge, and would make any later residual
   * look small. So if the origin is outside the domain, the scale is at most {@code max(1, |F(x₀)|,
   * |F(x)|)/‖x‖}.
   */
  private double cappedNearBarrier(double scale, Tensor x, double value) {
    if (!isOriginOutsideDomain.get()) {
      return scale;
    }
    firstValue = Double.isFinite(firstValue) ? firstValue : Math.abs(value);
    return Math.min(scale, Math.max(1, Math.max(firstValue, Math.abs(value))) / x.norm2());
  }
}
