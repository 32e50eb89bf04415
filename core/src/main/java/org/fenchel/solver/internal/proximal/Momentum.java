package org.fenchel.solver.internal.proximal;

import org.fenchel.kernel.Tensor;

/** Nesterov's sequence {@code tₖ₊₁ = (1 + √(1 + 4tₖ²))/2}, which accelerated methods share. */
public final class Momentum {
  private double t = 1;

  /** Returns the next weight of the last move, {@code (tₖ − 1)/tₖ₊₁}. */
  public double next() {
    double before = t;
    t = (1 + Math.sqrt(1 + 4 * t * t)) / 2;
    return (before - 1) / t;
  }

  public void restart() {
    t = 1;
  }

  /**
   * Returns whether the last move went uphill: {@code ⟨y − x⁺, x⁺ − x⟩ > 0} for the step from the
   * extrapolated {@code y} to {@code x⁺} (O'Donoghue and Candès, 2015).
   */
  public static boolean overshot(Tensor x, Tensor y, Tensor next) {
    return y.squaredDistance(x) > y.squaredDistance(next) + next.squaredDistance(x);
  }
}
