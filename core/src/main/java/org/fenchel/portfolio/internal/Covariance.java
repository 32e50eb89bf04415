package org.fenchel.portfolio.internal;

import java.util.Arrays;
import java.util.OptionalDouble;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.linalg.internal.Rounding;
import org.fenchel.program.internal.ProblemData;
import org.fenchel.program.internal.ProgramResiduals;
import org.fenchel.solver.internal.Measurement;

/** A covariance {@code C} in a workspace, and the sizes that its rounding errors scale with. */
final class Covariance {
  /** Volatilities within this factor of the least are alike enough to need no scaling. */
  private static final double ALIKE = 1e3;

  /**
   * A bound gives up several allowances for rounding, so the gap's floor must leave room for them.
   */
  private static final double BOUND_ROUNDINGS = 8;

  final int size;
  final double[] entries;

  /** The median variance of the assets that have one, or 1. Methods see {@code C} divided by it. */
  final double typical;

  final Site site;
  private final double tolerance;

  /** The least volatility of the assets that have one, or 1. */
  private final double leastDeviation;

  private final Dense onHost;
  private final Dense matrix;
  private final double[] deviations;
  private final Dense weights;
  private final Dense product;

  /** The tolerance sets the gap's floor, so that a gap at the level of rounding meets it. */
  Covariance(double[] entries, int size, double tolerance, Workspace workspace) {
    this.tolerance = tolerance;
    this.size = size;
    this.entries = entries;
    this.site = new Site(workspace, Precision.F64);
    this.onHost = Dense.wrap(entries, Shape.of(size, size));
    this.matrix = site.hold(onHost);
    this.deviations = new double[size];
    Arrays.setAll(deviations, i -> Math.sqrt(entries[i * size + i]));
    double[] sorted = deviations.clone();
    Arrays.sort(sorted);
    int zeros = 0;
    while (zeros < size && sorted[zeros] <= 1e-14 * sorted[size - 1]) {
      zeros++;
    }
    this.typical = zeros == size ? 1 : Math.pow(sorted[(zeros + size) / 2], 2);
    this.leastDeviation = zeros == size ? 1 : sorted[zeros];
    this.weights = site.zeros(size);
    this.product = site.zeros(size);
  }

  /** Returns the unit of an asset's weight in which its risk is not far above the calmest's. */
  double unit(int asset) {
    return Math.min(1, ALIKE * leastDeviation / deviations[asset]);
  }

  double deviation(int asset) {
    return deviations[asset];
  }

  /** Returns {@code C} in a site, which need not be this one. */
  Dense matrixIn(Site other) {
    return other.precision() == Precision.F64 ? matrix : other.hold(onHost);
  }

  /** Sets {@code out = Cw}, and returns {@code wᵀCw}. */
  double variance(double[] w, double[] out) {
    weights.write(w);
    Products.gemv(1, matrix, false, weights, 0, product);
    product.read(out);
    return Math.max(0, WeightConstraints.dot(w, out));
  }

  /** Returns {@code Σ|wᵢ|σᵢ}, whose square bounds the terms of {@code wᵀCw}. */
  double exposure(double[] w) {
    double sum = 0;
    for (int i = 0; i < size; i++) {
      sum += Math.abs(w[i]) * deviations[i];
    }
    return sum;
  }

  /**
   * Returns the error allowed for in {@code (Cw)ᵢ/σᵢ}. Each product rounds once, and each partial
   * sum, whose size is that of the net exposure plus a random walk.
   */
  double error(double[] w) {
    double net = 0;
    double squares = 0;
    for (int i = 0; i < size; i++) {
      net += w[i] * deviations[i];
      squares += w[i] * deviations[i] * w[i] * deviations[i];
    }
    return 2 * Rounding.EPSILON * exposure(w)
        + Rounding.allowance(Math.abs(net) + Math.sqrt(squares), size);
  }

  double largestDeviation() {
    return ProblemData.largest(deviations);
  }

  /**
   * No variance is negative, and rounding must not lift a bound above the objective.
   *
   * @param reach the exposure of the weights that the bound was taken at, which its rounding grows
   *     with
   */
  Measurement measurement(double[] w, double variance, double bound, double reach) {
    double own = Math.max(exposure(w), leastDeviation);
    double magnitude = BOUND_ROUNDINGS * own * Math.max(own, reach);
    return new Measurement(
        variance,
        OptionalDouble.of(Math.min(variance, Math.max(0, bound))),
        ProgramResiduals.gapFloor(magnitude, size, tolerance),
        OptionalDouble.empty(),
        false);
  }
}
