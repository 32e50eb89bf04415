package org.fenchel.regression.completion;

import java.util.Arrays;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Workspace;

/**
 * The factors {@code U} and {@code V} of the current point and the one before, each pair stacked in
 * one matrix. Between steps they are balanced: {@code UᵀU = VᵀV}, the diagonal of singular values.
 * Arrays are allocated only when the rank changes.
 */
final class Factors {
  /** A component is weak if it explains less of the known entries than this share of λ. */
  private static final double WEAK = 0.5;

  private final int rows;
  private final int height;
  private final Workspace workspace;
  private final double[] component;
  private final Dense ones;
  private Sized arrays;
  private int rank;
  private double[] kept = {};
  private int keptRank;

  Factors(int rows, int columns, Workspace workspace) {
    this.rows = rows;
    this.height = rows + columns;
    this.workspace = workspace;
    component = new double[height];
    ones = new Site(workspace, Precision.F64).zeros(height);
    ones.fill(1);
    arrays = new Sized(0);
  }

  /** All that has the size of the rank. */
  private final class Sized {
    final Workspace scope = workspace.scope();
    final Dense current;
    final Dense previous;
    final Dense spare;
    final Dense overlaps;
    final Dense squares;
    final BalancedFactors balancing;
    final double[] flat;
    final double[] flatPrevious;
    final double[] flatOverlaps;
    final double[][] byRow;
    final double[] multiples;

    Sized(int rank) {
      Site site = new Site(scope, Precision.F64);
      current = site.zeros(height, rank);
      previous = site.zeros(height, rank);
      spare = site.zeros(height, rank);
      overlaps = site.zeros(rank, SubspaceIteration.WIDTH);
      squares = site.zeros(rank);
      balancing = new BalancedFactors(rank, site);
      flat = new double[current.length()];
      flatPrevious = new double[current.length()];
      flatOverlaps = new double[overlaps.length()];
      byRow = new double[height][rank];
      multiples = new double[rank + SubspaceIteration.WIDTH];
    }
  }

  int rank() {
    return rank;
  }

  /** Returns the host's copy, row by row. */
  double[][] onHost() {
    return arrays.byRow;
  }

  /** Keeps a copy of the point, since a step that is abandoned leaves the factors unusable. */
  void keep() {
    kept = kept.length == arrays.flat.length ? kept : new double[arrays.flat.length];
    System.arraycopy(arrays.flat, 0, kept, 0, kept.length);
    keptRank = rank;
  }

  /** Returns the point that was kept last, row by row. */
  double[][] kept() {
    double[][] rowsOfBoth = new double[height][];
    Arrays.setAll(rowsOfBoth, i -> Arrays.copyOfRange(kept, i * keptRank, (i + 1) * keptRank));
    return rowsOfBoth;
  }

  private Dense left(Dense pair) {
    return pair.slice(0, rows);
  }

  private Dense right(Dense pair) {
    return pair.slice(rows, height);
  }

  private void download(Dense pair) {
    pair.read(arrays.flat);
    for (int i = 0; i < height; i++) {
      System.arraycopy(arrays.flat, i * rank, arrays.byRow[i], 0, rank);
    }
  }

  /** Puts {@code x + β(x − x₋₁)} in the host's copy. */
  void extrapolate(double beta) {
    arrays.spare.combine(1 + beta, arrays.current, -beta, arrays.previous);
    arrays.previous.assign(arrays.current);
    download(arrays.spare);
  }

  /** Makes the host's copy the current point. Returns false if it had to undo the extrapolation. */
  boolean accept() {
    for (int i = 0; i < height; i++) {
      System.arraycopy(arrays.byRow[i], 0, arrays.flat, i * rank, rank);
    }
    arrays.current.write(arrays.flat);
    // ⟨x₊ − y, x₊ − x⟩ ≥ 0, by the law of cosines
    return arrays.current.squaredDistance(arrays.spare)
            + arrays.current.squaredDistance(arrays.previous)
        >= arrays.spare.squaredDistance(arrays.previous);
  }

  /**
   * Balances the factors, which keeps {@code UVᵀ}. The point before follows, to keep the momentum.
   */
  void balance() {
    arrays.balancing.prepare(left(arrays.current), right(arrays.current));
    transform(arrays.current);
    transform(arrays.previous);
    download(arrays.current);
  }

  private void transform(Dense pair) {
    arrays.balancing.apply(left(pair), right(pair), left(arrays.spare), right(arrays.spare));
    pair.assign(arrays.spare);
  }

  /**
   * Returns {@code ½(‖U‖² + ‖V‖²)}, which is never below {@code ‖UVᵀ‖_*} and equals it when
   * balanced.
   */
  double nuclearNorm() {
    return rank == 0 ? 0 : arrays.current.dot(arrays.current) / 2;
  }

