package org.fenchel.function.internal.norm;

import org.fenchel.function.internal.set.SimplexProjection;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Elementwise;
import org.fenchel.kernel.internal.Temporary;

/** {@code w·max|xᵢ|}, whose conjugate is the ℓ1 ball. */
public final class MaximumNorm extends Norm {
  private final SimplexProjection simplex = new SimplexProjection();
  private final Temporary signs = new Temporary();

  public MaximumNorm(double weight) {
    super("the ℓ∞ norm", weight);
  }

  @Override
  double norm(Tensor x) {
    return x.normInfinity();
  }

  @Override
  double dualNorm(Tensor y) {
    return y.norm1();
  }

  /** The largest elements share the weight. */
  @Override
  void direction(Tensor x, Tensor out) {
    Elementwise.hardThreshold(x, x.normInfinity() * (1 - x.precision().epsilon()), out);
    Elementwise.sign(out, out);
    out.scale(1 / Math.max(1, out.norm1()), out);
  }

  @Override
  void project(double radius, Tensor y, Tensor out) {
    if (y.norm1() <= radius) {
      out.assign(y);
      return;
    }
    // sign(y) times the projection of |y| onto the simplex
    Tensor sign = signs.like(y);
    Elementwise.sign(y, sign);
    out.multiply(sign, y);
    simplex.project(radius, out, out);
    out.multiply(sign, out);
  }

  @Override
  Norm withWeight(double other) {
    return new MaximumNorm(other);
  }
}
