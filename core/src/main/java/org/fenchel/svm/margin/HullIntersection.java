package org.fenchel.svm.margin;

import java.util.List;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.ProximalMaps;

/**
 * Moves two points of the convex hulls that nearly meet onto each other. An interior-point method
 * gets there only as {@code √μ} where some feature belongs to one class alone, and rounding stops
 * it first.
 *
 * <p>A round minimises {@code ‖Zᵀ(α + Δ)‖² + ε·ΣΔ²/α} with each class's sum fixed, and drops the
 * weights that turn negative.
 */
final class HullIntersection {
  private static final double NEAR = 1e-4;
  private static final double EPSILON = 1e-10;
  private static final int MOST_ROUNDS = 6;

  private final MarginOperator margins;
  private final NewtonStep direction;
  private final double[] sumsStay = new double[2];
  private final Dense best;
  private final Dense trial;
  private final Dense d;
  private final Dense zeros;
  private final Dense v;
  private double tryBelow = NEAR;

  /** Borrows the interior-point method's equations between its steps. */
  HullIntersection(MarginOperator margins, NewtonStep direction) {
    this.margins = margins;
    this.direction = direction;
    this.best = margins.perPoint();
    this.trial = margins.perPoint();
    this.d = margins.perPoint();
    this.zeros = margins.perPoint();
    this.v = margins.perFeature();
  }

  /** Returns weights whose points are nearer to each other, or those given. */
  Dense from(Dense alpha) {
    margins.combination(alpha, v);
    double distance = v.norm2();
    if (!(distance < tryBelow)) {
      return alpha;
    }
    tryBelow = distance / 4;
    Dense found = alpha;
    for (int round = 0; round < MOST_ROUNDS && distance > 1e-14 && move(found); round++) {
      margins.combination(trial, v);
      if (!(v.norm2() < distance / 2)) {
        break;
      }
      distance = v.norm2();
      best.assign(trial);
      found = best;
    }
    return found;
  }

  private boolean move(Dense alpha) {
    ProximalMaps.clamp(alpha, 1e-100, 1, trial);
    d.fill(EPSILON);
    d.divide(d, trial);
    if (!direction.factorise(d)) {
      return false;
    }
    direction.solve(d, v, zeros, sumsStay, 2);
    trial.combine(1, alpha, 1, direction.alpha);
    ProximalMaps.clamp(trial, 0, 1, trial);
    for (Dense part : List.of(margins.positive(trial), margins.negative(trial))) {
      part.scale(1 / part.sum(), part);
    }
    return true;
  }
}
