package org.fenchel.function.internal.calculus;

import static org.fenchel.function.internal.Trait.COERCIVE;
import static org.fenchel.function.internal.Trait.CONJUGATE;
import static org.fenchel.function.internal.Trait.CONJUGATE_GRADIENT;
import static org.fenchel.function.internal.Trait.HOMOGENEOUS;
import static org.fenchel.function.internal.Trait.INDICATOR;
import static org.fenchel.function.internal.Trait.NON_CONVEX;
import static org.fenchel.function.internal.Trait.PROX;
import static org.fenchel.function.internal.Trait.SUPERCOERCIVE;

import java.util.List;
import java.util.Optional;
import org.fenchel.function.internal.HessianMatrix;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Term;
import org.fenchel.function.internal.Trait;
import org.fenchel.function.internal.loss.SquaredDistance;
import org.fenchel.function.internal.loss.Zero;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.kernel.internal.Temporary;

/**
 * {@code f(x) + ρ‖x − c‖²/2} for an {@code f} with a prox. The supremum in its conjugate is a prox
 * of {@code f}, so the conjugate is known even if that of {@code f} is not.
 */
public final class Regularised extends Derived {
  private final SquaredDistance square;
  private final Temporary work = new Temporary();

  private Regularised(Oracle f, SquaredDistance square) {
    super(
        f + " plus a quadratic term",
        Trait.with(
            Trait.except(f, INDICATOR, HOMOGENEOUS),
            !f.has(NON_CONVEX),
            CONJUGATE,
            CONJUGATE_GRADIENT,
            COERCIVE,
            SUPERCOERCIVE),
        f);
    this.square = square;
  }

  public static Oracle of(Oracle f, SquaredDistance square) {
    if (f instanceof Zero) {
      return square;
    }
    return f.has(PROX) ? new Regularised(f, square) : Sum.of(List.of(f, square));
  }

  public SquaredDistance square() {
    return square;
  }

  @Override
  public Optional<Space> domain() {
    return square.domain().or(f::domain);
  }

  @Override
  public double smoothness() {
    return f.smoothness() + square.weight();
  }

  @Override
  public double strongConvexity() {
    return has(NON_CONVEX) ? 0 : f.strongConvexity() + square.weight();
  }

  @Override
  public double value(Tensor x) {
    return f.value(x) + square.value(x);
  }

  @Override
  public double cancellation(Tensor x) {
    return f.cancellation(x) + square.cancellation(x);
  }

  @Override
  public double gradient(Tensor x, Tensor out) {
    double value = f.gradient(x, out) + square.gradient(x, work.like(x));
    out.combine(1, out, 1, work.like(x));
    return value;
  }

  @Override
  public void hessianTimes(Tensor v, Tensor out) {
    f.hessianTimes(v, out);
    out.combine(1, out, square.weight(), v);
  }

  @Override
  public void addHessian(double weight, HessianMatrix matrix) {
    f.addHessian(weight, matrix);
    square.addHessian(weight, matrix);
  }

  @Override
  public void prox(double gamma, Tensor x, Tensor out) {
    // prox_{γ′f}((x + γρc) / (1 + γρ)) with γ′ = γ / (1 + γρ)
    square.prox(gamma, x, out);
    f.prox(gamma / (1 + gamma * square.weight()), out, out);
  }

  @Override
  public double conjugateValue(Tensor y) {
    Tensor x = work.like(y);
    conjugateGradient(y, x);
    return x.dot(y) - value(x);
  }

  @Override
  public void conjugateGradient(Tensor y, Tensor out) {
    // prox_{f/ρ}(c + y/ρ)
    square.conjugateGradient(y, out);
    f.prox(1 / square.weight(), out, out);
  }

  @Override
  public List<Term> terms(Space space) {
    return f instanceof Composed ? Sum.of(List.of(f, square)).terms(space) : super.terms(space);
  }

  @Override
  protected Oracle copyIn(Site site) {
    return new Regularised(f.placedIn(site), (SquaredDistance) square.placedIn(site));
  }
}
