package org.fenchel.regression.internal;

import java.util.Arrays;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Factorisations;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.Site;

/**
 * The predictions that cost no penalty: the constant, and any unpenalised columns. A dual point
 * bounds the optimum only if it is orthogonal to them.
 */
final class FreeSpace {
  /** A dual point is orthogonal if no more than this share of it is left in the space. */
  private static final double ROUNDING = 1e-13;

  /** Huber's outliers are at the edge of the dual box, so the correction all but spares them. */
  private static final double OUTLIER_SHARE = 1e-6;

  private final RowLoss loss;
  private final int dimension;

  /** Orthonormal rows. */
  private final Dense basis;

  private final Dense weighted;
  private final Dense weights;
  private final Dense system;
  private final Dense coordinates;

  /** Takes the free columns, which may be none. */
  FreeSpace(Columns free, RowLoss loss, Site host) {
    this.loss = loss;
    int n = free.rows;
    ColumnBasis factors = new ColumnBasis(free, host);
    dimension = factors.rank + (free.intercept ? 1 : 0);
    basis = host.zeros(dimension, n);
    Arrays.fill(basis.doubles(), 1 / Math.sqrt(n));
    for (int k = 0; k < factors.rank; k++) {
      for (int i = 0; i < n; i++) {
        basis.set(k * n + i, factors.q(i, k));
      }
    }
    weighted = loss.isSquared() ? basis : host.zeros(dimension, n);
    weights = host.zeros(n);
    system = host.zeros(dimension, dimension);
    coordinates = host.zeros(dimension);
  }

  /**
   * Makes a dual point from the slopes {@code u} at {@code z}: the slopes that a Newton step within
   * this space would lead to. Far from the optimum that can fail, and the point is then 0.
   */
  void project(Dense z, Dense u, Dense theta) {
    theta.assign(u);
    if (dimension == 0) {
      return;
    }
    if (!loss.isSquared() && !factor(z, u)) {
      theta.fill(0);
      return;
    }
    for (int round = 0; round < 4; round++) {
      // θ −= WF(FᵀWF)⁻¹Fᵀθ
      Products.gemv(1, basis, false, theta, 0, coordinates);
      if (coordinates.norm2() <= ROUNDING * theta.norm2() && round > 0) {
        return;
      }
      if (!loss.isSquared()) {
        Factorisations.solveCholesky(system, coordinates);
      }
      Products.gemv(-1, weighted, true, coordinates, 1, theta);
      loss.confine(theta);
    }
    theta.fill(0);
  }

  private boolean factor(Dense z, Dense u) {
    loss.curvatures(z, u, OUTLIER_SHARE, weights);
    Shape row = weights.shape();
    for (int k = 0; k < dimension; k++) {
      weighted.view(k * row.size(), row).multiply(basis.view(k * row.size(), row), weights);
    }
    if (dimension == 1) {
      system.set(0, weighted.dot(basis));
    } else {
      Products.gemm(1, weighted, false, basis, true, 0, system);
    }
    for (int k = 0; k < dimension; k++) {
      system.set(k * dimension + k, system.get(k * dimension + k) * (1 + 1e-14));
    }
    return Factorisations.cholesky(system);
  }
}
