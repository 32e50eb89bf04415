package org.fenchel.function.internal.loss;

import static org.fenchel.function.internal.Trait.COERCIVE;
import static org.fenchel.function.internal.Trait.FINITE;
import static org.fenchel.function.internal.Trait.NON_NEGATIVE;

import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.function.internal.norm.Norm;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Elementwise;
import org.fenchel.kernel.internal.ProximalMaps;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Temporary;

/** The Huber loss. Its conjugate is {@code ½‖y‖²} on {@code ‖y‖∞ ≤ δ}. */
public final class Huber extends DiagonalHessian {
  private final double delta;
  private final Temporary clipped = new Temporary();

  public Huber(double delta) {
    super("the Huber loss", Trait.of(FINITE, NON_NEGATIVE, COERCIVE));
    this.delta = delta;
  }

  @Override
  public double smoothness() {
    return 1;
  }

  @Override
  public double value(Tensor x) {
    return gradient(x, clipped.like(x));
  }

  @Override
  public double gradient(Tensor x, Tensor out) {
    ProximalMaps.clamp(x, -delta, delta, out);
    return out.dot(x) - out.dot(out) / 2;
  }

  @Override
  void curvature(Tensor x, Tensor out) {
    // 1 − [|x| > δ]
    ProximalMaps.softThreshold(x, delta, out);
    Elementwise.sign(out, out);
    out.multiply(out, out);
    Elementwise.affine(-1, out, 1, out);
  }

  @Override
  public void prox(double gamma, Tensor x, Tensor out) {
    // (x + γ·soft(x, (1 + γ)δ)) / (1 + γ)
    Tensor excess = clipped.like(x);
    ProximalMaps.softThreshold(x, (1 + gamma) * delta, excess);
    out.combine(1 / (1 + gamma), x, gamma / (1 + gamma), excess);
  }

  @Override
  public double conjugateValue(Tensor y) {
    return y.dot(y) / 2 + inside(y.normInfinity() - delta, delta);
  }

  @Override
  public void conjugateProx(double sigma, Tensor y, Tensor out) {
    out.scale(1 / (1 + sigma), y);
    ProximalMaps.clamp(out, -delta, delta, out);
  }

  @Override
  public double feasibleScale(Tensor y) {
    return Norm.scaleInto(delta, y.normInfinity());
  }

  @Override
  protected Oracle copyIn(Site site) {
    return new Huber(delta);
  }
}
