package org.fenchel.svm.internal.landmark;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.fenchel.data.internal.Ranges;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.gram.Gram;
import org.fenchel.kernel.internal.gram.Points;
import org.fenchel.svm.internal.kernel.FeatureSpace;

/**
 * A partial Cholesky factor {@code L} of a kernel matrix, whose pivots are drawn with chances in
 * proportion to the diagonal that is left (Chen, Epperly, Tropp and Webber, 2023). So they spread
 * over the data, and a point that the others already represent is passed over. Pivots are proposed
 * in blocks and thinned by rejection (Epperly, Tropp and Webber, 2024), which leaves the arithmetic
 * to matrix products.
 */
final class PivotedCholesky {
  private static final int BLOCK = 64;

  /** A pivot below this share of the largest diagonal entry is mostly rounding errors. */
  private static final double NOISE = 1e-13;

  /** An RBF kernel's pivots fall off smoothly, and those below this add next to nothing. */
  private static final double NEGLIGIBLE = 1e-7;

  /** Below this, the squares of reciprocals would overflow. */
  private static final double LEAST_PIVOT = 1e-200;

  /** Pivots end before {@link #normError} exceeds this. */
  private static final double MOST_NORM_ERROR = 1e-4;

  private final Gram gram;
  private final Workspace host;
  private final SplittableRandom random;
  private final int size;
  private final double[] residual;
  private final double largest;
  private final double floor;
  private final double entryError;
  private final int[] pivots;

  /** {@code L⁻¹·K(pivots, ·)}, and to the right of it {@code L⁻¹}. */
  private final Dense factor;

  private final Dense kernelRows;
  private final Dense residualRows;
  private int rank;
  private double squaredInverse;

  /** Takes up to so many pivots among points that are laid out in {@code f64} on the host. */
  PivotedCholesky(
      FeatureSpace space, Points points, int wanted, SplittableRandom random, Workspace host) {
    this.host = host;
    this.random = random;
    size = points.count();
    gram = space.gram(points, points, host);
    gram.selectColumns(host.place(Ranges.of(0, size)));
    residual = new double[size];
    Arrays.setAll(residual, i -> space.diagonal(points.squaredNorms().get(i)));
    largest = Arrays.stream(residual).max().orElse(0);
    floor = Math.max(LEAST_PIVOT, (space.isRadial() ? NEGLIGIBLE : NOISE) * largest);
    entryError = space.entryError();
    pivots = new int[wanted];
    factor = zeros(wanted, size + wanted);
    kernelRows = zeros(BLOCK, size);
    residualRows = zeros(BLOCK, size + wanted);
    while (rank < wanted && addBlock()) {
      Deadline.poll((long) BLOCK * factor.length());
    }
  }

  private Dense zeros(int rows, int columns) {
    return host.zeros(Shape.of(rows, columns), Precision.F64);
  }

  /** Returns the points that became pivots, in that order. */
  int[] pivots() {
    return Arrays.copyOf(pivots, rank);
  }

  /** Returns the sum of the squares in {@code L⁻¹}. */
  double squaredInverse() {
    return squaredInverse;
  }

  /** Returns how far {@code L⁻¹·K·L⁻ᵀ} may be from the identity, for the rounding in {@code K}. */
  static double normError(double squaredInverse, double entryError) {
    return 4 * entryError * squaredInverse;
  }

  /** Returns the mean squared distance from the pivots' span, if rounding ended the choice. */
  double hidden() {
    return rank == pivots.length
        ? 0
        : Math.max(entryError, Arrays.stream(residual).average().orElse(0));
  }

  /** Returns {@code L⁻¹}. */
  Dense inverse() {
    Dense inverse = zeros(rank, rank);
    for (int r = 0; r < rank; r++) {
      System.arraycopy(
          factor.doubles(), r * factor.columns() + size, inverse.doubles(), r * rank, rank);
    }
    return inverse;
  }

