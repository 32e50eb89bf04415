package org.fenchel.glm.internal.bound;

import java.util.Arrays;
import java.util.List;
import org.fenchel.data.internal.CentredColumns;
import org.fenchel.data.internal.DenseColumns;
import org.fenchel.kernel.internal.Deadline;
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
public final class ColumnBasis {
  /** Sparse columns are made dense for a factorisation only up to this much memory and work. */
  private static final double MOST_ENTRIES = 1 << 24;

  private static final double MOST_WORK = 1e10;

  public final int rank;

  /** The columns, of which the first {@link #rank} span all. */
  public final int[] pivots;

  /** What each column was divided by. */
  public final double[] sizes;

  /**
   * Whether each other column is in their span but for the rounding of the factorisation. One that
   * is so only to the last digits of its large offset could lower the optimum, so there is no
   * bound.
   */
  public final boolean spansAll;

  private final Site host;
  private final int varying;
  private final boolean fitsAnyTarget;
  private final Dense r;

  /** Sets {@code q}, which has as many columns as the matrix's shorter side, to the factor Q. */
  public ColumnBasis(CentredColumns columns, Dense q, Site host) {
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
      Deadline.poll(12L * n);
    }
    int most = Math.min(n, p);
    r = host.zeros(most, p);
    Factorisations.qr(a, q, r, pivots);
    double noise = Math.ulp(1.0) * (32 + 4 * Math.sqrt(Math.max(n, p)));
    int found = 0;
    while (found < Math.min(most, columns.intercept ? n - 1 : n)
        && Math.abs(r.get(found * p + found)) > noise) {
      found++;
    }
    rank = found;
    fitsAnyTarget = rank == (columns.intercept ? n - 1 : n);
    varying = (int) Arrays.stream(columns.norm).filter(norm -> norm > 0).count();
    boolean spanned = true;
    for (int l = rank; l < p && !fitsAnyTarget; l++) {
      double squares = 0;
      for (int k = rank; k < most; k++) {
        squares += r.get(k * p + l) * r.get(k * p + l);
      }
      spanned &= Math.sqrt(squares) * sizes[pivots[l]] <= noise * columns.extent[pivots[l]];
    }
    spansAll = spanned;
  }

  /** Returns whether a column that is not constant was found dependent, and could have mattered. */
  boolean leavesOut() {
    return rank < varying && !fitsAnyTarget;
  }

  public String describeRank() {
    return "The "
        + pivots.length
        + " features have rank "
        + rank
        + ", so many fits are equally good.";
  }

  public List<String> warnings() {
    return spansAll
        ? List.of()
        : List.of(
            "A feature differs from a constant, or from a combination of the others, only in its last digits. It counts as dependent, so there is no lower bound. Centre the features before any are derived from them, or leave one out.");
  }

  public static boolean isAffordable(CentredColumns columns) {
    double entries = (double) columns.rows * columns.count;
    return columns instanceof DenseColumns
        || (entries <= MOST_ENTRIES
            && entries * Math.min(columns.rows, columns.count) <= MOST_WORK);
  }

  /** Returns the columns {@code from} to {@code to − 1} of the first {@link #rank} rows of R. */
  public Dense triangle(int from, int to) {
    Dense part = host.zeros(rank, to - from);
    for (int i = 0; i < rank; i++) {
      System.arraycopy(
          r.doubles(), i * pivots.length + from, part.doubles(), i * (to - from), to - from);
    }
    return part;
  }
}
