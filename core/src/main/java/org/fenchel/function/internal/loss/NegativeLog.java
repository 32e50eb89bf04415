package org.fenchel.function.internal.loss;

import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Elementwise;
import org.fenchel.kernel.internal.ProximalMaps;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Temporary;

/** The barrier {@code f(x) = −w·Σ log xᵢ}. Its conjugate is {@code −w·Σ (1 + log(−yᵢ/w))}. */
public final class NegativeLog extends DiagonalHessian {
  private final double weight;
  private final PositiveRoot root = new PositiveRoot();
  private final Temporary work = new Temporary();

  public NegativeLog(double weight) {
    super("the log barrier", Trait.of());
    this.weight = weight;
  }

  @Override
  public double value(Tensor x) {
    Tensor u = work.like(x);
    ProximalMaps.clamp(x, 0, Double.POSITIVE_INFINITY, u);
    Elementwise.log(u, u);
    return -weight * u.sum();
  }

  @Override
  public double gradient(Tensor x, Tensor out) {
    out.fill(-weight);
    out.divide(out, x);
    return value(x);
  }

  @Override
  void curvature(Tensor x, Tensor out) {
    out.fill(weight);
    out.divide(out, x);
    out.divide(out, x);
  }

  @Override
  public void prox(double gamma, Tensor x, Tensor out) {
    // u² − xu − γw = 0
    work.like(x).fill(gamma * weight);
    out.assign(x);
    root.solve(out, work.like(x));
  }

  @Override
  public void conjugateProx(double sigma, Tensor y, Tensor out) {
    // −u, where u² + yu − σw = 0
    work.like(y).fill(sigma * weight);
    out.scale(-1, y);
    root.solve(out, work.like(y));
    out.scale(-1, out);
  }

  @Override
  public double conjugateValue(Tensor y) {
    work.like(y).scale(-1 / weight, y);
    return value(work.like(y)) - weight * (double) y.size();
  }

  @Override
  public Oracle times(double a) {
    return new NegativeLog(a * weight);
  }

  @Override
  protected Oracle copyIn(Site site) {
    return new NegativeLog(weight);
  }
}
