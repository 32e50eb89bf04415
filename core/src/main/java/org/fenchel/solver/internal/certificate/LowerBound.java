package org.fenchel.solver.internal.certificate;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Term;
import org.fenchel.function.internal.Trait;
import org.fenchel.function.internal.loss.SquaredDistance;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.solver.internal.Model;
import org.jspecify.annotations.Nullable;

/**
 * Makes a lower bound of the terms' minorants. Their sum is {@code ⟨e, x⟩ − Σ fᵢ*(yᵢ)} with the
 * excess {@code e = Σ Kᵢᵀyᵢ}, which is a bound only once {@code e} is dealt with. There are two
 * ways.
 *
 * <ul>
 *   <li>If the smooth terms are strongly convex, the minorant curves up and has a minimum.
 *   <li>An <em>anchor</em>, a term of the variable itself, takes the excess into its own dual
 *       point. If that leaves its conjugate's domain, all dual points are scaled back together.
 * </ul>
 */
final class LowerBound {
  private final List<Witness> witnesses;
  private final List<Witness> anchors = new ArrayList<>();
  private final Scales scales;
  private final double mu;
  private final boolean nonNegative;
  private double best = Double.NEGATIVE_INFINITY;

  LowerBound(Model model, List<Witness> witnesses, Scales scales) {
    this.scales = scales;
    this.witnesses = witnesses;
    this.nonNegative = model.every(Trait.NON_NEGATIVE);
    this.mu = strongConvexity(model);
    for (Witness witness : witnesses) {
      if (isSound(model) && isAnchor(new Term(witness.f, witness.k), nonNegative)) {
        anchors.add(witness);
      }
    }
  }

  /** Returns whether the terms' derivatives can prove anything. */
  static boolean isSound(Model model) {
    return !model.any(Trait.NON_CONVEX) && !model.any(Trait.APPROXIMATE);
  }

  static double strongConvexity(Model model) {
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

  /** Returns the best bound found so far, now that the witnesses are at {@code x}. */
  OptionalDouble improve(Tensor x, Tensor excess) {
    // Outside a term's domain its gradient means nothing.
    if (witnesses.stream().allMatch(witness -> Double.isFinite(witness.conjugate))) {
      offerAll(x, excess);
    }
    return Double.isFinite(best) ? OptionalDouble.of(best) : OptionalDouble.empty();
  }

  private void offerAll(Tensor x, Tensor excess) {
    double length = x.norm2();
    double imbalance = excess.norm2();
    if (mu > 0) {
      double drop = imbalance * imbalance / (2 * mu);
      offer(
          excess.dot(x) - drop - conjugates(null, 1), drop + imbalance * length + magnitudes(null));
    }
    for (Witness anchor : anchors) {
      Tensor y = anchor.absorbing(excess);
      double s = anchor.f.feasibleScale(y);
      y.scale(s, y);
      double own = anchor.f.conjugateValue(y);
      offer(
          0 - own - conjugates(anchor, s),
          Math.abs(own) + s * (magnitudes(anchor) + (imbalance + anchor.y.norm2()) * length));
    }
  }

  private double conjugates(@Nullable Witness except, double s) {
    double sum = 0;
    for (Witness witness : witnesses) {
      sum += witness.equals(except) ? 0 : witness.conjugateScaled(s);
    }
    return sum;
  }

  private double magnitudes(@Nullable Witness except) {
    double sum = 0;
    for (Witness witness : witnesses) {
      sum += witness.equals(except) ? 0 : witness.magnitude;
    }
    return sum;
  }

  private void offer(double computed, double magnitude) {
    double bound = computed - scales.allowance(magnitude, Precision.F64);
    if (Double.isFinite(bound)) {
      best = Math.max(best, nonNegative ? Math.max(bound, 0) : bound);
    }
  }
}
