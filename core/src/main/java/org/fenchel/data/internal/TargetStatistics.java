package org.fenchel.data.internal;

import java.util.Arrays;
import org.fenchel.kernel.internal.Arguments;

/** What is worked out from the target before any fit. */
public final class TargetStatistics {
  /** Huber's threshold for 95% efficiency under normal noise, in standard deviations. */
  private static final double EFFICIENT = 1.345;

  /** The standard deviation of a normal distribution over its median absolute deviation. */
  private static final double MAD_TO_DEVIATION = 1.4826;

  private TargetStatistics() {}

  public static double median(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  /** Returns a threshold for Huber's loss that scales with the target and ignores its outliers. */
  public static double huberThreshold(double[] y) {
    double centre = median(y);
    double[] deviations = new double[y.length];
    double total = 0;
    for (int i = 0; i < y.length; i++) {
      deviations[i] = Math.abs(y[i] - centre);
      total += deviations[i];
    }
    double typical = median(deviations);
    double spread = typical > 0 ? typical : total / y.length;
    return spread > 0 ? EFFICIENT * MAD_TO_DEVIATION * spread : 1;
  }

  /** Returns +1 for the larger of a target's two values, and −1 for the smaller. */
  public static double[] signs(double[] y) {
    double low = y[0];
    double high = y[0];
    for (double value : y) {
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
    double[] signs = new double[y.length];
    for (int i = 0; i < y.length; i++) {
      if (low == high || (y[i] != low && y[i] != high)) {
        String found =
            low == high ? "only " : Arguments.show(low) + ", " + Arguments.show(y[i]) + " and ";
        throw new IllegalArgumentException(
            "The logistic loss needs a target with two values, but it has "
                + found
                + Arguments.show(high)
                + ".");
      }
      signs[i] = y[i] == high ? 1 : -1;
    }
    return signs;
  }
}
