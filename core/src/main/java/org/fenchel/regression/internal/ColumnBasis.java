package org.fenchel.regression.internal;

import java.util.Arrays;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Factorisations;
import org.fenchel.kernel.internal.Site;

/**
 * The pivoted QR factorisation of the centred columns, and their numerical rank.
 *
 * <p>Each column is first divided by its length before centring, which is what its rounding errors
 * are relative to. Units then play no part in the rank: the powers of a polynomial of degree 10 are
 * independent, and a repeated or constant column is not.
 */
final class ColumnBasis {
  /** Sparse columns are made dense for a factorisation only up to this much memory and work. */
  private static final double MOST_ENTRIES = 1 << 24;

  private static final double MOST_WORK = 1e10;

  final int rank;

  /** The columns, of which the first {@link #rank} span all. */
  final int[] pivots;

  /** What each column was divided by. */
  final double[] sizes;

  private final Site host;
  private final Dense q;
  private final Dense r;

  ColumnBasis(Columns columns, Site host) {
    this.host = host;
    int n = columns.rows;
    int p = columns.count;
    sizes = new double[p];
    pivots = new int[p];
    Dense a = host.zeros(n, p);
    double[] entries = a.doubles();
    double[] ones = columns.ones();
    double[] column = new double[n];
    for (int j = 0; j < p; j++) {
      sizes[j] = columns.norm[j] > 0 ? columns.size(j) : 1;
      Arrays.fill(column, -columns.mean[j] / sizes[j]);
      columns.add(j, 1 / sizes[j], ones, column);
      for (int i = 0; i < n; i++) {
        entries[i * p + j] = column[i];
      }
    }
    int most = Math.min(n, p);
    q = host.zeros(n, most);
    r = host.zeros(most, p);
    Factorisations.qr(a, q, r, pivots);
    double noise = Math.ulp(1.0) * (32 + 4 * Math.sqrt(Math.max(n, p)));
    int found = 0;
    while (found < Math.min(most, columns.intercept ? n - 1 : n)
        && Math.abs(r.get(found * p + found)) > noise) {
      found++;
    }
    rank = found;
  }

  static boolean isAffordable(Columns columns) {
    double entries = (double) columns.rows * columns.count;
    return columns instanceof DenseColumns
        || (entries <= MOST_ENTRIES
            && entries * Math.min(columns.rows, columns.count) <= MOST_WORK);
  }

  /** Returns the columns {@code from} to {@code to − 1} of the first {@link #rank} rows of R. */
  Dense triangle(int from, int to) {
    Dense part = host.zeros(rank, to - from);
    for (int i = 0; i < rank; i++) {
      System.arraycopy(
          r.doubles(), i * pivots.length + from, part.doubles(), i * (to - from), to - from);
    }
    return part;
  }

  /** Returns an element of Q. */
  double q(int row, int column) {
    return q.get(row * q.columns() + column);
  }
}
