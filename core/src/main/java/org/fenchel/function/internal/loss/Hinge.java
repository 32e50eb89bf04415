package org.fenchel.function.internal.loss;

import static org.fenchel.function.internal.Trait.CONJUGATE;
import static org.fenchel.function.internal.Trait.ELEMENTWISE;
import static org.fenchel.function.internal.Trait.FINITE;
import static org.fenchel.function.internal.Trait.NON_NEGATIVE;
import static org.fenchel.function.internal.Trait.PROX;
import static org.fenchel.function.internal.Trait.SUBGRADIENT;

import java.util.Optional;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Elementwise;
import org.fenchel.kernel.internal.ProximalMaps;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.kernel.internal.Temporary;

/** {@code f(x) = Σ max(0, 1 − bᵢxᵢ)}. Its conjugate is {@code ⟨b, y⟩} on {@code −1 ≤ bᵢyᵢ ≤ 0}. */
public final class Hinge extends Oracle {
  private final Tensor labels;
  private final Temporary margins = new Temporary();

  public Hinge(Tensor labels) {
    super(
        "the hinge loss",
        Trait.of(SUBGRADIENT, FINITE, PROX, CONJUGATE, NON_NEGATIVE, ELEMENTWISE));
    this.labels = labels;
  }

  @Override
  public Optional<Space> domain() {
    return Optional.of(Space.of(labels));
  }

  /** Returns {@code 1 − bx}, clamped to {@code [0, most]}. */
  private Tensor shortfall(Tensor x, double most) {
    Tensor u = margins.like(x);
    u.multiply(labels, x);
    Elementwise.affine(-1, u, 1, u);
    ProximalMaps.clamp(u, 0, most, u);
    return u;
  }

  @Override
  public double value(Tensor x) {
    return shortfall(x, Double.POSITIVE_INFINITY).sum();
  }

  @Override
  public double gradient(Tensor x, Tensor out) {
    Tensor u = shortfall(x, Double.POSITIVE_INFINITY);
    Elementwise.sign(u, out);
    out.multiply(out, labels);
    out.scale(-1, out);
    return u.sum();
  }

  @Override
  public void prox(double gamma, Tensor x, Tensor out) {
    // x + b·clamp(1 − bx, 0, γ)
    Tensor u = shortfall(x, gamma);
    u.multiply(u, labels);
    out.combine(1, x, 1, u);
  }

  @Override
  public double conjugateValue(Tensor y) {
    Tensor u = margins.like(y);
    u.multiply(labels, y);
    Elementwise.affine(1, u, 0.5, u);
    return y.dot(labels) + inside(u.normInfinity() - 0.5, 1);
  }

  @Override
  public void conjugateProx(double sigma, Tensor y, Tensor out) {
    // b·clamp(by − σ, −1, 0)
    out.multiply(labels, y);
    Elementwise.affine(1, out, -sigma, out);
    ProximalMaps.clamp(out, -1, 0, out);
    out.multiply(labels, out);
  }

  @Override
  protected Oracle copyIn(Site site) {
    return new Hinge(site.place(labels));
  }
}
