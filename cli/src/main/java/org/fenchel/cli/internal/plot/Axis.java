package org.fenchel.cli.internal.plot;

import java.util.LinkedHashMap;
import java.util.Map;
import org.fenchel.cli.internal.Numbers;

/** A named interval of values, whose ticks are no closer than {@code finest}. */
record Axis(String name, double low, double high, double finest) {
  private static final double PADDING = 0.06;
  private static final int MOST_TICKS = 10;

  Axis(String name, double low, double high) {
    this(name, low, high, 0);
  }

  /** Returns the axis that holds all finite values, with a little room. */
  static Axis around(String name, double[]... values) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (double[] some : values) {
      for (double value : some) {
        low = Double.isFinite(value) ? Math.min(low, value) : low;
        high = Double.isFinite(value) ? Math.max(high, value) : high;
      }
    }
    if (low > high) {
      return new Axis(name, -1, 1);
    }
    double size = Math.max(Math.abs(low), Math.abs(high));
    double room = high - low > 1e-12 * size ? PADDING * (high - low) : size > 0 ? size / 2 : 1;
    return new Axis(name, low - room, high + room);
  }

  double span() {
    return high - low;
  }

  /** Returns the axis with the same middle that spans at least so much. */
  Axis widenedTo(double span) {
    double more = Math.max(0, span - span()) / 2;
    return new Axis(name, low - more, high + more);
  }

  double at(double share) {
    return low + share * span();
  }

  double shareOf(double value) {
    return (value - low) / span();
  }

  Map<Double, String> ticks() {
    return ticks(MOST_TICKS);
  }

  /**
   * Returns at most about so many multiples of 1, 2 or 5 times a power of ten, with their labels.
   */
  Map<Double, String> ticks(int most) {
    double least = Math.max(finest, span() / most);
    double power = Math.pow(10, Math.floor(Math.log10(least)));
    double step =
        power * (least <= power ? 1 : least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
    Map<Double, String> ticks = new LinkedHashMap<>();
    for (int k = 0; k <= most; k++) {
      double value = (Math.ceil(low / step) + k) * step;
      if (value <= high && Double.isFinite(value)) {
        ticks.put(value, Numbers.brief(value, 14).replace('-', '−'));
      }
    }
    return ticks;
  }
}
