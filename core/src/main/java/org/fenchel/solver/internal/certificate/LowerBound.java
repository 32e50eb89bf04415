package org.fenchel.solver.internal.certificate;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Term;
import org.fenchel.function.internal.Trait;
import org.fenchel.function.internal.loss.ImageFit;
import org.fenchel.function.internal.loss.SquaredDistance;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Temporary;
import org.fenchel.linalg.internal.Rounding;
import org.fenchel.solver.internal.CompositeProblem;

/**
 * A lower bound on the optimum by weak duality. The Fenchel-Young inequality {@code fᵢ(Kᵢz) ≥ ⟨yᵢ,
 * Kᵢz⟩ − fᵢ*(yᵢ)}, summed over the terms, gives for every {@code z}
 *
 * <pre>
 * F(z) ≥ ⟨r, z⟩ − Σ fᵢ*(yᵢ),   r = Σ Kᵢᵀyᵢ.
 * </pre>
 *
 * <p>If {@code r = 0}, the dual objective {@code −Σ fᵢ*(yᵢ)} is the bound. An iterate's dual point
 * is slightly infeasible, {@code r ≠ 0}, and needs one of two corrections: {@link
 * #byStrongConvexity} or {@link #byAbsorbingResidual}. Each check tries all that apply, and the
 * best bound of the solve so far is kept.
 */
final class LowerBound {
  /** A set that reaches this many times as far as the point makes a loose bound. */
  private static final double WIDE_SET_RATIO = 1000;

  private final PrimalDualPair pair;
  private final List<DualPoint> absorbingTerms = new ArrayList<>();
  private final double mu;
  private final boolean nonNegative;
  private final Temporary scratch = new Temporary();
  private double bestBound = Double.NEGATIVE_INFINITY;
  private double bestDualObjective = Double.NEGATIVE_INFINITY;
  private boolean isLoose;

  /** Takes {@code mu} as {@link #strongConvexity} gives it. */
  LowerBound(CompositeProblem problem, PrimalDualPair pair, double mu) {
    this.pair = pair;
    this.mu = mu;
    this.nonNegative = problem.every(Trait.NON_NEGATIVE);
    for (DualPoint term : pair.terms) {
      if (hasExactSubgradients(problem)
          && canAbsorbResidual(new Term(term.f, term.k), nonNegative)) {
        absorbingTerms.add(term);
      }
    }
  }

  /** Without convexity, or with a gradient by differences, a tangent need not be a minorant. */
  private static boolean hasExactSubgradients(CompositeProblem problem) {
    return !problem.any(Trait.NON_CONVEX) && !problem.any(Trait.APPROXIMATE);
  }

  /** Returns the modulus {@code μ} of the sum of the smooth terms, or 0 if it can prove nothing. */
  static double strongConvexity(CompositeProblem problem) {
    return hasExactSubgradients(problem)
        ? problem.sum(problem.where(Term::isSmooth)).strongConvexity()
        : 0;
  }

  /**
   * Returns whether {@link #byAbsorbingResidual} can use a term. That takes {@code KᵀK = νI} and a
   * known conjugate, which is finite everywhere, or else finite near 0 in a problem whose terms are
   * all non-negative. A squared distance is left out, since its strong convexity gives the same
   * bound.
   */
  static boolean canAbsorbResidual(Term term, boolean nonNegative) {
    Oracle f = term.function();
    return term.operator().isometryConstant() > 0
        && f.has(Trait.CONJUGATE)
        && !(f instanceof SquaredDistance)
        && (f.has(Trait.SUPERCOERCIVE) || (f.has(Trait.COERCIVE) && nonNegative));
  }

  /** Tries the pair, which is now at {@code x}, and returns the best bound so far. */
  OptionalDouble update(Tensor x) {
    // Outside a smooth term's domain there is no gradient, and so no dual point.
    if (pair.terms.stream().allMatch(term -> Double.isFinite(term.conjugate))) {
      // This stays true only if every bound below rests on a wide set.
      isLoose = mu == 0 && !absorbingTerms.isEmpty();
      if (mu > 0) {
        byStrongConvexity(x);
      }
      for (DualPoint term : absorbingTerms) {
        byAbsorbingResidual(term);
      }
    }
    return Double.isFinite(bestBound) ? OptionalDouble.of(bestBound) : OptionalDouble.empty();
  }

