package org.fenchel.function.internal.calculus;

import static org.fenchel.function.internal.Trait.COERCIVE;
import static org.fenchel.function.internal.Trait.CONJUGATE;
import static org.fenchel.function.internal.Trait.CONJUGATE_GRADIENT;
import static org.fenchel.function.internal.Trait.ELEMENTWISE;
import static org.fenchel.function.internal.Trait.FINITE;
import static org.fenchel.function.internal.Trait.GRADIENT;
import static org.fenchel.function.internal.Trait.INDICATOR;
import static org.fenchel.function.internal.Trait.NON_NEGATIVE;
import static org.fenchel.function.internal.Trait.PROX;
import static org.fenchel.function.internal.Trait.SUBGRADIENT;
import static org.fenchel.function.internal.Trait.SUPERCOERCIVE;

import java.util.List;
import java.util.Optional;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.kernel.internal.Temporary;

/** The Moreau envelope {@code min f(z) + ‖z − x‖²/2λ}. Its conjugate is {@code f* + λ‖·‖²/2}. */
public final class Envelope extends Oracle {
  private final Oracle f;
  private final double lambda;
  private final Temporary nearest = new Temporary();

  public Envelope(Oracle f, double lambda) {
    super(
        "the Moreau envelope of " + f,
        Trait.with(
            Trait.inherited(
                List.of(f),
                CONJUGATE,
                CONJUGATE_GRADIENT,
                NON_NEGATIVE,
                COERCIVE,
                SUPERCOERCIVE,
                ELEMENTWISE),
            true,
            SUBGRADIENT,
            GRADIENT,
            FINITE,
            PROX));
    this.f = f;
    this.lambda = lambda;
  }

  @Override
  public Optional<Space> domain() {
    return f.domain();
  }

  @Override
  public void check(Space space) {
    f.check(space);
  }

  @Override
  public double smoothness() {
    return 1 / lambda;
  }

  @Override
  public double strongConvexity() {
    return f.strongConvexity() / (1 + lambda * f.strongConvexity());
  }

  @Override
  public double value(Tensor x) {
    Tensor p = nearest.like(x);
    f.prox(lambda, x, p);
    return (f.has(INDICATOR) ? 0 : f.value(p)) + x.squaredDistance(p) / (2 * lambda);
  }

  @Override
  public double gradient(Tensor x, Tensor out) {
    double value = value(x);
    if (f.has(CONJUGATE)) {
      // prox_{f*/λ}(x/λ) is the same gradient, without the cancellation at a distant x.
      out.scale(1 / lambda, x);
      f.conjugateProx(1 / lambda, out, out);
    } else {
      // (x − prox_λf(x)) / λ
      out.combine(1, x, -1, nearest.like(x));
      out.scale(1 / lambda, out);
    }
    return value;
  }

  @Override
  protected double lengthScale(Tensor x) {
    f.prox(lambda, x, nearest.like(x));
    double size = Math.max(x.normInfinity(), nearest.like(x).normInfinity());
    return size > 0 ? size : 1;
  }

  @Override
  public void prox(double gamma, Tensor x, Tensor out) {
    // (λx + γ·prox_(λ+γ)f(x)) / (λ + γ)
    f.prox(lambda + gamma, x, nearest.like(x));
    out.combine(lambda / (lambda + gamma), x, gamma / (lambda + gamma), nearest.like(x));
  }

  @Override
  public void conjugateProx(double sigma, Tensor y, Tensor out) {
    out.scale(1 / (1 + sigma * lambda), y);
    f.conjugateProx(sigma / (1 + sigma * lambda), out, out);
  }

  @Override
  public double conjugateValue(Tensor y) {
    return f.conjugateValue(y) + lambda * y.dot(y) / 2;
  }

  @Override
  public void conjugateGradient(Tensor y, Tensor out) {
    f.conjugateGradient(y, out);
    out.combine(1, out, lambda, y);
  }

  @Override
  public double feasibleScale(Tensor y) {
    return f.feasibleScale(y);
  }

  @Override
  protected Oracle copyIn(Site site) {
    return new Envelope(f.placedIn(site), lambda);
  }
}
