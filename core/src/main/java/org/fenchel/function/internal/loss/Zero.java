package org.fenchel.function.internal.loss;

import static org.fenchel.function.internal.Trait.CONJUGATE;
import static org.fenchel.function.internal.Trait.ELEMENTWISE;
import static org.fenchel.function.internal.Trait.HOMOGENEOUS;
import static org.fenchel.function.internal.Trait.NON_NEGATIVE;
import static org.fenchel.function.internal.Trait.PROX;
import static org.fenchel.function.internal.Trait.QUADRATIC;

import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Site;

/** {@code f(x) = 0}, whose conjugate is the indicator of the origin. */
public final class Zero extends Oracle {
  public Zero() {
    super("zero", Trait.smooth(PROX, CONJUGATE, NON_NEGATIVE, QUADRATIC, ELEMENTWISE, HOMOGENEOUS));
  }

  @Override
  public double smoothness() {
    return 0;
  }

  @Override
  public double value(Tensor x) {
    return 0;
  }

  @Override
  public double gradient(Tensor x, Tensor out) {
    out.fill(0);
    return 0;
  }

  @Override
  public void prox(double gamma, Tensor x, Tensor out) {
    out.assign(x);
  }

  @Override
  public double conjugateValue(Tensor y) {
    return inside(y.normInfinity(), 0);
  }

  @Override
  public Oracle times(double a) {
    return this;
  }

  @Override
  protected Oracle copyIn(Site site) {
    return new Zero();
  }
}
