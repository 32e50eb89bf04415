package org.fenchel.program.internal.simplex;

import static org.fenchel.program.internal.simplex.CountLists.NONE;

import java.util.Arrays;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.internal.Deadline;

/**
 * Sparse Gaussian elimination with Markowitz's threshold pivoting. Among the entries that are large
 * enough for their column, it takes one with few others in its row and column, as those make the
 * fill. A column that has nothing left to pivot on depends on the others, and is passed over.
 */
final class Markowitz {
  /** A column whose entries have all shrunk to this share of its largest is dependent. */
  private static final double DEPENDENT = 1e-13;

  /** A difference this small, as a share of its terms, is an exact cancellation. */
  private static final double CANCELLED = 1e-15;

  /** Searching more rows and columns than this saves little fill. */
  private static final int SEARCHED = 4;

  /** The multipliers, by the pivot's row. */
  final DynamicSparseMatrix lower;

  /** The entries above the pivots, by column. */
  final DynamicSparseMatrix upper;

  /** The rows in the order of their pivots. */
  final int[] order;

  /** For each row, the column of its pivot, or {@code NONE}. */
  final int[] pivotColumns;

  /** For each row, its pivot. */
  final double[] pivots;

  private final int size;
  private final DynamicSparseMatrix columns;
  private final DynamicSparseMatrix rowPatterns;
  private final CountLists columnCounts;
  private final CountLists rowCounts;
  private final double[] residualScales;
  private final double[] largest;
  private final double[] multipliers;
  private final boolean[] updated;
  private double threshold = 0.1;
  private int rank;
  private int activeColumns;
  private long work;
  private int bestRow;
  private int bestColumn;
  private double bestCost;

  Markowitz(int size) {
    this.size = size;
    lower = new DynamicSparseMatrix(size);
    upper = new DynamicSparseMatrix(size);
    order = new int[size];
    pivotColumns = new int[size];
    pivots = new double[size];
    columns = new DynamicSparseMatrix(size);
    rowPatterns = new DynamicSparseMatrix(size);
    columnCounts = new CountLists(size);
    rowCounts = new CountLists(size);
    residualScales = new double[size];
    largest = new double[size];
    multipliers = new double[size];
    updated = new boolean[size];
  }

  /** Gives up some sparsity for stability from now on. */
  void beStricter() {
    threshold = Math.min(0.9, 2 * threshold);
  }

  /** Returns about how many entries the last elimination visited. */
  long work() {
    return work;
  }

  /** Eliminates the matrix whose columns are the chosen rows of a pool, and returns its rank. */
  int eliminate(SparseMatrix pool, int[] chosen) {
    load(pool, chosen);
    while (activeColumns > 0) {
      long before = work;
      if (search()) {
        pivot(bestRow, bestColumn);
      } else {
        retire(bestColumn);
      }
      Deadline.poll(work - before);
    }
    return rank;
  }

  /** Columns of one entry, which are most of a typical basis, are pivoted on as they are read. */
  private void load(SparseMatrix pool, int[] chosen) {
    lower.clear();
    upper.clear();
    columns.clear();
    rowPatterns.clear();
    columnCounts.clear();
    rowCounts.clear();
    Arrays.fill(pivotColumns, NONE);
    rank = 0;
    work = 0;
    int[] starts = pool.rowStarts();
    int[] rows = pool.columnIndices();
    for (int j = 0; j < size; j++) {
      int k = starts[chosen[j]];
      if (starts[chosen[j] + 1] == k + 1 && pivotColumns[rows[k]] == NONE) {
        record(rows[k], j, pool.values()[k]);
      }
    }
    activeColumns = size - rank;
    for (int j = 0; j < size; j++) {
      int k = starts[chosen[j]];
      int end = starts[chosen[j] + 1];
      if (end != k + 1 || pivotColumns[rows[k]] != j) {
        loadColumn(j, pool, k, end);
      }
    }
    for (int i = 0; i < size; i++) {
      if (pivotColumns[i] == NONE) {
        rowCounts.put(i, rowPatterns.length(i));
      }
    }
  }

  private void loadColumn(int j, SparseMatrix pool, int start, int end) {
    columns.reserve(j, end - start);
    upper.reserve(j, end - start);
    double norm = 0;
    for (int k = start; k < end; k++) {
      int i = pool.columnIndices()[k];
      double value = pool.values()[k];
      if (pivotColumns[i] == NONE) {
        norm = Math.max(norm, Math.abs(value));
        columns.append(j, i, value);
        rowPatterns.append(i, j, 0);
      } else {
        upper.append(j, i, value);
      }
    }
    residualScales[j] = DEPENDENT * norm;
    refile(j);
  }

