package org.fenchel.regression.completion;

import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Factorisations;
import org.fenchel.kernel.internal.LongProducts;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.Site;
import org.fenchel.linalg.internal.ShiftedCholesky;

/**
 * The change of basis that turns any factors into the singular vectors of their product, each times
 * the root of its value.
 *
 * <p>With {@code UᵀU = PPᵀ}, {@code VᵀV = QQᵀ} and the SVD {@code PᵀQ = ASBᵀ}, those are {@code
 * U·QB/√S} and {@code V·PA/√S}.
 */
final class BalancedFactors {
  /** The shares that are tried on a diagonal, so that dependent columns can be factorised. */
  private static final double[] JITTERS = {1e-13, 1e-11, 1e-9, 1e-7, 1e-5, 1e-3, 1e-1};

  /** A singular value below this share of the largest is rounding. */
  private static final double NEGLIGIBLE = 1e-12;

  private final int rank;
  private final ShiftedCholesky cholesky;
  private final Dense p;
  private final Dense q;
  private final Dense core;
  private final Dense a;
  private final Dense bTransposed;
  private final Dense spectrum;
  private final Dense forLeft;
  private final Dense forRight;
  private final double[] values;
  private final double[] square;

  BalancedFactors(int rank, Site site) {
    this.rank = rank;
    cholesky = new ShiftedCholesky(rank, site);
    p = site.zeros(rank, rank);
    q = site.zeros(rank, rank);
    core = site.zeros(rank, rank);
    a = site.zeros(rank, rank);
    bTransposed = site.zeros(rank, rank);
    spectrum = site.zeros(rank);
    forLeft = site.zeros(rank, rank);
    forRight = site.zeros(rank, rank);
    values = new double[rank];
    square = new double[rank * rank];
  }

  void prepare(Dense u, Dense v) {
    root(u, p);
    root(v, q);
    Products.gemm(1, p, true, q, false, 0, core);
    Factorisations.svd(core, a, spectrum, bTransposed);
    spectrum.read(values);
    for (int k = rank - 1; k >= 0; k--) {
      values[k] = values[k] > NEGLIGIBLE * values[0] ? values[k] : 0;
    }
    Products.gemm(1, q, false, bTransposed, true, 0, forLeft);
    Products.gemm(1, p, false, a, false, 0, forRight);
    divideByRoots(forLeft);
    divideByRoots(forRight);
  }

  private void root(Dense factor, Dense out) {
    LongProducts.gram(1, factor, out);
    cholesky.raiseDiagonal(out, Double.MIN_NORMAL, JITTERS);
    out.assign(cholesky.factor());
  }

  private void divideByRoots(Dense matrix) {
    matrix.read(square);
    for (int i = 0; i < square.length; i++) {
      square[i] = values[i % rank] > 0 ? square[i] / Math.sqrt(values[i % rank]) : 0;
    }
    matrix.write(square);
  }

  void apply(Dense u, Dense v, Dense newU, Dense newV) {
    LongProducts.multiply(1, u, forLeft, false, 0, newU);
    LongProducts.multiply(1, v, forRight, false, 0, newV);
  }

  /** Returns a singular value, or 0 if it is negligible. They descend. */
  double singularValue(int k) {
    return values[k];
  }
}
