package org.fenchel.solver.internal.certificate;

import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Term;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Elementwise;
import org.fenchel.kernel.internal.Lazy;
import org.fenchel.kernel.internal.ProximalMaps;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Temporary;
import org.fenchel.linalg.internal.Rounding;
import org.fenchel.operator.internal.ColumnNorms;
import org.fenchel.operator.internal.Operator;

/**
 * One term {@code f(Kx)} at a check, in {@code f64}: its value, and a dual point {@code y} with
 * {@code f*(y)}. Together they give the minorant {@code ⟨y, Kx⟩ − f*(y)}.
 *
 * <p>If {@code y} is a subgradient at some {@code z}, then {@code f*(y) = ⟨y, z⟩ − f(z)}. So a
 * gradient or a prox is enough, and the conjugate need not be known.
 */
final class DualPoint {
  /** With no dual point to go by, a prox this long finds the function's own minimum. */
  private static final double ENDLESS = 1e30;

  /** A prox this many natural steps long moves a dual point little but into the domain. */
  private static final double LONG = 100;

  /** A point this many units in the last place from a set is inside it but for rounding. */
  private static final double ROUNDED_INSIDE = 16;

  /** About so many times a check reads a term's arrays. */
  private static final int PASSES = 16;

  final Oracle f;
  final Operator k;
  final Tensor y;
  final boolean direct;

  /** Of the operator as the user gave it, even where that has moved into {@link #f}. */
  final Lazy<ColumnNorms> columns;

  private final Temporary image = new Temporary();
  private final Temporary nearby = new Temporary();
  private final Temporary largest = new Temporary();
  private Tensor u;

  /** The size of {@code u = Kx} before anything cancels, at which it rounds. */
  double operands;

  double value;
  double conjugate;
  boolean isInfeasible;

  /** The rounding allowance of the value, as far as any point near this one has it too. */
  double valueError;

  /** The rounding allowance of the minorant. It is at least the value's. */
  double minorantError;

  /** How far rounding may have moved {@code Kᵀy} from a true subgradient. */
  double dualError;

  /** Takes a term, with its operator apart or joined to its function. */
  DualPoint(Term given, boolean joined, Site exact) {
    Term term = joined ? given.joined() : given;
    this.f = term.function().placedIn(exact);
    this.k = term.operator().placedIn(exact);
    this.direct = term.isDirect();
    this.columns =
        new Lazy<>(() -> ColumnNorms.of(joined ? given.operator().placedIn(exact) : k, exact));
    this.y = exact.zeros(k.output());
    this.u = y;
  }

  /** Applies the operator, which every other method then refers to. */
  void moveTo(Tensor point, Tensor scratch) {
    Deadline.poll(k.entries() + PASSES * y.size());
    u = direct ? point : image.like(y);
    if (!direct) {
      k.apply(point, u);
    }
    operands = direct ? point.norm2() : columns.get().weightedNorm(point, scratch);
  }

  /** Takes the gradient, or a subgradient, as the dual point. */
  void differentiate() {
    value = f.gradient(u, y);
    conjugate = y.dot(u) - value;
    valueError = allowance(Math.abs(value) + f.cancellation(u)) + perturbation(y);
    minorantError = valueError;
    dualError = 0;
  }

  /** Returns the allowance for a sum over the elements. */
  double allowance(double magnitude) {
    return Rounding.allowance(magnitude, y.size());
  }

  /**
   * Returns how far the rounding of {@code u} and of {@code ⟨slope, u⟩} may move a function with
   * this slope. It overwrites the nearby point, which may be the slope.
   */
  private double perturbation(Tensor slope) {
    double ofProduct = direct ? 0 : Rounding.allowance(slope.norm2() * operands, 0);
    return ofProduct + allowance(products(slope, u));
  }

  /** Returns {@code Σ|aᵢbᵢ|}. It overwrites the nearby point, which may be one of the two. */
  private double products(Tensor a, Tensor b) {
    nearby.like(y).multiply(a, b);
    return nearby.like(y).norm1();
  }

  /**
   * Takes a method's dual variable, repaired so that the conjugate is finite there.
   *
   * @param epsilon of the precision that the method works in
   */
  void adopt(Tensor dual, double factor, double size, ProblemScales scales, double epsilon) {
    y.assign(dual);
    if (factor != 1) {
      y.scale(factor, y);
    }
    evaluate();
    double nearest = f.has(Trait.INDICATOR) ? project(epsilon) : 0;
    if (f.has(Trait.COERCIVE) && f.has(Trait.CONJUGATE)) {
      y.scale(f.feasibleScale(y), y);
      conjugate = f.conjugateValue(y);
      minorantError = allowance(Math.abs(conjugate) + nearest);
      dualError = 0;
    } else {
      pair(LONG * naturalStep(size, scales.gradient()));
    }
    measureRounding();
    // The function's own offsets round too, even where Kx is 0, and a huge multiplier shows it.
    double offsets = Math.max(0, k.normBound() * scales.reach() - operands);
    minorantError += Rounding.allowance(y.norm2() * offsets, 0);
  }

  /**
   * Decides whether {@code u} is in a set, more strictly than the set does: its slack is relative
   * to the point, so on a large offset it would hide a real violation. Returns {@code Σ|yᵢzᵢ|} for
   * the projection {@code z}.
   */
  private double project(double epsilon) {
    Tensor z = nearby.like(y);
    f.prox(1, u, z);
    isInfeasible |= Math.sqrt(u.squaredDistance(z)) > ROUNDED_INSIDE * epsilon * operands;
    return products(y, z);
  }

