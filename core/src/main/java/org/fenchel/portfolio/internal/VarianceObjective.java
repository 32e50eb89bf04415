package org.fenchel.portfolio.internal;

import org.fenchel.function.internal.HessianMatrix;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Temporary;

/** {@code ½wᵀCw} in units of a typical asset's variance, as the general methods take it. */
final class VarianceObjective extends Oracle {
  private final Covariance risk;
  private final Dense matrix;
  private final Temporary product = new Temporary();

  VarianceObjective(Covariance risk, Site site) {
    super("the variance", Trait.smooth(Trait.QUADRATIC, Trait.NON_NEGATIVE));
    this.risk = risk;
    this.matrix = risk.matrixIn(site);
  }

  @Override
  public double value(Tensor x) {
    return gradient(x, product.like(x));
  }

  @Override
  public double gradient(Tensor x, Tensor out) {
    hessianTimes(x, out);
    return x.dot(out) / 2;
  }

  @Override
  public void hessianAt(Tensor x) {}

  @Override
  public void hessianTimes(Tensor v, Tensor out) {
    Products.gemv(1 / risk.typical, matrix, false, Dense.of(v), 0, Dense.of(out));
  }

  @Override
  public void addHessian(double weight, HessianMatrix target) {
    target.matrix().combine(1, target.matrix(), weight / risk.typical, matrix);
  }

  @Override
  protected Oracle copyIn(Site site) {
    return new VarianceObjective(risk, site);
  }
}
