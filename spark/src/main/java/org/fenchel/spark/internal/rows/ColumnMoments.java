package org.fenchel.spark.internal.rows;

import java.util.Iterator;
import org.fenchel.kernel.internal.Workspace;

/** The mean and the variance of each column, and after the last column those of the labels. */
public final class ColumnMoments {
  /** A spread below this share of the mean is the rounding of a constant column. */
  private static final double ROUNDING = 1e-12;

  private final double[] means;
  private final double[] variances;

  /**
   * Takes two passes, so that a large mean cannot cancel the variance.
   *
   * @throws IllegalArgumentException if the squares overflow
   */
  public ColumnMoments(Partitions rows, Passes passes) {
    int count = rows.width() + 1;
    double n = (double) rows.rows();
    means = passes.sum(new Totals(count), new double[0]);
    for (int j = 0; j < count; j++) {
      means[j] /= n;
    }
    double[] sums = passes.sum(new Deviations(2 * count), means);
    variances = new double[count];
    for (int j = 0; j < count; j++) {
      double square = means[j] * means[j];
      double variance = (sums[j] + (n - sums[count + j]) * square) / n;
      if (!(variance + square < 1e100)) {
        throw new IllegalArgumentException(
            (j + 1 < count ? "Feature " + j : "The target")
                + " is too large to compute with. Scale it to about -1 to 1.");
      }
      variances[j] = variance > ROUNDING * ROUNDING * square ? variance : 0;
    }
  }

  public double mean(int column) {
    return means[column];
  }

  public double variance(int column) {
    return variances[column];
  }

  private record Totals(int length) implements Pass {
    @Override
    public void add(Iterator<Block> blocks, double[] x, Workspace workspace, double[] sums) {
      while (blocks.hasNext()) {
        Block block = blocks.next();
        block.addColumns(sums);
        for (double label : block.labels()) {
          sums[length - 1] += label;
        }
      }
    }
  }

  private record Deviations(int length) implements Pass {
    @Override
    public void add(Iterator<Block> blocks, double[] means, Workspace workspace, double[] sums) {
      int last = means.length - 1;
      while (blocks.hasNext()) {
        Block block = blocks.next();
        block.addDeviations(means, sums);
        for (double label : block.labels()) {
          sums[last] += (label - means[last]) * (label - means[last]);
        }
        sums[length - 1] += block.rows();
      }
    }
  }
}
