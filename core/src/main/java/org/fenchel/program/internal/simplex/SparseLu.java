package org.fenchel.program.internal.simplex;

import org.fenchel.kernel.SparseMatrix;

/**
 * The factors {@code R·L⁻¹·B = U} of a basis, kept up to date by Forrest and Tomlin's method.
 *
 * <p>The columns of {@code B} are arranged so that column {@code i} has its pivot in row {@code i}.
 * {@code L} and {@code U} are then triangular in some order of the indices, and a solve works in
 * place. Both are stored by column and by row, so that either solve skips the zeros of its vector.
 * {@code R} is a product of one row operation for each update.
 */
final class SparseLu {
  private static final int MOST_UPDATES = 200;

  /** An entry of an update that is smaller than this is rounding error. */
  private static final double NEGLIGIBLE = 1e-14;

  /** How well an update must reproduce the pivot that the caller computed. */
  private static final double AGREEMENT = 1e-8;

  private final SparseMatrix pool;
  private final int size;
  private final Markowitz elimination;
  private final DynamicSparseMatrix lowerColumns;
  private final DynamicSparseMatrix lowerRows;
  private final DynamicSparseMatrix upperColumns;
  private final DynamicSparseMatrix upperRows;
  private final DynamicSparseMatrix operations = new DynamicSparseMatrix(MOST_UPDATES);
  private final int[] operatedRows = new int[MOST_UPDATES];
  private final double[] diagonal;
  private final int[] lowerOrder;
  private final int[] upperOrder;
  private final int[] given;
  private final double[] spike;
  private final double[] scratch;
  private int lowerSteps;
  private int updates;
  private long entries;
  private long growth;
  private long fillCost;

  /** Takes the columns that a basis may have, as the rows of {@code pool}. */
  SparseLu(SparseMatrix pool) {
    this.pool = pool;
    size = pool.columns();
    elimination = new Markowitz(size);
    lowerColumns = elimination.lower;
    diagonal = elimination.pivots;
    upperOrder = elimination.order;
    lowerRows = new DynamicSparseMatrix(size);
    upperColumns = new DynamicSparseMatrix(size);
    upperRows = new DynamicSparseMatrix(size);
    lowerOrder = new int[size];
    given = new int[size];
    spike = new double[size];
    scratch = new double[size];
  }

  /**
   * Factorises the chosen columns and rearranges them. Those that depend on the others are replaced
   * by columns of the identity, which must be the last in the pool.
   *
   * @return whether all of the chosen columns were kept
   */
  boolean factorise(int[] chosen) {
    boolean kept = true;
    int rank;
    do {
      rank = elimination.eliminate(pool, chosen);
      System.arraycopy(chosen, 0, given, 0, size);
      for (int i = 0; i < size; i++) {
        int column = elimination.pivotColumns[i];
        chosen[i] = column == CountLists.NONE ? pool.rows() - size + i : given[column];
      }
      kept &= rank == size;
    } while (rank < size);
    store();
    return kept;
  }

  private void store() {
    lowerRows.clear();
    upperColumns.clear();
    upperRows.clear();
    operations.clear();
    updates = 0;
    growth = 0;
    fillCost = 0;
    entries = size;
    DynamicSparseMatrix upper = elimination.upper;
    for (int j : upperOrder) {
      int column = elimination.pivotColumns[j];
      upperColumns.reserve(j, upper.length(column));
      for (int k = upper.start(column); k < upper.end(column); k++) {
        addToUpper(upper.index(k), j, upper.value(k));
      }
      for (int k = lowerColumns.start(j); k < lowerColumns.end(j); k++) {
        lowerRows.append(lowerColumns.index(k), j, lowerColumns.value(k));
      }
      entries += upper.length(column) + lowerColumns.length(j);
    }
    lowerSteps = 0;
    for (int j : upperOrder) {
      if (lowerColumns.length(j) + lowerRows.length(j) > 0) {
        lowerOrder[lowerSteps++] = j;
      }
    }
  }

  private void addToUpper(int i, int j, double value) {
    upperColumns.append(j, i, value);
    upperRows.append(i, j, value);
  }

  /** {@code x ← B⁻¹x}, taking entries up to {@code noise} as zero. */
  void solve(double[] x, double noise) {
    applyLower(x, noise);
    solveUpper(x, noise);
  }