  /** Adds the pivots that survive of one block, and returns whether more may follow. */
  private boolean addBlock() {
    int[] proposals = propose();
    if (proposals.length == 0) {
      return false;
    }
    Dense rows = residualRows(proposals);
    int first = rank;
    Dense weights = accept(proposals, rows);
    if (rank > first) {
      Products.gemm(
          1, weights.slice(0, rank - first), false, rows, false, 0, factor.slice(first, rank));
    }
    double[] entries = factor.doubles();
    for (int r = first; r < rank; r++) {
      int start = r * factor.columns();
      Dense row = factor.view(start + size, Shape.of(pivots.length));
      if (!(normError(squaredInverse + row.dot(row), entryError) <= MOST_NORM_ERROR)) {
        rank = r;
        return false;
      }
      squaredInverse += row.dot(row);
      for (int i = 0; i < size; i++) {
        residual[i] -= entries[start + i] * entries[start + i];
      }
      residual[pivots[r]] = 0;
    }
    return true;
  }

  private int[] propose() {
    double[] cumulative = new double[size];
    double sum = 0;
    for (int i = 0; i < size; i++) {
      sum += residual[i] > floor ? residual[i] / largest : 0;
      cumulative[i] = sum;
    }
    int[] proposals = new int[sum > 0 ? Math.min(BLOCK, size) : 0];
    for (int k = 0; k < proposals.length; k++) {
      double mark = random.nextDouble() * sum;
      int low = 0;
      for (int high = size - 1; low < high; ) {
        int middle = (low + high) >>> 1;
        low = cumulative[middle] > mark ? low : middle + 1;
        high = cumulative[middle] > mark ? middle : high;
      }
      proposals[k] = low;
    }
    return proposals;
  }

  /** Returns the proposals' rows, less what the pivots so far account for. */
  private Dense residualRows(int[] proposals) {
    Dense rows = residualRows.slice(0, proposals.length);
    gram.compute(host.place(proposals), kernelRows.slice(0, proposals.length));
    rows.fill(0);
    for (int k = 0; k < proposals.length; k++) {
      System.arraycopy(kernelRows.doubles(), k * size, rows.doubles(), k * rows.columns(), size);
    }
    if (rank > 0) {
      Dense columns = zeros(proposals.length, rank);
      for (int r = 0; r < rank; r++) {
        for (int k = 0; k < proposals.length; k++) {
          columns.set(k * rank + r, factor.get(r * factor.columns() + proposals[k]));
        }
      }
      Products.gemm(-1, columns, false, factor.slice(0, rank), false, 1, rows);
    }
    return rows;
  }

  /**
   * Eliminates the proposals in turn among themselves, each with the chance that its diagonal has
   * kept. Returns, for each new pivot, the combination of their rows that is its row of the factor.
   */
  private Dense accept(int[] proposals, Dense rows) {
    int count = proposals.length;
    double[][] block = new double[count][2 * count];
    for (int k = 0; k < count; k++) {
      for (int j = 0; j < count; j++) {
        block[k][j] = rows.get(k * rows.columns() + proposals[j]);
      }
      block[k][count + k] = 1;
    }
    double[] before = new double[count];
    Arrays.setAll(before, k -> block[k][k]);
    Dense weights = zeros(count, count);
    for (int k = 0, first = rank; k < count && rank < pivots.length; k++) {
      double pivot = block[k][k];
      if (!(before[k] > floor)) {
        residual[proposals[k]] = 0;
      }
      if (!(pivot > floor) || random.nextDouble() * before[k] >= pivot) {
        continue;
      }
      for (int j = 0; j < count; j++) {
        weights.set((rank - first) * count + j, block[k][count + j] / Math.sqrt(pivot));
      }
      for (int later = k + 1; later < count; later++) {
        double share = block[later][k] / pivot;
        for (int j = k; j < 2 * count; j++) {
          block[later][j] -= share * block[k][j];
        }
      }
      rows.set(k * rows.columns() + size + rank, 1);
      pivots[rank++] = proposals[k];
    }
    return weights;
  }
}
