package org.fenchel.portfolio.internal;

import java.util.Arrays;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Factorisations;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.program.internal.Equilibration;

/**
 * The variance as a function of some free weights, under {@code Σw = 1} and perhaps {@code tiltᵀw =
 * 0}. With {@code P} the projection that keeps these, its minimiser is one Newton step {@code
 * −(PCP)⁺·PCw} away. With all weights free and no tilt, that point is {@code C⁻¹1 / 1ᵀC⁻¹1}.
 *
 * <p>The weights are taken in the units of {@link Covariance#unit}, or the curvature among calm
 * assets would be lost in the rounding of a wild one's.
 */
final class ReducedVariance {
  /** Shares of the trace: a curvature that is surely real, and one that is rounding. */
  private static final double RIDGE = 1e-13;

  private static final double NOISE = 1e-14;

  private final Covariance risk;
  private final Site site;
  private final int[] free;

  private final double[] units;

  /** The normal of {@code Σw = 1}, of length 1. */
  private final double[] sum;

  /** The part of the tilt that is orthogonal to it, of length 1, or zeros if it is not kept. */
  private final double[] direction;

  private final Dense normals;
  private final Dense curvature;
  private final Dense factor;
  private final Dense slope;
  private final Dense move;
  private final Dense along;
  private final double[] gradient;
  private final double[] local;
  private final double trace;
  private boolean inverted;
  private int flat;

  /** Keeps the budget's tilt at zero if it is {@code tight}. Arrays are made in the scope. */
  ReducedVariance(
      Covariance risk, WeightConstraints budget, int[] free, boolean tight, Workspace scope) {
    int k = free.length;
    this.risk = risk;
    this.free = free;
    this.site = new Site(scope, Precision.F64);
    this.units = new double[k];
    Arrays.setAll(units, i -> risk.unit(free[i]));
    this.sum = normalised(units);
    this.direction = tight ? direction(budget.tilt) : new double[k];
    this.normals = site.zeros(2, k);
    normals.slice(0, 1).write(sum);
    normals.slice(1, 2).write(direction);
    double[] block = new double[k * k];
    double diagonal = 0;
    for (int i = 0; i < k; i++) {
      for (int j = 0; j < k; j++) {
        block[i * k + j] = units[i] * units[j] * risk.entries[free[i] * risk.size + free[j]];
      }
      Deadline.poll(Equilibration.PER_ENTRY * k);
      diagonal += block[i * k + i];
    }
    this.trace = diagonal > 0 ? diagonal : risk.typical;
    this.curvature = scope.place(Dense.wrap(block, Shape.of(k, k)), Precision.F64);
    // P = I − UᵀU, and UᵀU stands in along the normals, where PCP has no curvature.
    Dense half = site.zeros(2, k);
    Products.gemm(1, normals, false, curvature, false, 0, half);
    Products.gemm(-1, normals, true, half, false, 1, curvature);
    Deadline.poll(4L * k * k);
    half.assign(normals);
    Products.gemm(1, normals, false, curvature, true, -trace / k, half);
    Products.gemm(-1, half, true, normals, false, 1, curvature);
    Deadline.poll(4L * k * k);
    this.factor = site.zeros(k, k);
    this.slope = site.zeros(k);
    this.move = site.zeros(k);
    this.along = site.zeros(2);
    this.gradient = new double[risk.size];
    this.local = new double[k];
  }

  private double[] direction(double[] tilt) {
    double[] centred = new double[free.length];
    Arrays.setAll(centred, i -> units[i] * tilt[free[i]]);
    // The second pass takes out what rounding left of the first.
    for (int pass = 0; pass < 2; pass++) {
      double overlap = WeightConstraints.dot(sum, centred);
      Arrays.setAll(centred, i -> centred[i] - overlap * sum[i]);
    }
    double spread = 0;
    for (int i = 0; i < free.length; i++) {
      spread += Math.pow(centred[i] / units[i], 2);
    }
    return Math.sqrt(spread) > WeightConstraints.SLACK
        ? normalised(centred)
        : new double[free.length];
  }

  private static double[] normalised(double[] v) {
    double length = Math.sqrt(WeightConstraints.dot(v, v));
    return Arrays.stream(v).map(entry -> entry / length).toArray();
  }

  boolean isScaled() {
    return Arrays.stream(units).anyMatch(unit -> unit < 1);
  }

  /** Prepares steps that stay put where the variance is flat. Returns false if that fails. */
  boolean factoriseWithRidge() {
    return cholesky(RIDGE);
  }

  /** Prepares exact steps, by the pseudo-inverse if the minimiser is not unique. */
  void factoriseExactly() {
    if (cholesky(-RIDGE) && cholesky(0)) {
      return;
    }
    int k = free.length;
    Dense values = site.zeros(k);
    Dense vectors = site.zeros(k, k);
    Factorisations.eigen(curvature, values, vectors);
    double[] curvatures = values.toDoubleArray();
    for (int i = 0; i < k; i++) {
      boolean real = curvatures[i] > NOISE * trace;
      Dense vector = vectors.slice(i, i + 1);
      vector.scale(real ? 1 / Math.sqrt(curvatures[i]) : 0, vector);
      flat += real ? 0 : 1;
    }
    factor.assign(vectors);
    inverted = true;
  }

  private boolean cholesky(double shift) {
    factor.combine(1, curvature, shift * trace, site.identity(free.length));
    return Factorisations.cholesky(factor);
  }

  /** Returns in how many directions the weights can move with no change in the variance. */
  int flatDirections() {
    return flat;
  }

  /** Moves the free weights the shortest way onto the equalities. */
  void restore(double[] w, double[] tilt) {
    double missing = 1;
    for (double weight : w) {
      missing -= weight;
    }
    double squares = WeightConstraints.dot(units, units);
    double length = 0;
    for (int i = 0; i < free.length; i++) {
      w[free[i]] += missing * units[i] * units[i] / squares;
      length += tilt[free[i]] * units[i] * direction[i];
    }
    double excess = WeightConstraints.dot(tilt, w);
    for (int i = 0; length > 0 && i < free.length; i++) {
      w[free[i]] -= excess / length * units[i] * direction[i];
    }
  }

  /** Finds the Newton step from {@code w}, and returns by how much it lowers the variance. */
  double aim(double[] w, double margin) {
    risk.variance(w, gradient);
    for (int i = 0; i < free.length; i++) {
      local[i] = units[i] * (gradient[free[i]] - margin * risk.deviation(free[i]));
    }
    slope.write(local);
    project(slope);
    if (inverted) {
      Products.gemv(1, factor, false, slope, 0, move);
      slope.assign(move);
      Products.gemv(1, factor, true, slope, 0, move);
      return slope.dot(slope);
    }
    move.assign(slope);
    Factorisations.solveCholesky(factor, move);
    return Math.abs(move.dot(slope));
  }

  private void project(Dense v) {
    Products.gemv(1, normals, false, v, 0, along);
    Products.gemv(-1, normals, true, along, 1, v);
  }

  /**
   * Moves {@code w} to the minimiser. A second step takes out the rounding of the first.
   *
   * @param margin raises each asset's slope there by so many times its volatility
   */
  void minimise(double[] w, double[] tilt, double margin) {
    restore(w, tilt);
    for (int pass = 0; pass < 2; pass++) {
      aim(w, margin);
      project(move);
      move.read(local);
      for (int i = 0; i < free.length; i++) {
        w[free[i]] -= units[i] * local[i];
      }
      restore(w, tilt);
    }
  }
}
