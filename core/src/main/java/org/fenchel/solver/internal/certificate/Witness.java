package org.fenchel.solver.internal.certificate;

import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Term;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Temporary;
import org.fenchel.operator.internal.Operator;

/**
 * One term {@code f(Kx)} at a check, in {@code f64}: its value, and a dual point {@code y} with
 * {@code f*(y)}. Together they give the minorant {@code ⟨y, Kx⟩ − f*(y)}.
 *
 * <p>If {@code y} is a subgradient at some {@code z}, then {@code f*(y) = ⟨y, z⟩ − f(z)}. So a
 * gradient or a prox is enough, and the conjugate need not be known.
 */
final class Witness {
  /** With no dual point to go by, a prox this long finds the function's own minimum. */
  private static final double ENDLESS = 1e30;

  /** A prox this many natural steps long moves a dual point little but into the domain. */
  private static final double LONG = 100;

  final Oracle f;
  final Operator k;
  final Tensor y;
  private final boolean direct;
  private final Temporary image = new Temporary();
  private final Temporary nearby = new Temporary();
  private Tensor u;

  double value;
  double conjugate;
  boolean isInfeasible;

  /**
   * The size of the numbers that the conjugate was computed from, to which its rounding is
   * relative.
   */
  double magnitude;

  Witness(Term term, Site exact) {
    this.f = term.function().placedIn(exact);
    this.k = term.operator().placedIn(exact);
    this.direct = term.isDirect();
    this.y = exact.zeros(k.output());
    this.u = y;
  }

  /** Applies the operator, which every other method then refers to. */
  void moveTo(Tensor x) {
    u = direct ? x : image.like(y);
    if (!direct) {
      k.apply(x, u);
    }
  }

  /** Takes the gradient, or a subgradient, as the dual point. */
  void differentiate() {
    value = f.gradient(u, y);
    conjugate = y.dot(u) - value;
    magnitude = y.norm2() * u.norm2() + Math.abs(value);
  }

  /** Takes a method's dual variable, repaired so that the conjugate is finite there. */
  void adopt(Tensor dual, double factor, double size, Scales scales) {
    y.assign(dual);
    if (factor != 1) {
      y.scale(factor, y);
    }
    evaluate();
    if (f.has(Trait.COERCIVE) && f.has(Trait.CONJUGATE)) {
      y.scale(f.feasibleScale(y), y);
      conjugate = f.conjugateValue(y);
      magnitude = y.norm2() * u.norm2() + Math.abs(conjugate);
    } else {
      pair(LONG * naturalStep(size, scales.gradient()));
    }
    // The function's own offsets round too, even where Kx is 0, and a huge multiplier shows it.
    magnitude += y.norm2() * k.normBound() * scales.reach();
  }

  /**
   * Takes the subgradient that one prox step finds for a direct term from the guess {@code −pull},
   * and returns that step's relative length.
   */
  double oppose(Tensor pull, double step, double size) {
    y.scale(-1, pull);
    evaluate();
    pair(step);
    return residual(size);
  }

  /** Returns how far, relative to its size, {@code Kx} is from where {@code y} is a subgradient. */
  double mismatch(double size, double gradientScale) {
    approach(naturalStep(size, gradientScale));
    return residual(size);
  }

  private void evaluate() {
    value = f.value(u);
    isInfeasible = value == Double.POSITIVE_INFINITY && !f.has(Trait.FINITE);
  }

  /** Returns the step that makes the dual point as long as the primal one. */
  private double naturalStep(double size, double gradientScale) {
    double norm = k.normBound() > 0 ? k.normBound() : 1;
    return step(size * norm, Math.max(y.norm2(), gradientScale / norm));
  }

  static double step(double primalSize, double dualSize) {
    double length = primalSize > 0 ? primalSize : 1;
    return dualSize > length / ENDLESS ? length / dualSize : ENDLESS;
  }

  /** Sets {@code z = prox_tf(u + ty)}. */
  private Tensor approach(double t) {
    Tensor z = nearby.like(y);
    z.combine(1, u, t, y);
    f.prox(t, z, z);
    return z;
  }

  /** Replaces {@code y} by {@code y + (u − z)/t}, which is a subgradient at {@code z}. */
  private void pair(double t) {
    Tensor z = approach(t);
    double length = z.norm2();
    double argument = u.norm2() + t * y.norm2();
    y.addScaledDifference(1 / t, u, z);
    conjugate = y.dot(z) - valueAtProx();
    // The prox rounds at the size of its argument, and passes that on to both z and y.
    magnitude = (argument + length) * (length / t + y.norm2()) + Math.abs(conjugate);
  }

  private double valueAtProx() {
    return f.has(Trait.INDICATOR) ? 0 : f.value(nearby.like(y));
  }

  private double residual(double size) {
    Tensor z = nearby.like(y);
    if (isInfeasible) {
      value = valueAtProx();
    }
    double distance = Math.sqrt(u.squaredDistance(z));
    return distance == 0 ? 0 : distance / Math.max(size * k.normBound(), z.norm2());
  }

  /** Sets {@code out = Kᵀy}, or returns {@code y} itself where that is the same. */
  Tensor pull(Tensor out) {
    if (direct) {
      return y;
    }
    k.applyAdjoint(y, out);
    return out;
  }

  /** Returns a number at least {@code f*(s·y)}, for {@code s ≤ 1} and a non-negative {@code f}. */
  double conjugateScaled(double s) {
    if (s == 1 || !(f.has(Trait.GRADIENT) && f.has(Trait.CONJUGATE) && f.has(Trait.ELEMENTWISE))) {
      // By convexity, since f*(0) ≤ 0.
      return s * conjugate;
    }
    nearby.like(y).scale(s, y);
    return f.conjugateValue(nearby.like(y));
  }

  /** Returns the dual point that would cancel {@code excess}, for an operator with KᵀK = νI. */
  Tensor absorbing(Tensor excess) {
    Tensor corrected = nearby.like(y);
    k.apply(excess, corrected);
    corrected.combine(1, y, -1 / k.isometryConstant(), corrected);
    return corrected;
  }
}
