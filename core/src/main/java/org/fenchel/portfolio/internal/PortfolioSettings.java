package org.fenchel.portfolio.internal;

import java.util.Arrays;
import java.util.Optional;
import org.fenchel.program.internal.ProblemData;
import org.fenchel.solver.StopReason;

/**
 * What is asked of the weights of assets with these mean returns.
 *
 * @param cap the most that a weight may be, or +∞
 * @param target the least mean return, or −∞
 */
@SuppressWarnings("ArrayRecordComponent")
public record PortfolioSettings(double[] mean, Strategy strategy, double cap, double target) {
  /** A limit that is missed by this share was meant to be met, as a cap of {@code 1.0 / 49} is. */
  private static final double FORGIVEN = 1e-13;

  /** The weights that a strategy may choose from. */
  public enum Strategy {
    UNIFORM,
    MIN_VARIANCE,
    LONG_ONLY
  }

  public PortfolioSettings withCap(double other) {
    return new PortfolioSettings(mean, strategy, other, target);
  }

  public PortfolioSettings withTarget(double other) {
    return new PortfolioSettings(mean, strategy, cap, other);
  }

  /** Returns whether weights can be as large as they like. */
  public boolean isOpen() {
    return strategy == Strategy.MIN_VARIANCE && cap == Double.POSITIVE_INFINITY;
  }

  /** Returns the highest mean return under the cap for the sign 1, and the lowest for −1. */
  public double extreme(int sign) {
    if (isCapTooLow()) {
      return Double.NaN;
    }
    if (isOpen()) {
      return spread() > 0 ? sign * Double.POSITIVE_INFINITY : mean[0];
    }
    double[] signed = new double[mean.length];
    Arrays.setAll(signed, i -> sign * mean[i]);
    return WeightConstraints.dot(mean, budget(signed).top);
  }

  /** Returns the range of the means, or 0 if they differ by rounding alone. */
  double spread() {
    double least = mean[0];
    double most = mean[0];
    for (double value : mean) {
      least = Math.min(least, value);
      most = Math.max(most, value);
    }
    return most - least > FORGIVEN * ProblemData.largest(mean) ? most - least : 0;
  }

  private boolean isCapTooLow() {
    return cap * mean.length < 1 - FORGIVEN;
  }

  /** Returns the limit that cannot be met, with the nearest value that can. */
  Optional<StopReason> obstacle() {
    if (isCapTooLow()) {
      return Optional.of(new StopReason("cap", cap, 1.0 / mean.length));
    }
    double highest = extreme(1);
    return target > highest + FORGIVEN * ProblemData.largest(mean)
        ? Optional.of(new StopReason("target return", target, highest))
        : Optional.empty();
  }

  /** Returns the allowed weights, with any limit that cannot be met moved to where it can. */
  WeightConstraints budget() {
    double[] tilt = new double[mean.length];
    double spread = spread();
    if (spread > 0 && target > extreme(-1)) {
      double reachable = Math.min(target, extreme(1));
      Arrays.setAll(tilt, i -> (mean[i] - reachable) / spread);
    }
    return budget(tilt);
  }

  private WeightConstraints budget(double[] tilt) {
    int n = mean.length;
    double most = Math.max(cap, 1.0 / n);
    if (isOpen()) {
      return new WeightConstraints(-most, most, tilt);
    }
    if (strategy == Strategy.UNIFORM || most * n <= 1 + FORGIVEN || n == 1) {
      return new WeightConstraints(1.0 / n, 1.0 / n, tilt);
    }
    // With all the others at the cap, a weight is as low as the sum of 1 lets it be.
    return strategy == Strategy.LONG_ONLY
        ? new WeightConstraints(0, Math.min(1, most), tilt)
        : new WeightConstraints(1 - (n - 1) * most, most, tilt);
  }
}
