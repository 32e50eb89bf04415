package org.fenchel.data.internal;

import java.util.Arrays;
import org.fenchel.kernel.SparseMatrix;
import org.jspecify.annotations.Nullable;

/** The extremes and the mean of each column of a {@link DesignMatrix}. Absent entries are 0. */
public final class ColumnStatistics {
  private static final int MOST_PARTS = 16;
  private static final long ENTRIES_PER_COLUMN = 256;

  private final double[] low;
  private final double[] high;
  private final double[] mean;
  private final int[] counts;

  private ColumnStatistics(int features) {
    low = new double[features + 1];
    high = new double[features + 1];
    mean = new double[features + 1];
    counts = new int[features];
    Arrays.fill(low, Double.POSITIVE_INFINITY);
    Arrays.fill(high, Double.NEGATIVE_INFINITY);
  }

  /** Takes the sparse form of the design, if that is how it is stored. */
  static ColumnStatistics of(DesignMatrix design, @Nullable SparseMatrix sparse, double bias) {
    int features = design.features();
    // Each part has arrays of its own, which must be small beside the data.
    int count =
        (int) Math.min(MOST_PARTS, 1 + design.entries() / (ENTRIES_PER_COLUMN * design.width()));
    ColumnStatistics[] parts = new ColumnStatistics[count];
    design
        .workers()
        .run(
            count,
            (worker, k) -> {
              long rows = design.count();
              parts[k] = new ColumnStatistics(features);
              parts[k].addRows(
                  design, sparse, (int) (rows * k / count), (int) (rows * (k + 1) / count));
            });
    ColumnStatistics all = parts[0];
    for (int j = 0; j < features; j++) {
      for (int k = 1; k < count; k++) {
        all.low[j] = Math.min(all.low[j], parts[k].low[j]);
        all.high[j] = Math.max(all.high[j], parts[k].high[j]);
        all.mean[j] += parts[k].mean[j];
        all.counts[j] += parts[k].counts[j];
      }
      if (all.counts[j] < design.count()) {
        all.add(j, 0, 0);
      }
    }
    all.low[features] = bias;
    all.high[features] = bias;
    return all;
  }

  private void addRows(DesignMatrix design, @Nullable SparseMatrix sparse, int from, int to) {
    double share = 1.0 / design.count();
    double[] row = new double[sparse == null ? design.features() : 0];
    for (int i = from; i < to; i++) {
      if (sparse != null) {
        addRow(sparse, i, share);
      } else {
        design.expandFeatures(i, row, 0);
        for (int j = 0; j < row.length; j++) {
          add(j, row[j], share);
        }
      }
    }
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
