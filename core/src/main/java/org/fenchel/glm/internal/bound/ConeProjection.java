package org.fenchel.glm.internal.bound;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.Site;

/**
 * Decides whether some {@code d ≠ 0} has {@code Ad ≥ 0}, where {@code A} has orthonormal columns.
 *
 * <p>It projects {@code g = Aᵀ1} onto the cone of such points. That is the shortest {@code d = g +
 * Aᵀλ} with {@code λ ≥ 0}, which the non-negative least squares of Lawson and Hanson find. A unit
 * vector {@code e} of the cone has {@code gᵀe = ‖Ae‖₁ ≥ 1}, so the projection is either 0 or at
 * least 1 long, and rounding cannot confuse the two.
 */
final class ConeProjection {
  /** The method takes about two steps for each dimension, but rounding could make it cycle. */
  private static final int MOST_STEPS_PER_DIMENSION = 30;

  private final Dense transposed;
  private final double[] signs;
  private final int dimension;
  private final Dense g;
  private final Dense d;
  private final Dense margins;
  private final Dense spare;
  private final Dense overlaps;

  /** Orthonormal rows that span the active rows of {@code A}. */
  private final Dense basis;

  /** The active rows in that basis, which make an upper triangle. */
  private final List<double[]> triangle = new ArrayList<>();

  private final double[] lambda;

  /** Takes {@code A} as a matrix, transposed, whose rows are each to be multiplied by a sign. */
  ConeProjection(Dense transposed, double[] signs, Site host) {
    this.transposed = transposed;
    this.signs = signs;
    dimension = transposed.rows();
    g = host.zeros(dimension);
    d = host.zeros(dimension);
    spare = host.zeros(dimension);
    overlaps = host.zeros(dimension);
    margins = host.zeros(signs.length);
    basis = host.zeros(dimension, dimension);
    lambda = new double[dimension];
    margins.write(signs);
    Products.gemv(1, transposed, false, margins, 0, g);
    d.assign(g);
  }

  /** Returns a point of the cone, whose rows may each be below 0 by what rounding allows it. */
  Optional<Dense> direction(ToDoubleFunction<Dense> rounding) {
    for (int step = 0; step < MOST_STEPS_PER_DIMENSION * dimension; step++) {
      if (triangle.size() == dimension || !(d.norm2() > 0.5)) {
        break;
      }
      Products.gemv(1, transposed, true, d, 0, margins);
      int worst = 0;
      for (int i = 1; i < signs.length; i++) {
        worst = signs[i] * margins.get(i) < signs[worst] * margins.get(worst) ? i : worst;
      }
      if (signs[worst] * margins.get(worst) >= -rounding.applyAsDouble(d)) {
        return Optional.of(d);
      }
      activate(worst);
      minimise();
      Deadline.poll(2L * dimension * (signs.length + 4L * dimension));
    }
    return Optional.empty();
  }

  private Dense row(int k) {
    return basis.slice(k, k + 1).reshape(g.shape());
  }

  private void activate(int i) {
    int m = triangle.size();
    Dense next = row(m);
    for (int k = 0; k < dimension; k++) {
      next.set(k, signs[i] * transposed.get(k * signs.length + i));
    }
    double[] column = new double[dimension];
    deflate(next, column);
    column[m] = next.norm2();
    next.scale(1 / column[m], next);
    triangle.add(column);
    lambda[m] = 0;
  }

  /** Gram-Schmidt, twice: takes the active rows' span off a vector, and adds up its coordinates. */
  private void deflate(Dense v, double[] coordinates) {
    int m = triangle.size();
    for (int round = 0; round < 2 && m > 0; round++) {
      Products.gemv(1, basis.slice(0, m), false, v, 0, overlaps.slice(0, m));
      Products.gemv(-1, basis.slice(0, m), true, overlaps.slice(0, m), 1, v);
      for (int k = 0; k < m; k++) {
        coordinates[k] += overlaps.get(k);
      }
    }
  }

  /** Moves λ to its best on the active rows, and drops each row whose λ reaches 0 on the way. */
  private void minimise() {
    while (true) {
      int m = triangle.size();
      double[] target = new double[m];
      d.assign(g);
      deflate(d, target);
      int blocking = -1;
      double share = 1;
      for (int k = m - 1; k >= 0; k--) {
        double[] column = triangle.get(k);
        target[k] /= -column[k];
        for (int l = 0; l < k; l++) {
          target[l] += column[l] * target[k];
        }
        if (target[k] < 0 && lambda[k] / (lambda[k] - target[k]) <= share) {
          share = lambda[k] / (lambda[k] - target[k]);
          blocking = k;
        }
      }
      for (int k = 0; k < m; k++) {
        lambda[k] = Math.max(0, lambda[k] + share * (target[k] - lambda[k]));
      }
      if (blocking < 0) {
        return;
      }
      drop(blocking);
      Deadline.poll(12L * m * dimension);
    }
  }

  /** Removes an active row, and restores the triangle by Givens rotations. */
  private void drop(int position) {
    triangle.remove(position);
    for (int k = position; k < triangle.size(); k++) {
      lambda[k] = lambda[k + 1];
      double length = Math.hypot(triangle.get(k)[k], triangle.get(k)[k + 1]);
      double c = triangle.get(k)[k] / length;
      double s = triangle.get(k)[k + 1] / length;
      for (double[] column : triangle.subList(k, triangle.size())) {
        double upper = column[k];
        column[k] = c * upper + s * column[k + 1];
        column[k + 1] = c * column[k + 1] - s * upper;
      }
      spare.combine(c, row(k), s, row(k + 1));
      row(k + 1).combine(c, row(k + 1), -s, row(k));
      row(k).assign(spare);
    }
  }
}
