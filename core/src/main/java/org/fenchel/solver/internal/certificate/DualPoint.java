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
import org.fenchel.solver.internal.certificate.PrimalDualPair.DualVariable;

/**
 * One term {@code f(Kx)} at a check, in {@code f64}: its value at {@code u = Kx}, a dual point
 * {@code y}, and {@code f*(y)}. They give the affine minorant {@code f(·) ≥ ⟨y, ·⟩ − f*(y)}.
 *
 * <p>If {@code y} is a subgradient at some {@code z}, then {@code f*(y) = ⟨y, z⟩ − f(z)}. So a
 * gradient or a prox is enough, and the conjugate need not be known in closed form.
 *
 * <p>A check calls {@link #moveTo}, and then one of the three methods that start with {@code take}.
 */
final class DualPoint {
  /** A prox with this step in effect minimises the function. It is used where {@code y = 0}. */
  private static final double INFINITE_STEP = 1e30;

  /** A prox of this many balanced steps moves {@code y} into the domain of f*, and little more. */
  private static final double LONG_STEP = 100;

  /** A point within this many units in the last place of a set counts as inside it. */
  private static final double FEASIBLE_ULPS = 16;

  /** About how many times a check reads a term's arrays, for the deadline's count of work. */
  private static final int PASSES = 16;

  final Oracle f;
  final Operator k;
  final Tensor y;

  /** Whether {@code K = I}. */
  final boolean isDirect;

  /** Of the operator as the user gave it, even where that has been joined to {@link #f}. */
  final Lazy<ColumnNorms> columnNorms;

  /** {@code f(u)}. Where {@code u} is infeasible, it is the value at a nearby feasible point. */
  double value;

  /** {@code f*(y)}. */
  double conjugate;

  /** Whether {@code u} is outside the domain of {@code f}. */
  boolean isInfeasible;

  /** The size of {@code u = Kx} before anything cancels, to which its rounding is relative. */
  double uMagnitude;

  /** The rounding allowance of the value, here and at any point nearby. */
  double valueError;

  /** The rounding allowance of the minorant. It is at least the value's. */
  double minorantError;

  /** How far rounding may have moved {@code Kᵀy} from a true subgradient, in norm. */
  double subgradientError;

  private Tensor u;
  private final Temporary kx = new Temporary();

  /** The largest {@code |uⱼ|} of the infeasible points so far. */
  private final Temporary largestU = new Temporary();

  /** One array like {@code y}, which nearly every method overwrites. */
  private final Temporary scratch = new Temporary();

  /** Takes a term as {@code f} and {@code K}, or if it is joined as {@code f∘K} and {@code I}. */
  DualPoint(Term given, boolean joined, Site doubleSite) {
    Term term = joined ? given.joined() : given;
    this.f = term.function().placedIn(doubleSite);
    this.k = term.operator().placedIn(doubleSite);
    this.isDirect = term.isDirect();
    this.columnNorms =
        new Lazy<>(
            () -> ColumnNorms.of(joined ? given.operator().placedIn(doubleSite) : k, doubleSite));
    this.y = doubleSite.zeros(k.output());
    this.u = y;
  }

  /** Sets {@code u = Kx}. It overwrites {@code work}, which is like {@code x}. */
  void moveTo(Tensor x, Tensor work) {
    Deadline.poll(k.entries() + PASSES * y.size());
    u = isDirect ? x : kx.like(y);
    if (!isDirect) {
      k.apply(x, u);
    }
    uMagnitude = isDirect ? x.norm2() : columnNorms.get().weightedNorm(x, work);
  }

  /** Sets {@code y = ∇f(u)}, or a subgradient, and {@code f*(y) = ⟨y, u⟩ − f(u)}. */
  void takeGradient() {
    value = f.gradient(u, y);
    conjugate = y.dot(u) - value;
    valueError = allowance(Math.abs(value) + f.cancellation(u)) + innerProductError(y);
    minorantError = valueError;
    subgradientError = 0;
  }

  /**
   * Sets {@code y} to the method's dual variable, moved into the domain of {@code f*}: by scaling
   * where that is known to work, and otherwise by a prox.
   */
  void takeDualVariable(
      DualVariable dual, double primalScale, ProblemScales scales, double methodEpsilon) {
    y.assign(dual.y());
    if (dual.factor() != 1) {
      y.scale(dual.factor(), y);
    }
    evaluate();
    double supportMagnitude = f.has(Trait.INDICATOR) ? checkMembership(methodEpsilon) : 0;
    if (f.has(Trait.COERCIVE) && f.has(Trait.CONJUGATE)) {
      y.scale(f.feasibleScale(y), y);
      conjugate = f.conjugateValue(y);
      minorantError = allowance(Math.abs(conjugate) + supportMagnitude);
      subgradientError = 0;
    } else {
      moveToSubgradient(LONG_STEP * balancedStepAt(primalScale, scales.gradient()));
    }
    addValueError();
    // Offsets inside f round at their own size even where Kx = 0, and a huge y magnifies that.
    double offsets = Math.max(0, k.normBound() * scales.length() - uMagnitude);
    minorantError += Rounding.allowance(y.norm2() * offsets, 0);
  }

