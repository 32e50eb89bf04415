package org.fenchel.program.internal.pdhg;

import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Products;

/**
 * The iteration {@code zₖ = (k·(2Tzₖ₋₁ − zₖ₋₁) + z₀) / (k + 1)}, where {@code T} is a step of PDHG.
 *
 * <p>{@code T} is firmly nonexpansive in the norm of {@link #residual}. So its reflection is
 * nonexpansive, and the pull toward the anchor {@code z₀} makes {@code ‖Tz − z‖} fall like 1/k.
 */
final class Halpern {
  final PrimalDualPoint anchor;
  final PrimalDualPoint point;

  /** {@code Tz}, which is within the bounds and has multipliers of the right signs. */
  final PrimalDualPoint image;

  /** The limits that the image's multipliers price, wherever those are not zero. */
  final Dense slack;

  private final SaddleProblem saddle;
  private final PdhgStepSizes steps;
  private final Dense reflected;
  private long k;
  private boolean settling;
  private boolean refuted;

  Halpern(SaddleProblem saddle, PdhgStepSizes steps) {
    this.saddle = saddle;
    this.steps = steps;
    anchor = PrimalDualPoint.origin(saddle);
    point = PrimalDualPoint.origin(saddle);
    image = PrimalDualPoint.origin(saddle);
    slack = saddle.site.zeros(saddle.a.rows());
    reflected = saddle.site.zeros(saddle.a.columns());
    saddle.bounds.project(image.x(), image.x());
    restart(image);
  }

  /** Starts an epoch from a new anchor. */
  void restart(PrimalDualPoint start) {
    anchor.assign(start);
    point.assign(start);
    k = 0;
    settling = false;
  }

  /**
   * Starts an epoch of plain steps {@code z = Tz}. They damp rounding errors; reflections do not.
   */
  void settle() {
    restart(image);
    settling = true;
  }

  boolean isSettling() {
    return settling;
  }

  /** Returns the number of steps since the restart. */
  long age() {
    return k;
  }

  void step() {
    if (k > 0 && settling) {
      point.assign(image);
    } else if (k > 0) {
      pull(k / (k + 1.0));
    }
    map();
    k++;
  }

  /** {@code z = λ(2Tz − z) + (1 − λ)z₀}. */
  private void pull(double lambda) {
    point.x().combine(lambda, reflected, 1 - lambda, anchor.x());
    point.y().combine(2 * lambda, image.y(), -lambda, point.y());
    point.y().combine(1, point.y(), 1 - lambda, anchor.y());
    if (saddle.quadratic) {
      point.w().combine(2 * lambda, image.w(), -lambda, point.w());
      point.w().combine(1, point.w(), 1 - lambda, anchor.w());
    }
  }

  /** {@code (x⁺, y⁺, w⁺) = T(x, y, w)}. */
  private void map() {
    double tau = steps.tau();
    double sigma = steps.sigma();
    double rho = steps.rho();
    Dense x = image.x();
    Dense y = image.y();
    // x⁺ = project(x − τ(c + Qw − Aᵀy))
    x.combine(1, point.x(), -tau, saddle.c);
    Products.sparse(tau, saddle.transpose, point.y(), 1, x);
    if (saddle.quadratic) {
      Products.sparse(-tau, saddle.q, point.w(), 1, x);
    }
    saddle.bounds.project(x, x);
    // x̄ = 2x⁺ − x
    reflected.combine(2, x, -1, point.x());
    // v = Ax̄ − y/σ
    y.scale(-1 / sigma, point.y());
    Products.sparse(1, saddle.a, reflected, 1, y);
    // y⁺ = σ(project(v) − v), subtracted first so that it is exactly 0 between the limits
    saddle.limits.project(y, slack);
    y.combine(1, slack, -1, y);
    y.scale(sigma, y);
    // w⁺ = (w + ρx̄) / (1 + ρ)
    if (saddle.quadratic) {
      image.w().combine(1 / (1 + rho), point.w(), rho / (1 + rho), reflected);
    }
  }

  /**
   * Returns the norm of {@code Δ = Tz − z} whose square is {@code ‖Δx‖²/τ + ‖Δy‖²/σ + ΔwᵀQΔw/ρ +
   * 2ΔyᵀAΔx − 2ΔwᵀQΔx}.
   */
  double residual() {
    Dense dx = saddle.perColumn[0];
    Dense dy = saddle.perRow[0];
    Dense moved = saddle.perRow[1];
    dx.combine(1, image.x(), -1, point.x());
    dy.combine(1, image.y(), -1, point.y());
    Products.sparse(1, saddle.a, dx, 0, moved);
    double length = dx.norm2();
    refuted = !(moved.norm2() <= steps.norms().a() * length);
    double square = length * length / steps.tau() + dy.dot(dy) / steps.sigma() + 2 * dy.dot(moved);
    if (saddle.quadratic) {
      Dense dw = saddle.perColumn[1];
      Dense curved = saddle.perColumn[2];
      dw.combine(1, image.w(), -1, point.w());
      double curvature = saddle.curvature(dw, curved);
      refuted |= !(curved.norm2() <= steps.norms().q() * dw.norm2());
      square += curvature / steps.rho() - 2 * dx.dot(curved);
    }
    return Math.sqrt(Math.max(0, square));
  }

  /**
   * Returns whether a matrix stretched the last residual by more than its supposed norm. Steps that
   * are too long soon turn the residual into such a direction.
   */
  boolean hasRefutedNorms() {
    return refuted;
  }

  /** Returns the size of the image, in about the norm of the residual. */
  double size() {
    return Math.sqrt(
        image.x().dot(image.x()) / steps.tau() + image.y().dot(image.y()) / steps.sigma());
  }

  /** Returns how far each block of the image is from the anchor. */
  PdhgStepSizes.Lengths travelled() {
    double curved = 0;
    if (saddle.quadratic) {
      Dense dw = saddle.perColumn[0];
      dw.combine(1, image.w(), -1, anchor.w());
      curved = saddle.curvature(dw, saddle.perColumn[1]);
    }
    return new PdhgStepSizes.Lengths(
        Math.sqrt(image.x().squaredDistance(anchor.x())),
        Math.sqrt(image.y().squaredDistance(anchor.y())),
        Math.sqrt(curved));
  }
}
