package org.fenchel.program.internal.pdhg;

import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.saddle.PdhgArrays;
import org.fenchel.kernel.internal.saddle.PdhgStep;
import org.fenchel.kernel.internal.saddle.PrimalDualPoint;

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
  private final PdhgStep fused;
  private long k;
  private boolean settling;
  private boolean refuted;

  Halpern(SaddleProblem saddle, PdhgStepSizes steps) {
    this.saddle = saddle;
    this.steps = steps;
    anchor = saddle.origin();
    point = saddle.origin();
    image = saddle.origin();
    slack = saddle.site.zeros(saddle.a.rows());
    Dense reflected = saddle.site.zeros(saddle.a.columns());
    fused =
        saddle
            .site
            .workspace()
            .kernels()
            .pdhgStep(
                new PdhgArrays(
                    saddle.a,
                    saddle.transpose,
                    saddle.q,
                    saddle.c,
                    saddle.bounds.box,
                    saddle.limits.box,
                    anchor,
                    point,
                    image,
                    reflected,
                    slack));
    saddle.bounds.box.project(image.x(), image.x());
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
      fused.pull(k / (k + 1.0));
    }
    fused.map(steps.tau(), steps.sigma(), steps.rho());
    k++;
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