  /**
   * For a direct term, sets {@code y} to the subgradient at {@code z = prox_tf(x − t·r)}, which is
   * {@code −r} if {@code x} is optimal.
   *
   * @return {@code ‖x − z‖}, relative to the size of the two
   */
  double takeSubgradientOpposite(Tensor r, double t, double primalScale) {
    y.scale(-1, r);
    evaluate();
    double residual = relative(moveToSubgradient(t), primalScale);
    addValueError();
    return residual;
  }

  /**
   * With {@code v = u + ty} and {@code z = prox_tf(v)}, replaces {@code y} by {@code (v − z)/t ∈
   * ∂f(z)}, and sets {@code f*(y) = ⟨y, z⟩ − f(z)}. A subgradient at {@code u} is left as it is.
   */
  private ProxStep moveToSubgradient(double t) {
    Tensor z = scratch.like(y);
    y.combine(1, u, t, y);
    f.prox(t, y, z);
    double vNorm = y.norm2();
    y.combine(1, y, -1, z);
    y.scale(1 / t, y);
    double fz = valueInDomain(z);
    value = isInfeasible ? fz : value;
    conjugate = y.dot(z) - fz;

    // The prox rounds at the size of v, and passes that on to both z and y. There are two
    // exceptions: clamping is exact, and an element-wise f is evaluated at the very z it returned.
    ProxStep step = stepTo(z);
    boolean elementwise = f.has(Trait.ELEMENTWISE);
    double yMagnitude = elementwise && f.has(Trait.INDICATOR) ? 0 : (vNorm + step.zNorm) / t;
    double ofInnerProduct = elementwise ? absoluteDot(y, z) : (vNorm + step.zNorm) * y.norm2();
    subgradientError = Rounding.allowance(yMagnitude * k.normBound(), 0);
    minorantError = allowance(Math.abs(fz) + yMagnitude * step.length + ofInnerProduct);
    return step;
  }

  private void evaluate() {
    value = f.value(u);
    isInfeasible = value == Double.POSITIVE_INFINITY && !f.has(Trait.FINITE);
  }

  private double valueInDomain(Tensor z) {
    return f.has(Trait.INDICATOR) ? 0 : f.value(z);
  }

  /**
   * Decides whether {@code u} is in the set, more strictly than the indicator does: its slack is
   * relative to the point, so on a large offset it would hide a real violation.
   *
   * @return {@code Σ|yⱼzⱼ|} for the projection {@code z}, the size at which {@code f*(y)} rounds
   */
  private double checkMembership(double methodEpsilon) {
    Tensor z = scratch.like(y);
    f.prox(1, u, z);
    isInfeasible |= Math.sqrt(u.squaredDistance(z)) > FEASIBLE_ULPS * methodEpsilon * uMagnitude;
    return absoluteDot(y, z);
  }

  /** Returns {@code Kᵀy}, in {@code out} unless it is {@code y} itself. */
  Tensor kTy(Tensor out) {
    if (isDirect) {
      return y;
    }
    k.applyAdjoint(y, out);
    return out;
  }

  /** Returns {@code y − Kr/ν} for {@code KᵀK = νI}, in the scratch array. */
  Tensor absorb(Tensor r) {
    Tensor yHat = scratch.like(y);
    k.apply(r, yHat);
    yHat.combine(1, y, -1 / k.isometryConstant(), yHat);
    return yHat;
  }

  /** Returns {@code f*(s·y)} or more. If {@code s < 1}, {@code f} must be non-negative. */
  double conjugateAtScaled(double s) {
    if (s == 1 || !(f.has(Trait.GRADIENT) && f.has(Trait.CONJUGATE) && f.has(Trait.ELEMENTWISE))) {
      // f*(s·y) ≤ s·f*(y) + (1 − s)·f*(0) by convexity, and f*(0) = −inf f ≤ 0.
      return s * conjugate;
    }
    Tensor sy = scratch.like(y);
    sy.scale(s, y);
    return f.conjugateValue(sy);
  }

  // Residuals

  /**
   * Returns the relative size of {@code u − prox_tf(u + ty)}, which is 0 if and only if {@code y ∈
   * ∂f(u)}. At an infeasible {@code u} it also takes the value at that prox.
   */
  double primalResidual(double primalScale, double gradientScale) {
    Tensor z = scratch.like(y);
    double t = balancedStepAt(primalScale, gradientScale);
    z.combine(1, u, t, y);
    f.prox(t, z, z);
    if (isInfeasible) {
      value = valueInDomain(z);
      // largest = max(largest, u, −u)
      Tensor largest = largestU.like(y);
      Elementwise.maximum(largest, u, largest);
      largest.scale(-1, largest);
      Elementwise.minimum(largest, u, largest);
      largest.scale(-1, largest);
    }
    return relative(stepTo(z), primalScale);
  }

