package org.fenchel.function.internal.loss;

import static org.fenchel.function.internal.Trait.FINITE;
import static org.fenchel.function.internal.Trait.NON_NEGATIVE;

import java.util.Optional;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Elementwise;
import org.fenchel.kernel.internal.ProximalMaps;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.kernel.internal.Temporary;

/**
 * {@code f(x) = Σ log(1 + exp(−bᵢxᵢ))}. Its conjugate is {@code Σ p·log p + (1 − p)·log(1 − p)},
 * where {@code p = −bᵢyᵢ} lies in [0, 1].
 */
public final class Logistic extends DiagonalHessian {
  private final Tensor labels;
  private final Temporary exponents = new Temporary();
  private final Temporary terms = new Temporary();

  public Logistic(Tensor labels) {
    super("the logistic loss", Trait.of(FINITE, NON_NEGATIVE));
    this.labels = labels;
  }

  @Override
  public Optional<Space> domain() {
    return Optional.of(Space.of(labels));
  }

  @Override
  public double smoothness() {
    return 0.25;
  }

  /** Sets {@code out = −b·x} and returns it. Done twice, it gives {@code x} back. */
  private Tensor flip(Tensor x, Tensor out) {
    out.multiply(labels, x);
    out.scale(-1, out);
    return out;
  }

  @Override
  public double value(Tensor x) {
    Tensor u = flip(x, exponents.like(x));
    Elementwise.softplus(u, u);
    return u.sum();
  }

  @Override
  public double gradient(Tensor x, Tensor out) {
    Tensor u = flip(x, exponents.like(x));
    Elementwise.sigmoid(u, out);
    flip(out, out);
    Elementwise.softplus(u, u);
    return u.sum();
  }

  @Override
  void curvature(Tensor x, Tensor out) {
    // sigmoid(x)·sigmoid(−x), neither factor by subtraction from 1
    Tensor u = exponents.like(x);
    u.scale(-1, x);
    Elementwise.sigmoid(u, u);
    Elementwise.sigmoid(x, out);
    out.multiply(out, u);
  }

  @Override
  public void prox(double gamma, Tensor x, Tensor out) {
    Elementwise.softplusProx(gamma, flip(x, out), out);
    flip(out, out);
  }

  @Override
  public void conjugateProx(double sigma, Tensor y, Tensor out) {
    // ∇f(prox_{f/σ}(y/σ)), which stays in the domain where Moreau's subtraction would not
    out.scale(1 / sigma, y);
    Elementwise.softplusProx(1 / sigma, flip(out, out), out);
    Elementwise.sigmoid(out, out);
    flip(out, out);
  }

  @Override
  public double conjugateValue(Tensor y) {
    Tensor p = flip(y, exponents.like(y));
    Tensor entropy = terms.like(y);
    Elementwise.affine(1, p, -0.5, entropy);
    double value = inside(entropy.normInfinity() - 0.5, 1);
    ProximalMaps.clamp(p, 0, 1, p);
    Elementwise.xlogy(p, p, entropy);
    value += entropy.sum();
    Elementwise.affine(-1, p, 1, p);
    Elementwise.xlogy(p, p, entropy);
    return value + entropy.sum();
  }

  @Override
  protected Oracle copyIn(Site site) {
    return new Logistic(site.place(labels));
  }
}