  /** Finds a pivot, or failing that leaves a dependent column in {@code bestColumn}. */
  private boolean search() {
    bestColumn = columnCounts.first(0);
    if (bestColumn != NONE) {
      return false;
    }
    bestCost = Double.POSITIVE_INFINITY;
    int searched = 0;
    for (int count = 1; count <= size; count++) {
      double unbeatable = (count - 1.0) * (count - 1.0) + 1;
      for (int j = columnCounts.first(count); j != NONE; j = columnCounts.next(j)) {
        for (int k = columns.start(j); k < columns.end(j); k++) {
          consider(columns.index(k), j, k);
        }
        if (++searched >= SEARCHED || bestCost < unbeatable) {
          return true;
        }
      }
      for (int i = rowCounts.first(count); i != NONE; i = rowCounts.next(i)) {
        for (int k = rowPatterns.start(i); k < rowPatterns.end(i); k++) {
          int j = rowPatterns.index(k);
          consider(i, j, columns.find(j, i));
        }
        if (bestColumn != NONE && (++searched >= SEARCHED || bestCost < unbeatable)) {
          return true;
        }
      }
    }
    return true;
  }

  /** The cost is the most fill that a pivot could make. Its fraction prefers the larger pivot. */
  private void consider(int i, int j, int entry) {
    double share = Math.abs(columns.value(entry)) / largest[j];
    double cost = (rowPatterns.length(i) - 1.0) * (columns.length(j) - 1.0) + (1 - share);
    if (share >= threshold && cost < bestCost) {
      bestCost = cost;
      bestRow = i;
      bestColumn = j;
    }
  }

  private void pivot(int p, int q) {
    double pivot = columns.remove(q, p);
    rowPatterns.remove(p, q);
    rowCounts.remove(p);
    record(p, q, pivot);
    lower.reserve(p, columns.length(q));
    for (int k = columns.start(q); k < columns.end(q); k++) {
      int i = columns.index(k);
      multipliers[i] = columns.value(k) / pivot;
      lower.append(p, i, multipliers[i]);
    }
    for (int k = rowPatterns.start(p); k < rowPatterns.end(p); k++) {
      int j = rowPatterns.index(k);
      double above = columns.remove(j, p);
      upper.append(j, p, above);
      if (lower.length(p) > 0) {
        subtractPivotColumn(p, j, above);
      }
      refile(j);
    }
    for (int k = lower.start(p); k < lower.end(p); k++) {
      multipliers[lower.index(k)] = 0;
    }
    retire(q);
  }

  /** {@code aᵢⱼ −= lᵢ·uⱼ}: first where there is an entry, then the fill. */
  private void subtractPivotColumn(int p, int j, double above) {
    for (int k = columns.end(j) - 1; k >= columns.start(j); k--) {
      int i = columns.index(k);
      if (multipliers[i] != 0) {
        updated[i] = true;
        double term = multipliers[i] * above;
        double value = columns.value(k) - term;
        columns.set(k, value);
        if (Math.abs(value) <= CANCELLED * Math.abs(term)) {
          columns.remove(j, i);
          rowPatterns.remove(i, j);
        }
      }
    }
    for (int k = lower.start(p); k < lower.end(p); k++) {
      int i = lower.index(k);
      if (!updated[i]) {
        columns.append(j, i, -multipliers[i] * above);
        rowPatterns.append(i, j, 0);
      }
      updated[i] = false;
    }
  }

  /** Files a column that has changed. One that has become dependent is filed as empty. */
  private void refile(int j) {
    double norm = 0;
    for (int k = columns.start(j); k < columns.end(j); k++) {
      double entry = Math.abs(columns.value(k));
      norm = entry > norm ? entry : norm;
    }
    boolean usable = norm > residualScales[j] && norm < Double.POSITIVE_INFINITY;
    largest[j] = norm;
    columnCounts.put(j, usable ? columns.length(j) : 0);
    work += columns.length(j);
  }

  /** Takes a column out of the matrix that is still to be eliminated. */
  private void retire(int j) {
    for (int k = columns.start(j); k < columns.end(j); k++) {
      int i = columns.index(k);
      rowPatterns.remove(i, j);
      rowCounts.put(i, rowPatterns.length(i));
    }
    columnCounts.remove(j);
    activeColumns--;
  }

  private void record(int row, int column, double pivot) {
    order[rank++] = row;
    pivotColumns[row] = column;
    pivots[row] = pivot;
  }
}
