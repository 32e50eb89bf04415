package org.fenchel.spark.internal.training;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Factorisations;
import org.fenchel.kernel.internal.Workspace;

/**
 * The variables {@code v} that a method sees in place of the weights, {@code x = origin + Tv}. In
 * them the objective is about equally curved in all directions, which saves most of the passes.
 *
 * <p>{@code T} scales the columns and, if the constant column can make up for it, centres them.
 * With Hessians it also undoes their correlations, by the inverse of a Cholesky factor.
 */
final class Coordinates {
  /** Added to a Hessian's unit diagonal, and raised until it can be factorised. */
  private static final double JITTER = 1e-10;

  /**
   * A sample may miss a rare column, and a step may reach rows that have no curvature yet. So a
   * column gets at least this share of the curvature that its spread suggests.
   */
  private static final double LEAST_SHARE = 0.02;

  private final Objective objective;
  private final ColumnSpreads spreads;
  private final int length;
  private final double[] origin;
  private final double[] scales;
  private final List<Dense> factors = new ArrayList<>();

  /** Scales the columns as if the rows' second derivatives summed to {@code curvature}. */
  Coordinates(Objective objective, ColumnSpreads spreads, double curvature, double[] origin) {
    this.objective = objective;
    this.spreads = spreads;
    this.origin = origin.clone();
    length = objective.length();
    scales = new double[objective.size()];
    for (int j = 0; j < length; j++) {
      double scale = inverseRoot(curvature * spreads.squares[j] + penaltyCurvature(j, j));
      for (int at = j; at < scales.length; at += length) {
        scales[at] = spreads.isIdle(j) ? 0 : scale;
      }
    }
  }

  private static double inverseRoot(double curvature) {
    return curvature > 0 ? 1 / Math.sqrt(curvature) : 0;
  }

  /** Returns an entry of the penalty's Hessian in centred variables, for {@code j ≤ i}. */
  private double penaltyCurvature(int i, int j) {
    int last = length - 1;
    double own = i == j && i < last ? objective.penalties()[i].l2() : 0;
    return own + objective.penalties()[last].l2() * spreads.onConstant(i) * spreads.onConstant(j);
  }

  /** Takes in the sums of a {@link DiagonalPass}. */
  void rescale(double[] diagonals) {
    for (int m = 0; m < objective.loss().vectors(); m++) {
      int at = m * length;
      rescale(m, j -> diagonals[at + j], LEAST_SHARE);
    }
  }

  private void rescale(int vector, IntToDoubleFunction diagonal, double leastShare) {
    // The constant column's entry is the sum of the rows' second derivatives.
    double least = leastShare * diagonal.applyAsDouble(length - 1);
    for (int j = 0; j < length; j++) {
      double own = Math.max(diagonal.applyAsDouble(j), least * spreads.squares[j]);
      double scale = inverseRoot(own + penaltyCurvature(j, j));
      if (scale > 0 && !spreads.isIdle(j)) {
        scales[vector * length + j] = scale;
      }
    }
  }

  /** Takes in the sums of a {@link HessianPass}. */
  void decorrelate(double[] hessians, boolean sampled, Workspace workspace) {
    int triangle = HessianPass.triangle(length);
    for (int m = 0; m < objective.loss().vectors(); m++) {
      int start = m * triangle;
      int at = m * length;
      rescale(m, j -> hessians[start + HessianPass.triangle(j) + j], sampled ? LEAST_SHARE : 1e-6);
      Dense factor = workspace.zeros(Shape.of(length, length), Precision.F64);
      double jitter = JITTER;
      do {
        double[] h = factor.doubles();
        for (int i = 0; i < length; i++) {
          int row = start + HessianPass.triangle(i);
          for (int j = 0; j < i; j++) {
            double entry = hessians[row + j] + penaltyCurvature(i, j);
            h[i * length + j] = jitter < 1 ? entry * scales[at + i] * scales[at + j] : 0;
          }
          h[i * length + i] = 1 + jitter;
        }
        jitter *= 1000;
      } while (!Factorisations.cholesky(factor));
      factors.add(factor);
    }
  }

  /**
   * Stretches the variables so that Newton's step from this gradient has length 1, which is the
   * first step that the methods try.
   */
  void normalise(double[] gradient) {
    double[] pulled = gradient.clone();
    pullBack(pulled);
    double norm = Tensor.wrap(pulled).norm2();
    if (norm > 0 && Double.isFinite(norm)) {
      Tensor.wrap(scales).scale(norm, Tensor.wrap(scales));
    }
  }

  /**
   * Moves the origin of all weights but a free intercept to 0, where their absolute values have
   * their kinks, and returns the variables of the former origin. {@code T} must have no Cholesky
   * factors.
   */
  double[] centreOnZero() {
    double[] v = new double[origin.length];
    int penalised = objective.freeIntercept() ? length - 1 : length;
    for (int at = 0; at < v.length; at += length) {
      for (int j = 0; j < penalised; j++) {
        double factor = factor(at + j);
        v[at + j] = factor > 0 ? origin[at + j] / factor : 0;
        origin[at + length - 1] += spreads.shifts[j] * origin[at + j];
        origin[at + j] = 0;
      }
    }
    return v;
  }

  /** Returns an entry of the diagonal of {@code T}, which must have no Cholesky factors. */
  double factor(int index) {
    return scales[index] * (index % length == length - 1 ? spreads.onConstant(length - 1) : 1);
  }

  /** Sets {@code x = origin + Tv}. */
  void weights(double[] v, double[] x) {
    System.arraycopy(v, 0, x, 0, x.length);
    solve(x, true);
    Tensor point = Tensor.wrap(x);
    point.multiply(point, Tensor.wrap(scales));
    for (int at = 0; at < x.length; at += length) {
      double sum = 0;
      for (int j = 0; j < length; j++) {
        sum += spreads.onConstant(j) * x[at + j];
      }
      x[at + length - 1] = sum;
    }
    point.combine(1, point, 1, Tensor.wrap(origin));
  }

  /** Replaces a gradient by the weights with that by the variables: {@code g = Tᵀg}. */
  void pullBack(double[] g) {
    for (int at = 0; at < g.length; at += length) {
      double byConstant = g[at + length - 1];
      g[at + length - 1] = 0;
      for (int j = 0; j < length; j++) {
        g[at + j] = scales[at + j] * (g[at + j] + spreads.onConstant(j) * byConstant);
      }
    }
    solve(g, false);
  }

  private void solve(double[] values, boolean transpose) {
    Dense all = Dense.wrap(values, Shape.of(values.length));
    for (int m = 0; m < factors.size(); m++) {
      Factorisations.solveTriangular(
          factors.get(m), true, transpose, all.view(m * length, Shape.of(length)));
    }
  }
}
