package org.fenchel.solver.internal.certificate;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Term;
import org.fenchel.function.internal.Trait;
import org.fenchel.function.internal.calculus.Boxed;
import org.fenchel.function.internal.loss.SquaredDistance;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Temporary;
import org.fenchel.linalg.internal.Rounding;
import org.fenchel.solver.internal.CompositeProblem;
import org.jspecify.annotations.Nullable;

/**
 * Makes a lower bound of the terms' minorants. Their sum is {@code ⟨e, x⟩ − Σ fᵢ*(yᵢ)} with the
 * dual residual {@code e = Σ Kᵢᵀyᵢ}, which is a bound only once {@code e} is dealt with. There are
 * two ways.
 *
 * <ul>
 *   <li>If the smooth terms are strongly convex, the minorant curves up and has a minimum.
 *   <li>An <em>anchor</em>, a term of the variable itself, takes the dual residual into its own
 *       dual point. If that leaves its conjugate's domain, all dual points are scaled back
 *       together.
 * </ul>
 */
final class LowerBound {
  /** A set this many times the size of the point is far wider than it. */
  private static final double WIDE = 1000;

  private final List<DualPoint> dualPoints;
  private final List<DualPoint> anchors = new ArrayList<>();
  private final double mu;
  private final boolean nonNegative;
  private final Temporary scratch = new Temporary();
  private double best = Double.NEGATIVE_INFINITY;
  private double bestDual = Double.NEGATIVE_INFINITY;
  private boolean isLoose;

  LowerBound(CompositeProblem model, List<DualPoint> dualPoints) {
    this.dualPoints = dualPoints;
    this.nonNegative = model.every(Trait.NON_NEGATIVE);
    this.mu = strongConvexity(model);
    for (DualPoint dualPoint : dualPoints) {
      if (isSound(model) && isAnchor(new Term(dualPoint.f, dualPoint.k), nonNegative)) {
        anchors.add(dualPoint);
      }
    }
  }

  /** Returns whether the terms' derivatives can prove anything. */
  static boolean isSound(CompositeProblem model) {
    return !model.any(Trait.NON_CONVEX) && !model.any(Trait.APPROXIMATE);
  }

  static double strongConvexity(CompositeProblem model) {
    return isSound(model) ? model.sum(model.where(Term::isSmooth)).strongConvexity() : 0;
  }

  /** A squared distance is left out, since its strong convexity gives the same bound. */
  static boolean isAnchor(Term term, boolean nonNegative) {
    Oracle f = term.function();
    return term.operator().isometryConstant() > 0
        && f.has(Trait.CONJUGATE)
        && !(f instanceof SquaredDistance)
        && (f.has(Trait.SUPERCOERCIVE) || (f.has(Trait.COERCIVE) && nonNegative));
  }

  /** Returns the best bound found so far, now that the dual points are at {@code x}. */
  OptionalDouble improve(Tensor x, Tensor dualResidual) {
    // Outside a term's domain its gradient means nothing.
    if (dualPoints.stream().allMatch(dualPoint -> Double.isFinite(dualPoint.conjugate))) {
      offerAll(x, dualResidual);
    }
    return Double.isFinite(best) ? OptionalDouble.of(best) : OptionalDouble.empty();
  }

  /**
   * Returns whether the bound rests on a set that is far wider than the point. The gap is then the
   * dual residual times that width, and closes long after the point is good.
   */
  boolean isLoose() {
    return isLoose;
  }

  /** Returns the best dual objective so far, before its allowance for rounding. */
  double dualObjective() {
    return bestDual;
  }

  private void offerAll(Tensor x, Tensor dualResidual) {
    isLoose = mu == 0 && !anchors.isEmpty();
    if (mu > 0) {
      double imbalance = dualResidual.norm2();
      for (DualPoint dualPoint : dualPoints) {
        imbalance += dualPoint.dualError;
      }
      double drop = imbalance * imbalance / (2 * mu);
      scratch.like(x).multiply(dualResidual, x);
      double error = Rounding.allowance(drop + scratch.like(x).norm1(), x.size());
      offer(dualResidual.dot(x) - drop - conjugates(null, 1), error + errors(null));
    }
    for (DualPoint anchor : anchors) {
      Tensor y = anchor.absorbing(dualResidual);
      double unboxed = anchor.f instanceof Boxed boxed ? boxed.feasibleScaleWithoutBox(y) : 1;
      offerScaled(anchor, y, anchor.f.feasibleScale(y));
      // Scaling by s loses about the share 1 − s, which only a wide box makes worth while.
      if (nonNegative && unboxed < 1 && unboxed * objective() > best) {
        offerScaled(anchor, anchor.absorbing(dualResidual), unboxed);
      }
    }
  }

  private double objective() {
    return dualPoints.stream().mapToDouble(dualPoint -> dualPoint.value).sum();
  }

  private void offerScaled(DualPoint anchor, Tensor y, double s) {
    y.scale(s, y);
    double own = anchor.f.conjugateValue(y);
    isLoose =
        isLoose
            && (anchor.f.has(Trait.WIDE)
                || (anchor.f.has(Trait.INDICATOR) && own > WIDE * y.norm2() * anchor.operands));
    double error = anchor.allowance(Math.abs(own)) + anchor.absorbedError();
    offer(0 - own - conjugates(anchor, s), error + s * (errors(anchor) + anchor.valueError));
  }

  private double conjugates(@Nullable DualPoint except, double s) {
    double sum = 0;
    for (DualPoint dualPoint : dualPoints) {
      sum += dualPoint.equals(except) ? 0 : dualPoint.conjugateScaled(s);
    }
    return sum;
  }

  private double errors(@Nullable DualPoint except) {
    double sum = 0;
    for (DualPoint dualPoint : dualPoints) {
      sum += dualPoint.equals(except) ? 0 : dualPoint.minorantError;
    }
    return sum;
  }

  private void offer(double computed, double allowance) {
    double bound = computed - allowance;
    if (Double.isFinite(bound)) {
      bestDual = Math.max(bestDual, computed);
      best = Math.max(best, nonNegative ? Math.max(bound, 0) : bound);
    }
  }
}
