package org.fenchel.function.internal.loss;

import static org.fenchel.function.internal.Trait.CONJUGATE;
import static org.fenchel.function.internal.Trait.ELEMENTWISE;
import static org.fenchel.function.internal.Trait.HOMOGENEOUS;
import static org.fenchel.function.internal.Trait.PROX;
import static org.fenchel.function.internal.Trait.QUADRATIC;

import java.util.Optional;
import org.fenchel.function.internal.HessianMatrix;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;

/** {@code f(x) = ⟨a, x⟩}, whose conjugate is the indicator of the point {@code a}. */
public final class LinearFunction extends Oracle {
  private final Tensor slope;

  public LinearFunction(Tensor slope) {
    super("a linear function", Trait.smooth(PROX, CONJUGATE, QUADRATIC, ELEMENTWISE, HOMOGENEOUS));
    this.slope = slope;
  }

  public Tensor slope() {
    return slope;
  }

  @Override
  public Optional<Space> domain() {
    return Optional.of(Space.of(slope));
  }

  @Override
  public double smoothness() {
    return 0;
  }

  @Override
  public double value(Tensor x) {
    return x.dot(slope);
  }

  @Override
  public double gradient(Tensor x, Tensor out) {
    out.assign(slope);
    return value(x);
  }

  @Override
  public void hessianAt(Tensor x) {}

  @Override
  public void hessianTimes(Tensor v, Tensor out) {
    out.fill(0);
  }

  @Override
  public void addHessian(double weight, HessianMatrix matrix) {}

  @Override
  public void prox(double gamma, Tensor x, Tensor out) {
    out.combine(1, x, -gamma, slope);
  }

  @Override
  public double conjugateValue(Tensor y) {
    return inside(Math.sqrt(y.squaredDistance(slope)), y.norm2());
  }

  @Override
  public void conjugateProx(double sigma, Tensor y, Tensor out) {
    out.assign(slope);
  }

  @Override
  protected Oracle copyIn(Site site) {
    return new LinearFunction(site.place(slope));
  }
}