  /** Like {@link #solve}, for the column that the next {@link #replace} brings in. */
  void solveEntering(double[] x, double noise) {
    applyLower(x, noise);
    System.arraycopy(x, 0, spike, 0, size);
    solveUpper(x, noise);
  }

  /** {@code x ← B⁻ᵀx}, taking entries up to {@code noise} as zero. */
  void solveTransposed(double[] x, double noise) {
    for (int k = 0; k < size; k++) {
      substitute(upperRows, upperOrder[k], x, noise);
    }
    for (int k = updates - 1; k >= 0; k--) {
      if (Math.abs(x[operatedRows[k]]) > noise) {
        operations.subtract(k, x[operatedRows[k]], x);
      }
    }
    for (int k = lowerSteps - 1; k >= 0; k--) {
      int i = lowerOrder[k];
      if (Math.abs(x[i]) > noise) {
        lowerRows.subtract(i, x[i], x);
      }
    }
  }

  private void applyLower(double[] x, double noise) {
    for (int k = 0; k < lowerSteps; k++) {
      int j = lowerOrder[k];
      if (Math.abs(x[j]) > noise) {
        lowerColumns.subtract(j, x[j], x);
      }
    }
    for (int k = 0; k < updates; k++) {
      x[operatedRows[k]] -= operations.dot(k, x);
    }
  }

  private void solveUpper(double[] x, double noise) {
    for (int k = size - 1; k >= 0; k--) {
      substitute(upperColumns, upperOrder[k], x, noise);
    }
  }

  private void substitute(DynamicSparseMatrix triangle, int i, double[] x, double noise) {
    if (Math.abs(x[i]) > noise) {
      x[i] /= diagonal[i];
      triangle.subtract(i, x[i], x);
    } else {
      x[i] = 0;
    }
  }

  /**
   * Replaces column {@code p} by the one last given to {@link #solveEntering}. Index {@code p}
   * moves to the end of the order, and a row operation clears what is then below the diagonal.
   *
   * @param pivot entry {@code p} of that solve's result
   * @return whether the factors are still accurate. If not, they must be made afresh
   */
  boolean replace(int p, double pivot) {
    growth -= upperColumns.length(p) + upperRows.length(p);
    for (int k = upperColumns.start(p); k < upperColumns.end(p); k++) {
      upperRows.remove(upperColumns.index(k), p);
    }
    upperColumns.empty(p);
    clearRow(p);
    for (int i = 0; i < size; i++) {
      if (Math.abs(spike[i]) > NEGLIGIBLE && i != p) {
        addToUpper(i, p, spike[i]);
      }
    }
    // The determinant changes by the pivot, which gives a second way to the new diagonal entry.
    double expected = pivot * diagonal[p];
    diagonal[p] = spike[p] - operations.dot(updates, spike);
    growth += upperColumns.length(p) + operations.length(updates);
    fillCost += growth;
    operatedRows[updates++] = p;
    return Math.abs(diagonal[p] - expected) < AGREEMENT * Math.abs(expected);
  }

  private void clearRow(int p) {
    for (int k = upperRows.start(p); k < upperRows.end(p); k++) {
      scratch[upperRows.index(k)] = upperColumns.remove(upperRows.index(k), p);
    }
    upperRows.empty(p);
    int place = size - 1;
    while (upperOrder[place] != p) {
      place--;
    }
    for (int k = place + 1; k < size; k++) {
      int i = upperOrder[k];
      upperOrder[k - 1] = i;
      substitute(upperRows, i, scratch, NEGLIGIBLE);
      if (scratch[i] != 0) {
        operations.append(updates, i, scratch[i]);
        scratch[i] = 0;
      }
    }
    upperOrder[size - 1] = p;
  }

  /** Returns whether the updates have slowed the solves by about what fresh factors would cost. */
  boolean isWorn() {
    return updates == MOST_UPDATES
        || fillCost > elimination.work() + 20 * entries + 4L * pool.entries();
  }

  /** Returns the number of entries in the factors. */
  long entries() {
    return entries + growth;
  }

  /** Gives up some sparsity for stability from now on. */
  void beStricter() {
    elimination.beStricter();
  }
}
