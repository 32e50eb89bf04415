package org.fenchel.portfolio.internal;

import java.util.Arrays;
import org.fenchel.linalg.internal.BoxHyperplaneProjection;
import org.fenchel.linalg.internal.Rounding;
import org.fenchel.program.internal.ProblemData;

/**
 * The weights that are allowed: {@code Σwᵢ = 1}, {@code low ≤ wᵢ ≤ cap} and {@code tiltᵀw ≥ 0}. A
 * target return {@code τ} has the tilt {@code μ − τ}, scaled to order one, and no target has zeros.
 *
 * <p>Projecting and minimising a linear function are searches for one or two multipliers. They are
 * sequential, so they run on the host.
 */
final class WeightConstraints {
  /** How far a sum of weights may be off before the last correction, and a tilt after it. */
  static final double SLACK = 1e-13;

  private static final double ROOM = 1e-6;
  private static final int MOST_TRIALS = 200;

  final int size;
  final double low;
  final double cap;
  final double[] tilt;
  final boolean hasTarget;

  /** The weights with the highest return. */
  final double[] top;

  private final BoxHyperplaneProjection invested;
  private final double[] shifted;
  private final double[] scratch;

  /** Takes limits that some weights meet. Infinite ones serve only to describe the set. */
  WeightConstraints(double low, double cap, double[] tilt) {
    this.size = tilt.length;
    this.low = low;
    this.cap = cap;
    this.tilt = tilt;
    this.hasTarget = ProblemData.largest(tilt) > 0;
    this.invested = new BoxHyperplaneProjection(low, cap, 1);
    this.top = new double[size];
    this.shifted = new double[size];
    this.scratch = new double[size];
    if (Double.isFinite(cap)) {
      Arrays.setAll(shifted, i -> -tilt[i]);
      fill(shifted, top);
    }
  }

  static double dot(double[] x, double[] y) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += x[i] * y[i];
    }
    return sum;
  }

  boolean isFree(double weight) {
    return invested.isFree(weight);
  }

  /** Returns the lower limit, or −∞ where it follows from the cap and the sum. */
  double neededLow() {
    return low == 0 ? 0 : Double.NEGATIVE_INFINITY;
  }

  /** Returns the cap, or +∞ where it follows from the lower limit and the sum. */
  double neededCap() {
    return low == 0 && cap == 1 ? Double.POSITIVE_INFINITY : cap;
  }

  /** Returns the least tilt for a method that needs an interior: 0, unless that is near the top. */
  double roomyTilt() {
    return Math.min(0, dot(tilt, top) - ROOM);
  }

  /** Returns the largest {@code Σ|wᵢ|} in the set. */
  double leverage() {
    return 1 - 2 * Math.min(0, low);
  }

  /** Sets {@code v} to the minimiser of {@code costsᵀv} without the target. Ties share equally. */
  void fill(double[] costs, double[] v) {
    System.arraycopy(costs, 0, scratch, 0, size);
    Arrays.sort(scratch);
    int full = cap > low ? (int) Math.min(size - 1, (1 - size * low) / (cap - low)) : 0;
    double marginal = scratch[Math.max(0, full)];
    double left = 1;
    int ties = 0;
    for (int i = 0; i < size; i++) {
      v[i] = costs[i] < marginal ? cap : costs[i] > marginal ? low : 0;
      ties += costs[i] == marginal ? 1 : 0;
      left -= v[i];
    }
    for (int i = 0; i < size; i++) {
      v[i] = costs[i] == marginal ? invested.clamp(left / ties) : v[i];
    }
  }

  /**
   * Returns a number that {@code costsᵀv} is not below in the set, and that is its minimum but for
   * rounding. Each multiplier {@code β ≥ 0} of the target gives one, and each vertex gives a line
   * above them all. The next {@code β} is where the best rising and falling lines cross.
   */
  double cheapest(double[] costs, double[] vertex) {
    double best = Double.NEGATIVE_INFINITY;
    double beta = 0;
    double risingCost = 0;
    double risingTilt = 0;
    double fallingCost = dot(costs, top);
    double fallingTilt = Math.max(0, dot(tilt, top));
    for (int trial = 0; trial < MOST_TRIALS; trial++) {
      for (int i = 0; i < size; i++) {
        shifted[i] = costs[i] - beta * tilt[i];
      }
      fill(shifted, vertex);
      double cost = dot(costs, vertex);
      double slope = dot(tilt, vertex);
      double magnitude = 0;
      for (int i = 0; i < size; i++) {
        magnitude += Math.abs(tilt[i] * vertex[i]);
      }
      best = Math.max(best, cost - beta * (slope + Rounding.allowance(magnitude, size)));
      if (slope < -SLACK) {
        risingCost = cost;
        risingTilt = slope;
      } else if (beta == 0) {
        break;
      } else {
        fallingCost = cost;
        fallingTilt = Math.max(0, slope);
      }
      double crossing = (fallingCost - risingCost) / (fallingTilt - risingTilt);
      if (!(crossing > 0) || Math.abs(crossing - beta) <= 1e-15 * beta) {
        break;
      }
      beta = crossing;
    }
    return best;
  }

  /**
   * Sets {@code out}, which may be {@code x}, to the nearest allowed weights {@code clamp(x − α +
   * β·tilt)}. Their tilt rises piecewise linearly with {@code β}, which Newton's method finds.
   */
  void project(double[] x, double[] out) {
    System.arraycopy(x, 0, shifted, 0, size);
    double beta = 0;
    double below = 0;
    double above = Double.POSITIVE_INFINITY;
    double excess = 0;
    for (int trial = 0; trial < MOST_TRIALS; trial++) {
      for (int i = 0; i < size; i++) {
        scratch[i] = shifted[i] + beta * tilt[i];
      }
      invested.project(scratch, SLACK, out);
      excess = dot(tilt, out);
      if (excess >= -SLACK && (beta == 0 || excess <= SLACK)) {
        return;
      }
      below = excess < 0 ? beta : below;
      above = excess < 0 ? above : beta;
      double reach = Math.min(above, 1 + 8 * below);
      double newton = beta - excess / spread(out);
      double next = newton > below && newton < reach ? newton : (below + reach) / 2;
      if (next == beta) {
        break;
      }
      beta = next;
    }
    if (excess < 0) {
      double share = excess / (excess - Math.max(0, dot(tilt, top)));
      for (int i = 0; i < size; i++) {
        out[i] = invested.clamp((1 - share) * out[i] + share * top[i]);
      }
    }
  }

  /** Returns the free assets' {@code Σ(tiltᵢ − their mean)²}, the slope of the tilt in β. */
  private double spread(double[] w) {
    double sum = 0;
    double squares = 0;
    int free = 0;
    for (int i = 0; i < size; i++) {
      if (isFree(w[i])) {
        sum += tilt[i];
        squares += tilt[i] * tilt[i];
        free++;
      }
    }
    return free == 0 ? 0 : squares - sum * sum / free;
  }
}
