package org.fenchel.data.internal;

import java.util.Arrays;
import org.fenchel.kernel.SparseMatrix;
import org.jspecify.annotations.Nullable;

/** The extremes and the mean of each column of a {@link DesignMatrix}. Absent entries are 0. */
public final class ColumnStatistics {
  private final double[] low;
  private final double[] high;
  private final double[] mean;
  private final int[] counts;

  /** Takes the sparse form of the design, if that is how it is stored. */
  ColumnStatistics(DesignMatrix design, @Nullable SparseMatrix sparse, double bias) {
    int features = design.features();
    int rows = design.count();
    low = new double[features + 1];
    high = new double[features + 1];
    mean = new double[features + 1];
    counts = new int[features];
    Arrays.fill(low, Double.POSITIVE_INFINITY);
    Arrays.fill(high, Double.NEGATIVE_INFINITY);
    double share = 1.0 / rows;
    double[] row = new double[sparse == null ? features : 0];
    for (int i = 0; sparse == null && i < rows; i++) {
      design.expandFeatures(i, row, 0);
      for (int j = 0; j < features; j++) {
        add(j, row[j], share);
      }
    }
    for (int i = 0; sparse != null && i < rows; i++) {
      addRow(sparse, i, share);
    }
    for (int j = 0; j < features; j++) {
      if (counts[j] < rows) {
        add(j, 0, share);
      }
    }
    low[features] = bias;
    high[features] = bias;
  }

  private void addRow(SparseMatrix sparse, int row, double share) {
    int[] columns = sparse.columnIndices();
    double[] values = sparse.values();
    for (int e = sparse.rowStarts()[row], end = sparse.rowStarts()[row + 1]; e < end; e++) {
      add(columns[e], values[e], share);
    }
  }

  private void add(int column, double value, double share) {
    low[column] = value < low[column] ? value : low[column];
    high[column] = value > high[column] ? value : high[column];
    mean[column] += share * value;
    counts[column] += value != 0 ? 1 : 0;
  }

  /** Returns the largest absolute value in a column. */
  public double magnitude(int column) {
    return Math.max(-low[column], high[column]);
  }

  /** Returns the largest value in a column less the least. */
  public double range(int column) {
    return high[column] - low[column];
  }

  /** Returns the mean, which is exact for a constant column, and not finite if a value is not. */
  public double mean(int column) {
    return range(column) == 0 && Double.isFinite(mean[column]) ? low[column] : mean[column];
  }

  /** Returns how many values of the features are not zero. */
  public long nonZeros() {
    return Arrays.stream(counts).asLongStream().sum();
  }

  /**
   * Estimates the least spread of the points in any direction. That is the narrowest range, or less
   * where a column is far from zero, and so nearly parallel to others like it and to the bias.
   */
  public double leastSpread() {
    double narrowest = Double.POSITIVE_INFINITY;
    double angle = 1;
    for (int j = 0; j < low.length; j++) {
      double range = range(j) > 0 ? range(j) : magnitude(j);
      if (range > 0) {
        narrowest = Math.min(narrowest, range);
        angle = Math.min(angle, range / magnitude(j));
      }
    }
    return narrowest * angle;
  }
}
