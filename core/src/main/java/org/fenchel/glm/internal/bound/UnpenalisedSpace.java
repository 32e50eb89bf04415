package org.fenchel.glm.internal.bound;

import java.util.Arrays;
import java.util.Optional;
import org.fenchel.data.internal.CentredColumns;
import org.fenchel.glm.internal.CentredLoss;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Factorisations;
import org.fenchel.kernel.internal.LongProducts;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.Site;
import org.fenchel.linalg.internal.Rounding;

/**
 * The predictions that cost no penalty: the constant, and any unpenalised columns. A dual point
 * bounds the optimum only if it is orthogonal to them.
 */
final class UnpenalisedSpace {
  /** A dual point is orthogonal if no more than this share of it is left in the space. */
  private static final double ROUNDING = 1e-13;

  /** Huber's outliers are at the edge of the dual box, so the correction all but spares them. */
  private static final double OUTLIER_SHARE = 1e-6;

  final CentredColumns columns;
  final ColumnBasis factors;

  private final CentredLoss loss;
  private final Site host;
  private final int dimension;

  /** Orthonormal rows: those of the columns, then the constant. */
  private final Dense basis;

  private final Dense triangle;
  private final Dense weighted;
  private final Dense weights;
  private final Dense system;
  private final Dense coordinates;

  /** The Newton step of the last projection, in the basis. */
  private final Dense step;

  private double overlap;

  /** Takes the free columns, which may be none. */
  UnpenalisedSpace(CentredColumns free, CentredLoss loss, Site host) {
    this.columns = free;
    this.loss = loss;
    this.host = host;
    int n = free.rows;
    Dense q = host.zeros(n, Math.min(n, free.count));
    factors = new ColumnBasis(free, q, host);
    dimension = factors.rank + (free.intercept ? 1 : 0);
    basis = host.zeros(dimension, n);
    Arrays.fill(basis.doubles(), 1 / Math.sqrt(n));
    for (int k = 0; k < factors.rank; k++) {
      for (int i = 0, width = q.columns(); i < n; i++) {
        basis.set(k * n + i, q.get(i * width + k));
      }
      Deadline.poll(8L * n);
    }
    triangle = factors.triangle(0, factors.rank);
    weighted = loss.isSquared() ? basis : host.zeros(dimension, n);
    weights = host.zeros(n);
    system = host.zeros(dimension, dimension);
    coordinates = host.zeros(dimension);
    step = host.zeros(dimension);
  }

  /**
   * Makes a dual point from the slopes {@code u} at {@code z}: the slopes that a Newton step within
   * this space would lead to. Far from the optimum that can fail, and the point is then 0.
   */
  void project(Dense z, Dense u, Dense theta) {
    theta.assign(u);
    if (dimension > 0 && !orthogonalise(z, theta)) {
      theta.fill(0);
      step.fill(0);
      overlap = 0;
    }
  }

  private boolean orthogonalise(Dense z, Dense theta) {
    if (!loss.isSquared()) {
      loss.newtonWeights(z, OUTLIER_SHARE, weights);
      if (!factor(0)) {
        return false;
      }
    }
    step.fill(0);
    for (int round = 0; round < 4; round++) {
      // θ −= WF(FᵀWF)⁻¹Fᵀθ
      Products.gemv(1, basis, false, theta, 0, coordinates);
      overlap = coordinates.norm2();
      if (overlap <= ROUNDING * theta.norm2() && round > 0) {
        return true;
      }
      if (!loss.isSquared()) {
        Factorisations.solveCholesky(system, coordinates);
      }
      step.combine(1, step, -1, coordinates);
      Products.gemv(-1, weighted, true, coordinates, 1, theta);
      loss.confine(theta);
      Deadline.poll(4L * basis.length());
    }
    return false;
  }

  /** Factorises {@code FᵀWF − shift·I}, and returns whether it is positive definite. */
  private boolean factor(double shift) {
    Shape row = weights.shape();
    for (int k = 0; k < dimension; k++) {
      weighted.view(k * row.size(), row).multiply(basis.view(k * row.size(), row), weights);
    }
    if (dimension == 1) {
      system.set(0, weighted.dot(basis));
    } else {
      LongProducts.multiply(1, weighted, basis, true, 0, system);
    }
    for (int k = 0; k < dimension; k++) {
      system.set(k * dimension + k, system.get(k * dimension + k) * (1 + 1e-14) - shift);
    }
    return Factorisations.cholesky(system);
  }

  /** Returns the length of what the last dual point still has in this space. */
  double overlap() {
    return overlap;
  }

  /**
   * Returns {@code Σ|Δwⱼ|‖xⱼ‖} for the last projection's Newton step. The dual point belongs to the
   * end of that step, whose coefficients may be far larger than the current ones.
   */
  double stepMagnitude() {
    return dimension == 0 ? 0 : step.norm2() + Arrays.stream(parts(step)).sum();
  }

  /** Returns the length that each column contributes to a vector with these coordinates. */
  private double[] parts(Dense vector) {
    double[] parts = new double[columns.count];
    if (factors.rank > 0) {
      Dense v = coordinates.slice(0, factors.rank);
      v.assign(vector.slice(0, factors.rank));
      Factorisations.solveTriangular(triangle, false, false, v);
      for (int k = 0; k < factors.rank; k++) {
        int j = factors.pivots[k];
        parts[j] = Math.abs(v.get(k)) / factors.sizes[j] * columns.extent[j];
      }
    }
    return parts;
  }

  /** Looks for a direction in this space that separates the classes, given a dual point. */
  Optional<Separation> separation(Dense theta) {
    if (dimension == 0 || provesOverlap(theta)) {
      return Optional.empty();
    }
    int n = columns.rows;
    return new ConeProjection(basis, loss.targets(), host)
        .direction(d -> Rounding.allowance(Math.sqrt(n) + Arrays.stream(parts(d)).sum(), n))
        .map(d -> Separation.ofParts(parts(d)));
  }

  /**
   * A separating unit vector {@code m = Fd} has {@code Σ|θᵢ|mᵢ² ≤ Σ|θᵢ||mᵢ| ≤ ‖Fᵀθ‖}. So there is
   * none if all eigenvalues of {@code Fᵀdiag|θ|F} are above that, as they are at most optima.
   */
  private boolean provesOverlap(Dense theta) {
    Products.gemv(1, basis, false, theta, 0, coordinates);
    double limit = coordinates.norm2() + ROUNDING * theta.norm2();
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < columns.rows; i++) {
      weights.set(i, Math.abs(theta.get(i)));
      least = Math.min(least, weights.get(i));
    }
    return least > limit || factor(limit);
  }
}