  /** Returns {@code f(u) + f*(y) − ⟨y, u⟩}, which is 0 if and only if {@code y ∈ ∂f(u)}. */
  double fenchelYoungGap() {
    return value + conjugate - y.dot(u);
  }

  /**
   * Returns {@code Σ|yⱼ||uⱼ − zⱼ|} for the projection {@code z} onto the domain. To first order,
   * the violation lowers the objective by at most this.
   */
  double violationCost() {
    return absoluteDot(y, violation());
  }

  /**
   * Returns the root mean square of {@code |uⱼ − zⱼ|/max|uⱼ|}, with the maximum over the checks so
   * far. Each element has its own scale, so a large one does not hide the violation of a small one.
   */
  double relativeViolation() {
    Tensor ratios = violation();
    Tensor largest = largestU.like(y);
    // Times a tolerance, this least scale is about the rounding of the largest element.
    double least = uMagnitude * Math.sqrt(Rounding.EPSILON);
    ProximalMaps.clamp(largest, least + Double.MIN_NORMAL, Double.POSITIVE_INFINITY, largest);
    ratios.divide(ratios, largest);
    return ratios.norm2() / Math.sqrt((double) y.size());
  }

  /** Returns {@code u − z} for the projection onto the domain, a prox with a vanishing step. */
  private Tensor violation() {
    Tensor z = scratch.like(y);
    f.prox(Rounding.EPSILON * Rounding.EPSILON, u, z);
    z.combine(1, u, -1, z);
    return z;
  }

  /** The norms {@code ‖u − z‖} and {@code ‖z‖}, for the result {@code z} of a prox. */
  private record ProxStep(double length, double zNorm) {}

  private ProxStep stepTo(Tensor z) {
    return new ProxStep(Math.sqrt(u.squaredDistance(z)), z.norm2());
  }

  private double relative(ProxStep step, double primalScale) {
    return step.length == 0 ? 0 : step.length / Math.max(primalScale * k.normBound(), step.zNorm);
  }

  /** Returns the step {@code t} at which {@code ty} is about as long as {@code u}. */
  private double balancedStepAt(double primalScale, double gradientScale) {
    double norm = k.normBound() > 0 ? k.normBound() : 1;
    return balancedStep(primalScale * norm, Math.max(y.norm2(), gradientScale / norm));
  }

  /** Returns {@code primalSize/dualSize}, kept positive and finite. */
  static double balancedStep(double primalSize, double dualSize) {
    double length = primalSize > 0 ? primalSize : 1;
    return dualSize > length / INFINITE_STEP ? length / dualSize : INFINITE_STEP;
  }

  // Curvature, for the ResidualMetric

  /** Fixes the Hessian {@code H} of {@link #applyNormal} at {@code u}. */
  void prepareHessian() {
    f.hessianAt(u);
  }

  /** Sets {@code out = KᵀHKv}, or {@code KᵀKv}. It overwrites {@code work}, which is like y. */
  void applyNormal(Tensor v, boolean withHessian, Tensor work, Tensor out) {
    Deadline.poll(2 * k.entries() + f.entries() + y.size());
    Tensor kv = scratch.like(y);
    k.apply(v, kv);
    if (withHessian) {
      f.hessianTimes(kv, work);
    }
    k.applyAdjoint(withHessian ? work : kv, out);
  }

  // Rounding

  /** Returns the allowance for a sum over the elements, whose absolute values add up to this. */
  double allowance(double magnitude) {
    return Rounding.allowance(magnitude, y.size());
  }

  /**
   * Returns the allowance of {@code ⟨slope, Kx⟩}, for the rounding of {@code Kx} and of the sum. It
   * is also how far that rounding may move a function with this slope. The slope may be the scratch
   * array.
   */
  double innerProductError(Tensor slope) {
    double ofKx = isDirect ? 0 : Rounding.allowance(slope.norm2() * uMagnitude, 0);
    return ofKx + allowance(absoluteDot(slope, u));
  }

  /**
   * Sets the value's allowance where {@code y} is not the gradient, and adds it to the minorant's.
   */
  private void addValueError() {
    double ofU = innerProductError(y);
    if (f.has(Trait.FINITE) && f.has(Trait.SUBGRADIENT) && fenchelYoungGap() > value / 2) {
      // y is far from a subgradient at u, as at an exact fit, and may understate the slope there.
      Tensor subgradient = scratch.like(y);
      f.gradient(u, subgradient);
      ofU = Math.max(ofU, innerProductError(subgradient));
    }
    valueError = allowance((isInfeasible ? 0 : Math.abs(value)) + f.cancellation(u)) + ofU;
    minorantError += valueError;
  }

  /** Returns {@code Σ|aⱼbⱼ|}. Either may be the scratch array. */
  private double absoluteDot(Tensor a, Tensor b) {
    Tensor products = scratch.like(y);
    products.multiply(a, b);
    return products.norm1();
  }
}
