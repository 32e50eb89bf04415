package org.fenchel.regression.internal;

import org.fenchel.glm.internal.bound.ColumnBasis;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Elementwise;
import org.fenchel.kernel.internal.Factorisations;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.Site;

/**
 * Spreads coefficients of the independent columns over all columns, so that the predictions stay
 * and the norm is least. If the other columns are the independent ones times {@code T}, that is the
 * shortest {@code w} with {@code [I T]·w} given, which a second QR factorisation finds.
 */
final class LeastNorm {
  private static final double ROUNDING = 4e-15;

  private final ColumnBasis basis;
  private final int rank;
  private final boolean unique;
  private final int[] order;
  private final Dense q;
  private final Dense r;
  private final Dense given;
  private final Dense spread;

  LeastNorm(ColumnBasis basis, Dense triangle, Site host) {
    this.basis = basis;
    int p = basis.pivots.length;
    rank = basis.rank;
    unique = rank == p || rank == 0;
    int size = unique ? 0 : rank;
    order = new int[size];
    q = host.zeros(p, size);
    r = host.zeros(size, size);
    given = host.zeros(size);
    spread = host.zeros(p);
    if (unique) {
      return;
    }
    Dense t = dependence(triangle, basis.triangle(rank, p));
    Dense transposed = host.zeros(p, rank);
    for (int k = 0; k < rank; k++) {
      transposed.set(k * rank + k, 1);
      for (int l = rank; l < p; l++) {
        transposed.set(l * rank + k, t.get(k * (p - rank) + l - rank) * size(l) / size(k));
      }
    }
    Factorisations.qr(transposed, q, r, order);
  }

  /**
   * Overwrites {@code R₁₂} with {@code R₁₁⁻¹R₁₂}. What is left of an entry counts as 0 if it is
   * mere rounding, which a small pivot and a ratio of units would blow up into a false dependence.
   */
  private Dense dependence(Dense triangle, Dense t) {
    int width = t.columns();
    for (int k = rank - 1; k >= 0; k--) {
      Dense row = t.view(k * width, Shape.of(width));
      if (k < rank - 1) {
        Dense factors = triangle.view(k * rank + k + 1, Shape.of(rank - k - 1));
        Products.gemv(-1, t.slice(k + 1, rank), true, factors, 1, row);
      }
      Elementwise.hardThreshold(row, ROUNDING, row);
      row.scale(1 / triangle.get(k * rank + k), row);
      Deadline.poll(2L * (rank - k) * width);
    }
    return t;
  }

  private double size(int position) {
    return basis.sizes[basis.pivots[position]];
  }

  /** Takes coefficients of the normalised independent columns to those of all stored columns. */
  void apply(Dense v, double[] out) {
    if (unique) {
      for (int k = 0; k < rank; k++) {
        out[basis.pivots[k]] = v.get(k) / size(k);
      }
      return;
    }
    for (int k = 0; k < rank; k++) {
      given.set(k, v.get(order[k]) / size(order[k]));
    }
    Factorisations.solveTriangular(r, false, true, given);
    Products.gemv(1, q, false, given, 0, spread);
    for (int k = 0; k < out.length; k++) {
      out[basis.pivots[k]] = spread.get(k);
    }
  }
}