  /**
   * Returns whether the bound rests on a set that is far wider than the point. The gap is then
   * about {@code ‖r‖} times that width, and closes long after the point is good.
   */
  boolean isLoose() {
    return isLoose;
  }

  /** Returns the best dual objective so far, before its allowance for rounding. */
  double dualObjective() {
    return bestDualObjective;
  }

  /**
   * The smooth terms' dual points are their gradients at {@code x}, so strong convexity adds {@code
   * μ‖z − x‖²/2} to the minorant. Its minimum, at {@code z = x − r/μ}, is
   *
   * <pre>
   * ⟨r, x⟩ − ‖r‖²/2μ − Σ fᵢ*(yᵢ).
   * </pre>
   */
  private void byStrongConvexity(Tensor x) {
    double residualNorm = pair.r.norm2();
    for (DualPoint term : pair.terms) {
      residualNorm += term.subgradientError;
    }
    double correction = residualNorm * residualNorm / (2 * mu);
    double dualObjective = pair.r.dot(x) - correction - pair.sum(term -> term.conjugate);

    Tensor products = scratch.like(x);
    products.multiply(pair.r, x);
    double allowance =
        Rounding.allowance(correction + products.norm1(), x.size())
            + pair.sum(term -> term.minorantError);
    keepIfBetter(dualObjective, allowance);
  }

  /**
   * If term {@code a} has {@code KₐᵀKₐ = νI}, replacing {@code yₐ} by {@code ŷ = yₐ − Kₐr/ν} makes
   * the dual residual 0. Should {@code ŷ} leave the domain of {@code fₐ*}, all dual points are
   * scaled by one factor {@code s < 1} that brings it back, and the residual stays 0.
   */
  private void byAbsorbingResidual(DualPoint a) {
    Tensor yHat = a.absorb(pair.r);
    double sWithoutBox = a.f instanceof ImageFit fit ? fit.feasibleScaleWithoutBox(yHat) : 1;
    atScaledDualPoint(a, yHat, a.f.feasibleScale(yHat));
    // A box makes fₐ* finite everywhere, at a cost in proportion to its width. Scaling as if there
    // were no box costs about (1 − s)·F(x) instead, so it is tried where that could be less.
    if (nonNegative && sWithoutBox < 1 && sWithoutBox * pair.objective() > bestBound) {
      atScaledDualPoint(a, a.absorb(pair.r), sWithoutBox);
    }
  }

  /** Tries the dual objective {@code −fₐ*(s·ŷ) − Σᵢ≠ₐ fᵢ*(s·yᵢ)}. It overwrites {@code ŷ}. */
  private void atScaledDualPoint(DualPoint a, Tensor yHat, double s) {
    yHat.scale(s, yHat);
    double conjugate = a.f.conjugateValue(yHat);
    isLoose = isLoose && isWideSet(a, yHat, conjugate);
    double ownError = a.allowance(Math.abs(conjugate)) + a.innerProductError(yHat);

    double otherConjugates = pair.sum(term -> term.equals(a) ? 0 : term.conjugateAtScaled(s));
    double otherErrors = pair.sum(term -> term.equals(a) ? 0 : term.minorantError);
    // Starting from 0 keeps a bound of zero from being −0.
    keepIfBetter(0 - conjugate - otherConjugates, ownError + s * (otherErrors + a.valueError));
  }

  /** A set's conjugate is its support function, so {@code f*(y)/‖y‖} is its extent along y. */
  private static boolean isWideSet(DualPoint a, Tensor y, double conjugate) {
    return a.f.has(Trait.WIDE)
        || (a.f.has(Trait.INDICATOR) && conjugate > WIDE_SET_RATIO * y.norm2() * a.uMagnitude);
  }

  private void keepIfBetter(double dualObjective, double allowance) {
    double bound = dualObjective - allowance;
    if (Double.isFinite(bound)) {
      bestDualObjective = Math.max(bestDualObjective, dualObjective);
      bestBound = Math.max(bestBound, nonNegative ? Math.max(bound, 0) : bound);
    }
  }
}
