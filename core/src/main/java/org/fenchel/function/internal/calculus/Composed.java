package org.fenchel.function.internal.calculus;

import static org.fenchel.function.internal.Trait.COERCIVE;
import static org.fenchel.function.internal.Trait.CONJUGATE;
import static org.fenchel.function.internal.Trait.ELEMENTWISE;
import static org.fenchel.function.internal.Trait.FINITE;
import static org.fenchel.function.internal.Trait.GRADIENT;
import static org.fenchel.function.internal.Trait.HOMOGENEOUS;
import static org.fenchel.function.internal.Trait.INDICATOR;
import static org.fenchel.function.internal.Trait.NON_NEGATIVE;
import static org.fenchel.function.internal.Trait.PROX;
import static org.fenchel.function.internal.Trait.QUADRATIC;
import static org.fenchel.function.internal.Trait.SUBGRADIENT;
import static org.fenchel.function.internal.Trait.SUPERCOERCIVE;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.fenchel.function.internal.HessianMatrix;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Term;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.RowScaling;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.kernel.internal.Temporary;
import org.fenchel.operator.internal.Chain;
import org.fenchel.operator.internal.Operator;
import org.fenchel.operator.internal.OperatorHandle;
import org.jspecify.annotations.Nullable;

/** {@code x ↦ f(Kx)}. It has a prox and a conjugate if {@code KKᵀ = νI}. */
public class Composed extends Oracle {
  private final Oracle f;
  private final Operator k;
  private final Space range;
  private final double nu;
  private final boolean square;
  private final Temporary image = new Temporary();
  private final Temporary dual = new Temporary();
  private final Temporary preimage = new Temporary();
  private @Nullable RowScaling scaling;

  public Composed(Oracle f, Operator k) {
    this(f + " of an operator", traits(f, k), f, k);
  }

  protected Composed(String name, Set<Trait> traits, Oracle f, Operator k) {
    super(name, traits);
    this.f = f;
    this.k = k;
    this.range = k.output();
    this.nu = k.frameConstant();
    this.square = k.input().size() == range.size();
  }

  private static Set<Trait> traits(Oracle f, Operator k) {
    List<Oracle> inner = List.of(f);
    Set<Trait> traits =
        Trait.inherited(
            inner, SUBGRADIENT, GRADIENT, FINITE, NON_NEGATIVE, QUADRATIC, INDICATOR, HOMOGENEOUS);
    if (k.frameConstant() > 0) {
      traits.addAll(Trait.inherited(inner, PROX, CONJUGATE));
      if (k.isometryConstant() > 0) {
        traits.addAll(Trait.inherited(inner, COERCIVE, SUPERCOERCIVE));
      }
    }
    return traits;
  }

  protected final Oracle function() {
    return f;
  }

  protected final Operator operator() {
    return k;
  }

  /** Returns {@code Kx}, in scratch space that may be written. */
  protected final Tensor image(Tensor x) {
    k.apply(x, image.in(range, x));
    return image.in(range, x);
  }

  @Override
  public final Optional<Space> domain() {
    return Optional.of(k.input());
  }

  @Override
  public final double smoothness() {
    double inner = f.smoothness();
    return inner == 0 || Double.isInfinite(inner) ? inner : inner * k.normBound() * k.normBound();
  }

  @Override
  public final double strongConvexity() {
    return f.strongConvexity() == 0 ? 0 : f.strongConvexity() * Math.pow(k.leastGain(), 2);
  }

  @Override
  public double value(Tensor x) {
    // The product rounds at the size of x, which may dwarf its image.
    return nu > 0
        ? f.valueNear(image(x), () -> Math.sqrt(nu) * x.norm2(), dual)
        : f.value(image(x));
  }

  @Override
  public final double gradient(Tensor x, Tensor out) {
    double value = f.gradient(image(x), dual.in(range, x));
    k.applyAdjoint(dual.in(range, x), out);
    return value;
  }

  @Override
  public final void hessianAt(Tensor x) {
    // A constant Hessian does not look at the point, so the product can be saved.
    f.hessianAt(f.has(QUADRATIC) ? image.in(range, x) : image(x));
  }

  @Override
  public final void hessianTimes(Tensor v, Tensor out) {
    f.hessianTimes(image(v), dual.in(range, v));
    k.applyAdjoint(dual.in(range, v), out);
  }

  @Override
  public final void addHessian(double weight, HessianMatrix target) {
    if (!f.has(ELEMENTWISE) || !(k.matrix().orElse(null) instanceof Dense a)) {
      super.addHessian(weight, target);
      return;
    }
    // Aᵀ·diag(f″)·A, where the diagonal is the Hessian of f times ones
    Tensor diagonal = dual.in(range, a);
    image.in(range, a).fill(1);
    f.hessianTimes(image.in(range, a), diagonal);
    if (scaling == null) {
      scaling = new RowScaling(a.rows(), a.columns(), site());
    }
    Products.gemm(weight, a, true, scaling.times(Dense.of(diagonal), a), false, 1, target.matrix());
  }

  @Override
  public void prox(double gamma, Tensor x, Tensor out) {
    // x + Kᵀ(p − Kx)/ν with p = prox_νγf(Kx)
    Tensor u = image(x);
    Tensor p = dual.in(range, x);
    f.prox(nu * gamma, u, p);
    if (square) {
      // KᵀKx/ν is x, and subtracting them would leave only rounding where p is 0.
      k.applyAdjoint(p, out);
      out.scale(1 / nu, out);
    } else {
      p.combine(1, p, -1, u);
      k.applyAdjoint(p, preimage.like(x));
      out.combine(1, x, 1 / nu, preimage.like(x));
    }
  }

  @Override
  public final void conjugateProx(double sigma, Tensor y, Tensor out) {
    if (nu == 0) {
      super.conjugateProx(sigma, y, out);
      return;
    }
    // Kᵀ·prox_(σ/ν)f*(Ky/ν)
    Tensor u = coefficients(y);
    f.conjugateProx(sigma / nu, u, u);
    k.applyAdjoint(u, out);
  }

  /** This is {@code f*(u)} where {@code y = Kᵀu}, and +∞ if there is no such {@code u}. */
  @Override
  public double conjugateValue(Tensor y) {
    Tensor u = coefficients(y);
    k.applyAdjoint(u, preimage.like(y));
    return f.conjugateValue(u) + inside(Math.sqrt(y.squaredDistance(preimage.like(y))), y.norm2());
  }

  @Override
  public final double feasibleScale(Tensor y) {
    return nu > 0 ? f.feasibleScale(coefficients(y)) : 1;
  }

  private Tensor coefficients(Tensor y) {
    Tensor u = image(y);
    u.scale(1 / nu, u);
    return u;
  }

  @Override
  public final List<Term> terms(Space space) {
    return List.of(new Term(f, k));
  }

  @Override
  public final Oracle times(double a) {
    return f.times(a).composedWith(k);
  }

  @Override
  public final Oracle shiftedBy(Tensor offset) {
    return f.has(PROX) && has(PROX)
        ? super.shiftedBy(offset)
        : f.shiftedBy(new OperatorHandle(k).apply(offset.copy(Precision.F64))).composedWith(k);
  }

  @Override
  public final Oracle composedWith(Operator inner) {
    return f.composedWith(Chain.of(k, inner));
  }

  @Override
  protected Oracle copyIn(Site site) {
    return new Composed(f.placedIn(site), k.placedIn(site));
  }
}
