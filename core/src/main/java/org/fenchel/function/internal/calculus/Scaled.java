package org.fenchel.function.internal.calculus;

import org.fenchel.function.internal.HessianMatrix;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Temporary;

/** {@code a·f} for {@code a > 0}. Its conjugate is {@code a·f*(y/a)}. */
public final class Scaled extends Derived {
  private final double a;
  private final Temporary divided = new Temporary();

  public Scaled(double a, Oracle f) {
    super(f.toString(), Trait.except(f), f);
    this.a = a;
  }

  public double factor() {
    return a;
  }

  @Override
  public double smoothness() {
    return a * f.smoothness();
  }

  @Override
  public double strongConvexity() {
    return a * f.strongConvexity();
  }

  @Override
  public double value(Tensor x) {
    return a * f.value(x);
  }

  @Override
  public double gradient(Tensor x, Tensor out) {
    double value = f.gradient(x, out);
    out.scale(a, out);
    return a * value;
  }

  @Override
  public double cancellation(Tensor x) {
    return a * f.cancellation(x);
  }

  @Override
  public void hessianTimes(Tensor v, Tensor out) {
    f.hessianTimes(v, out);
    out.scale(a, out);
  }

  @Override
  public void addHessian(double weight, HessianMatrix matrix) {
    f.addHessian(a * weight, matrix);
  }

  @Override
  public void prox(double gamma, Tensor x, Tensor out) {
    f.prox(a * gamma, x, out);
  }

  @Override
  public void conjugateProx(double sigma, Tensor y, Tensor out) {
    f.conjugateProx(sigma / a, divided(y), out);
    out.scale(a, out);
  }

  @Override
  public double conjugateValue(Tensor y) {
    return a * f.conjugateValue(divided(y));
  }

  @Override
  public void conjugateGradient(Tensor y, Tensor out) {
    f.conjugateGradient(divided(y), out);
  }

  @Override
  public double feasibleScale(Tensor y) {
    return f.feasibleScale(divided(y));
  }

  private Tensor divided(Tensor y) {
    divided.like(y).scale(1 / a, y);
    return divided.like(y);
  }

  @Override
  public int components() {
    return f.components();
  }

  @Override
  public double component(int index, Tensor x, Tensor out) {
    double value = f.component(index, x, out);
    out.scale(a, out);
    return a * value;
  }

  @Override
  protected Oracle copyIn(Site site) {
    return new Scaled(a, f.placedIn(site));
  }
}