  /**
   * The gradient {@code (λU − RV, λV − RᵀU)}.
   *
   * @param relative its norm over that of the factors
   * @param gain about how much a Newton step on each component would lower the objective
   */
  record Gradient(double relative, double gain) {}

  Gradient gradient(ResidualMatrix misfit, double lambda) {
    if (rank == 0) {
      return new Gradient(0, 0);
    }
    arrays.spare.scale(lambda, arrays.current);
    Products.sparse(-1, misfit.matrix(), right(arrays.current), 1, left(arrays.spare));
    Deadline.poll(2L * rank * misfit.entries());
    Products.sparse(-1, misfit.transposed(), left(arrays.current), 1, right(arrays.spare));
    double relative = arrays.spare.norm2() / arrays.current.norm2();
    arrays.spare.multiply(arrays.spare, arrays.spare);
    Products.gemv(1, arrays.spare, true, ones, 0, arrays.squares);
    arrays.squares.read(arrays.flatOverlaps);
    double gain = 0;
    for (int k = 0; k < rank; k++) {
      double curvature = misfit.density() * arrays.balancing.singularValue(k) + lambda;
      gain += curvature > 0 ? arrays.flatOverlaps[k] / curvature / 2 : 0;
    }
    return new Gradient(relative, gain);
  }

  /** Takes from each column of a block its part in the span of {@code U}, or else of {@code V}. */
  void deflate(Dense block, boolean byLeft) {
    if (rank == 0) {
      return;
    }
    Dense factor = byLeft ? left(arrays.current) : right(arrays.current);
    Products.gemm(1, factor, true, block, false, 0, arrays.overlaps);
    Deadline.poll(4L * factor.length() * SubspaceIteration.WIDTH);
    arrays.overlaps.read(arrays.flatOverlaps);
    for (int i = 0; i < arrays.flatOverlaps.length; i++) {
      double value = arrays.balancing.singularValue(i / SubspaceIteration.WIDTH);
      arrays.flatOverlaps[i] = value > 0 ? arrays.flatOverlaps[i] / value : 0;
    }
    arrays.overlaps.write(arrays.flatOverlaps);
    Products.gemm(-1, factor, false, arrays.overlaps, false, 1, block);
  }

  /**
   * Gives each weak component, and each of the subspace iteration's first few, its best weight,
   * which may be 0. Alternating steps would take long over that, and never reach 0. Returns whether
   * a component came or went, in which case the misfit is to be computed anew.
   */
  boolean reweigh(ResidualMatrix misfit, SubspaceIteration subspace, int found, double lambda) {
    double[] multiples = arrays.multiples;
    boolean reshaped = false;
    boolean rescaled = false;
    for (int k = rank - 1; k >= 0; k--) {
      double value = arrays.balancing.singularValue(k);
      multiples[k] = value > 0 ? 1 : 0;
      if (value > 0 && misfit.density() * value < WEAK * lambda) {
        for (int i = 0; i < height; i++) {
          component[i] = arrays.byRow[i][k];
        }
        multiples[k] = misfit.bestMultiple(component, 1, lambda);
        rescaled = true;
      }
      reshaped |= multiples[k] == 0;
    }
    for (int k = 0; k < found; k++) {
      subspace.copy(k, component);
      multiples[rank + k] = misfit.bestMultiple(component, 0, lambda);
      reshaped |= multiples[rank + k] > 0;
    }
    if (reshaped || rescaled) {
      rebuild(subspace, found, reshaped);
    }
    if (rescaled && !reshaped) {
      misfit.publish();
    }
    return reshaped;
  }

  /** Scales each component by its multiple, and keeps those that are left. */
  private void rebuild(SubspaceIteration subspace, int found, boolean reshaped) {
    Sized old = arrays;
    int oldRank = rank;
    if (rank > 0) {
      old.previous.read(old.flatPrevious);
    }
    if (reshaped) {
      rank = 0;
      for (int k = 0; k < oldRank + found; k++) {
        rank += old.multiples[k] > 0 ? 1 : 0;
      }
      old.scope.close();
      arrays = new Sized(rank);
    }
    for (int k = 0, to = 0; k < oldRank + found; k++) {
      double root = Math.sqrt(old.multiples[k]);
      if (root == 0) {
        continue;
      }
      if (k >= oldRank) {
        subspace.copy(k - oldRank, component);
      }
      for (int i = 0; i < height; i++) {
        arrays.flat[i * rank + to] =
            root * (k < oldRank ? old.flat[i * oldRank + k] : component[i]);
        arrays.flatPrevious[i * rank + to] =
            root * (k < oldRank ? old.flatPrevious[i * oldRank + k] : component[i]);
      }
      to++;
      Deadline.poll(20L * height);
    }
    if (rank > 0) {
      arrays.current.write(arrays.flat);
      arrays.previous.write(arrays.flatPrevious);
      if (reshaped) {
        balance();
      } else {
        download(arrays.current);
      }
    }
  }
}
