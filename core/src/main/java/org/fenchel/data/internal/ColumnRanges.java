package org.fenchel.data.internal;

import java.util.Arrays;

/** The least and the largest value in each column of a {@link DesignMatrix}. */
public final class ColumnRanges {
  private final double[] low;
  private final double[] high;

  ColumnRanges(int width) {
    low = new double[width];
    high = new double[width];
    Arrays.fill(low, Double.POSITIVE_INFINITY);
    Arrays.fill(high, Double.NEGATIVE_INFINITY);
  }

  void include(int column, double value) {
    low[column] = value < low[column] ? value : low[column];
    high[column] = value > high[column] ? value : high[column];
  }

  /** Returns the largest absolute value in a column. */
  double magnitude(int column) {
    return Math.max(-low[column], high[column]);
  }

  /**
   * Estimates the least spread of the points in any direction. That is the narrowest range, or less
   * where a column is far from zero, and so nearly parallel to others like it and to the bias.
   */
  public double leastSpread() {
    double narrowest = Double.POSITIVE_INFINITY;
    double angle = 1;
    for (int j = 0; j < low.length; j++) {
      double range = high[j] > low[j] ? high[j] - low[j] : magnitude(j);
      if (range > 0) {
        narrowest = Math.min(narrowest, range);
        angle = Math.min(angle, range / magnitude(j));
      }
    }
    return narrowest * angle;
  }
}