  private void measureRounding() {
    double moved = perturbation(y);
    if (f.has(Trait.FINITE) && f.has(Trait.SUBGRADIENT) && fenchelYoungGap() > value / 2) {
      // The dual point does not show how steep the function is here, as at an exact fit.
      f.gradient(u, nearby.like(y));
      moved = Math.max(moved, perturbation(nearby.like(y)));
    }
    valueError = allowance((isInfeasible ? 0 : Math.abs(value)) + f.cancellation(u)) + moved;
    minorantError += valueError;
  }

  /**
   * Takes the subgradient that one prox step finds for a direct term from the guess {@code −kTy},
   * and returns that step's relative length.
   */
  double cancelResidual(Tensor kTy, double step, double size) {
    y.scale(-1, kTy);
    evaluate();
    double residual = relative(pair(step), size);
    measureRounding();
    return residual;
  }

  /** Returns how far, relative to its size, {@code Kx} is from where {@code y} is a subgradient. */
  double mismatch(double size, double gradientScale) {
    Tensor z = nearby.like(y);
    double t = naturalStep(size, gradientScale);
    z.combine(1, u, t, y);
    f.prox(t, z, z);
    if (isInfeasible) {
      value = valueAt(z);
      Tensor sizes = largest.like(y);
      Elementwise.maximum(sizes, u, sizes);
      sizes.scale(-1, sizes);
      Elementwise.minimum(sizes, u, sizes);
      sizes.scale(-1, sizes);
    }
    return relative(new Distance(Math.sqrt(u.squaredDistance(z)), z.norm2()), size);
  }

  /**
   * Returns {@code f(u) + f*(y) − ⟨y, u⟩}, which is 0 if {@code y} is a subgradient at {@code u}.
   */
  double fenchelYoungGap() {
    return value + conjugate - y.dot(u);
  }

  /**
   * Returns {@code Σ|yᵢ||uᵢ − zᵢ|} for the projection {@code z} onto the domain: by how much the
   * violation may lower the objective.
   */
  double violationCost() {
    Tensor move = violation();
    return products(y, move);
  }

  /**
   * Returns the root mean square of the violations, each relative to the largest that its element
   * has been. So a large variable does not hide the violation of a small one.
   */
  double violationByElement() {
    Tensor shares = violation();
    Tensor sizes = largest.like(y);
    // Times a tolerance, this is about the rounding of the largest element.
    double rounding = operands * Math.sqrt(Rounding.EPSILON);
    ProximalMaps.clamp(sizes, rounding + Double.MIN_NORMAL, Double.POSITIVE_INFINITY, sizes);
    shares.divide(shares, sizes);
    return shares.norm2() / Math.sqrt((double) y.size());
  }

  private Tensor violation() {
    Tensor z = nearby.like(y);
    f.prox(Rounding.EPSILON * Rounding.EPSILON, u, z);
    z.combine(1, u, -1, z);
    return z;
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

  /** From {@code u} to a point, and that point's norm. */
  private record Distance(double length, double norm) {}

  /**
   * Replaces {@code y} by {@code (v − z)/t}, the subgradient at {@code z = prox_tf(v = u + ty)}.
   */
  private Distance pair(double t) {
    Tensor z = nearby.like(y);
    y.combine(1, u, t, y);
    f.prox(t, y, z);
    double argument = y.norm2();
    y.combine(1, y, -1, z);
    y.scale(1 / t, y);
    double atProx = valueAt(z);
    value = isInfeasible ? atProx : value;
    conjugate = y.dot(z) - atProx;
    Distance distance = new Distance(Math.sqrt(u.squaredDistance(z)), z.norm2());
    // The prox rounds at the size of its argument, and passes that on to both z and y. Clamping
    // does not round, and any function of single elements is evaluated at the z that it gave.
    boolean elementwise = f.has(Trait.ELEMENTWISE);
    double error = elementwise && f.has(Trait.INDICATOR) ? 0 : (argument + distance.norm) / t;
    dualError = Rounding.allowance(error * k.normBound(), 0);
    minorantError =
        allowance(
            Math.abs(atProx)
                + error * distance.length
                + (elementwise ? products(y, z) : (argument + distance.norm) * y.norm2()));
    return distance;
  }

  private double valueAt(Tensor proximal) {
    return f.has(Trait.INDICATOR) ? 0 : f.value(proximal);
  }

  private double relative(Distance distance, double size) {
    return distance.length == 0
        ? 0
        : distance.length / Math.max(size * k.normBound(), distance.norm);
  }

  /** Makes {@link #f}'s products with its Hessian those at the current point. */
  void prepareHessian() {
    f.hessianAt(u);
  }

  /** Sets {@code out = Kᵀy}, or returns {@code y} itself where that is the same. */
  Tensor kTy(Tensor out) {
    if (direct) {
      return y;
    }
    k.applyAdjoint(y, out);
    return out;
  }

  /** Sets {@code out = KᵀKv}, or with the Hessian of {@link #f} between the two. */
  void normal(Tensor v, boolean hessian, Tensor between, Tensor out) {
    Deadline.poll(2 * k.entries() + f.entries() + y.size());
    k.apply(v, nearby.like(y));
    if (hessian) {
      f.hessianTimes(nearby.like(y), between);
    }
    k.applyAdjoint(hessian ? between : nearby.like(y), out);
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

  /**
   * Returns the dual point that would cancel {@code dual residual}, for an operator with KᵀK = νI.
   */
  Tensor absorbing(Tensor dualResidual) {
    Tensor corrected = nearby.like(y);
    k.apply(dualResidual, corrected);
    corrected.combine(1, y, -1 / k.isometryConstant(), corrected);
    return corrected;
  }

  /**
   * Returns the rounding allowance of {@code ⟨y, u⟩} for the point that {@link #absorbing} gave.
   */
  double absorbedError() {
    return perturbation(nearby.like(y));
  }
}
