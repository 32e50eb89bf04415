package org.fenchel.glm.internal.bound;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.fenchel.data.internal.CentredColumns;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Factorisations;
import org.fenchel.kernel.internal.Site;

/**
 * Bounds the coefficients of columns in such large units that the penalty says nothing about them.
 * If those columns add up to a vector of length {@code s}, then {@code |wⱼ|·‖xⱼ‖ ≤ s·√vⱼ}, where
 * {@code vⱼ} is the column's variance inflation factor among them.
 */
final class LargeColumns {
  private static final int MOST = 256;

  /** Beyond this, the inverse of a Gram matrix is mostly rounding. */
  private static final double LARGEST_INFLATION = 1e10;

  private final CentredColumns columns;
  private final Site host;
  private int[] members = {};
  private double[] limits = {};

  /** Every column whose extent is above this is a member, unless they are too many. */
  private double covered = Double.POSITIVE_INFINITY;

  LargeColumns(CentredColumns columns, Site host) {
    this.columns = columns;
    this.host = host;
  }

  /** Takes in the columns whose extent is above a cutoff. */
  void cover(double cutoff) {
    if (!(cutoff < covered)) {
      return;
    }
    int[] chosen =
        IntStream.range(0, columns.count)
            .filter(j -> columns.norm[j] > 0 && columns.extent[j] > cutoff / 2)
            .toArray();
    if (chosen.length > members.length && chosen.length <= MOST) {
      limits = limits(chosen);
      members = chosen;
    }
    covered = cutoff / 2;
  }

  private double[] limits(int[] chosen) {
    int m = chosen.length;
    Dense correlations = host.zeros(m, m);
    Dense inverse = host.zeros(m, m);
    double[] ones = columns.ones();
    double[] column = new double[columns.rows];
    for (int k = 0; k < m; k++) {
      int j = chosen[k];
      Arrays.fill(column, -columns.mean[j]);
      columns.add(j, 1, ones, column);
      for (int l = 0; l <= k; l++) {
        double product = columns.dot(chosen[l], column);
        correlations.set(k * m + l, product / columns.norm[j] / columns.norm[chosen[l]]);
        Deadline.poll(2L * columns.entries(chosen[l]));
      }
      inverse.set(k * m + k, 1);
    }
    double[] found = new double[m];
    Arrays.fill(found, Double.POSITIVE_INFINITY);
    if (Factorisations.cholesky(correlations)) {
      Factorisations.solveCholesky(correlations, inverse);
      if (inverse.normInfinity() < LARGEST_INFLATION) {
        Arrays.setAll(found, k -> Math.sqrt(inverse.get(k * m + k)) / columns.norm[chosen[k]]);
      }
    }
    return found;
  }

  /** Returns the bound on {@code |wⱼ|} for {@code s = 1}, which is infinite for other columns. */
  double limit(int j) {
    int k = Arrays.binarySearch(members, j);
    return k < 0 ? Double.POSITIVE_INFINITY : limits[k];
  }
}
