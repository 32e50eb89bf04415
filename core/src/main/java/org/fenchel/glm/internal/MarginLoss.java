package org.fenchel.glm.internal;

import org.fenchel.linalg.internal.Rounding;

/**
 * The data term {@code Σ cᵢ·ℓᵢ(zᵢ)} of one binary or regression problem, as a function of the
 * margins {@code z = Xw}. It runs on the host.
 *
 * <p>Each point wants its margin in an interval: {@code [1, ∞)} or {@code (−∞, −1]} for a class and
 * {@code [y − p, y + p]} for a target. A point that is held out has the cost 0. Multipliers are
 * signed, so that {@code w = Xᵀβ} at the optimum of an ℓ2 penalty.
 */
public final class MarginLoss {
  /** What a margin pays: its distance from the interval, the square of that, or the log loss. */
  public enum Kind {
    ABSOLUTE,
    SQUARED,
    LOGISTIC
  }

  private static final double SHARPENING = 3;
  private static final double SHARPEST = 1e7;

  public final Kind kind;
  public final boolean regression;
  public final double[] low;
  public final double[] high;
  public final double[] cost;

  /** The multipliers about which the absolute loss is smoothed. */
  private double[] centre = new double[0];

  /** The smoothed loss is quadratic over one part in so many of a unit of margin. */
  private double sharpness;

  private double sharpest;

  public MarginLoss(Kind kind, boolean regression, int points) {
    this.kind = kind;
    this.regression = regression;
    low = new double[points];
    high = new double[points];
    cost = new double[points];
  }

  int points() {
    return cost.length;
  }

  /** Returns the side of a class, 1 or −1. */
  public double sign(int i) {
    return Math.copySign(1, low[i]);
  }

  /** Returns what must be added to a margin to bring it into its interval. */
  public double shortfall(int i, double z) {
    return z < low[i] ? low[i] - z : z > high[i] ? high[i] - z : 0;
  }

  public double value(double[] z) {
    double sum = 0;
    for (int i = 0; i < cost.length; i++) {
      sum += cost[i] * value(i, z[i]);
    }
    return sum;
  }

  public double value(int i, double z) {
    if (kind == Kind.LOGISTIC) {
      double m = sign(i) * z;
      return (m < 0 ? -m : 0) + logOnePlus(Math.exp(-Math.abs(m)));
    }
    double distance = Math.abs(shortfall(i, z));
    return kind == Kind.SQUARED ? distance * distance : distance;
  }

  /** As accurate as {@code Math.log1p}, which is a native call on JDK 17. */
  private static double logOnePlus(double x) {
    double sum = 1 + x;
    return Math.log(sum) + (x - (sum - 1)) / sum;
  }

  /** Returns {@code β = −c·ℓ′(z)}, which for the absolute loss needs {@link #smooth} first. */
  public double multiplier(int i, double z) {
    if (kind == Kind.SQUARED) {
      return 2 * cost[i] * shortfall(i, z);
    }
    if (kind == Kind.LOGISTIC) {
      return sign(i) * cost[i] / (1 + Math.exp(sign(i) * z));
    }
    double share = sharpness * shortfall(i, z - centre[i] / sharpness);
    return cost[i] * (share > 1 ? 1 : share < -1 ? -1 : share);
  }

  /** Returns the nearest multiplier that a smooth loss can have. */
  public double nearestFeasible(int i, double beta) {
    if (regression) {
      return beta;
    }
    double size = Math.max(0, sign(i) * beta);
    return sign(i) * (kind == Kind.LOGISTIC ? Math.min(cost[i], size) : size);
  }

  /** Returns {@code c·ℓ″} at the margin that has this multiplier. */
  public double curvature(int i, double beta) {
    double size = Math.abs(beta);
    if (size == 0) {
      return 0;
    }
    if (kind == Kind.SQUARED) {
      return 2 * cost[i];
    }
    if (kind == Kind.LOGISTIC) {
      return size * (1 - size / cost[i]);
    }
    return size < cost[i] ? sharpness * cost[i] : 0;
  }

  /**
   * Returns the loss's part of the dual objective, {@code −Σ (cᵢℓᵢ)*(−t·βᵢ)}, less its rounding.
   */
  public double dual(double t, double[] beta) {
    double sum = 0;
    double magnitude = 0;
    for (int i = 0; i < cost.length; i++) {
      double b = t * beta[i];
      if (b == 0) {
        continue;
      }
      if (kind != Kind.LOGISTIC) {
        double linear = b * (b > 0 ? low[i] : high[i]);
        double square = kind == Kind.SQUARED ? b * (b / (4 * cost[i])) : 0;
        sum += linear - square;
        magnitude += Math.abs(linear) + square;
        continue;
      }
      double p = Math.abs(b) / cost[i];
      if (p > 0 && p < 1) {
        double own = -p * Math.log(p);
        double other = -logOnePlus(-p);
        sum += cost[i] * (own + (1 - p) * other);
        magnitude += cost[i] * (own + other);
      }
    }
    return sum - Rounding.allowance(magnitude, cost.length);
  }

  /** Returns the value at {@code z = 0}. */
  double atOrigin() {
    double sum = 0;
    for (int i = 0; i < cost.length; i++) {
      sum += cost[i] * (regression ? value(i, 0) : 1);
    }
    return kind == Kind.LOGISTIC ? Math.log(2) * sum : sum;
  }

  /**
   * Makes the absolute loss differentiable by the method of multipliers (Rockafellar, 1976): its
   * dual gains a proximal term about {@code beta}. Each call makes that term weaker.
   */
  public void smooth(double[] beta) {
    if (centre.length == 0) {
      centre = new double[cost.length];
      double distance = 0;
      for (int i = 0; i < cost.length; i++) {
        distance += value(i, 0) / cost.length;
      }
      sharpness = distance > 0 ? 1 / distance : 1;
      sharpest = SHARPEST * sharpness;
    } else {
      sharpness = Math.min(sharpest, SHARPENING * sharpness);
    }
    for (int i = 0; i < cost.length; i++) {
      centre[i] = cost[i] > 0 ? beta[i] / cost[i] : 0;
    }
  }
}
