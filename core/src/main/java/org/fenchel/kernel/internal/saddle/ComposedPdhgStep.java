package org.fenchel.kernel.internal.saddle;

import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Products;

/** The step of PDHG from sparse products and element-wise kernels. */
public record ComposedPdhgStep(PdhgArrays arrays) implements PdhgStep {
  @Override
  public void map(double tau, double sigma, double rho) {
    PrimalDualPoint point = arrays.point();
    Dense x = arrays.image().x();
    Dense y = arrays.image().y();
    // x⁺ = project(x − τ(c + Qw − Aᵀy))
    x.combine(1, point.x(), -tau, arrays.c());
    Products.sparse(tau, arrays.transpose(), point.y(), 1, x);
    if (arrays.isQuadratic()) {
      Products.sparse(-tau, arrays.q(), point.w(), 1, x);
    }
    arrays.bounds().project(x, x);
    // x̄ = 2x⁺ − x
    arrays.reflected().combine(2, x, -1, point.x());
    // v = Ax̄ − y/σ
    y.scale(-1 / sigma, point.y());
    Products.sparse(1, arrays.a(), arrays.reflected(), 1, y);
    // y⁺ = σ(project(v) − v), subtracted first so that it is exactly 0 between the limits
    arrays.limits().project(y, arrays.slack());
    y.combine(1, arrays.slack(), -1, y);
    y.scale(sigma, y);
    // w⁺ = (w + ρx̄) / (1 + ρ)
    if (arrays.isQuadratic()) {
      arrays.image().w().combine(1 / (1 + rho), point.w(), rho / (1 + rho), arrays.reflected());
    }
  }

  @Override
  public void pull(double lambda) {
    PrimalDualPoint point = arrays.point();
    PrimalDualPoint anchor = arrays.anchor();
    point.x().combine(lambda, arrays.reflected(), 1 - lambda, anchor.x());
    point.y().combine(2 * lambda, arrays.image().y(), -lambda, point.y());
    point.y().combine(1, point.y(), 1 - lambda, anchor.y());
    if (arrays.isQuadratic()) {
      point.w().combine(2 * lambda, arrays.image().w(), -lambda, point.w());
      point.w().combine(1, point.w(), 1 - lambda, anchor.w());
    }
  }
}
