package org.fenchel.svm.margin;

import java.util.Arrays;
import java.util.BitSet;
import java.util.OptionalDouble;
import org.fenchel.glm.internal.bound.DualBound;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.ProximalMaps;
import org.fenchel.linalg.internal.Rounding;
import org.fenchel.solver.internal.Measurement;
import org.jspecify.annotations.Nullable;

/**
 * The best hyperplane and the best dual point that a method has proposed, each made feasible. The
 * dual is {@code max Σα − ½‖Zᵀα‖²} over {@code 0 ≤ α ≤ C} and {@code y·α = 0}.
 */
final class PrimalDualBounds {
  /** The share of a feature's range within which two points of the hulls count as one. */
  static final double TOUCHING = 1e-9;

  private static final double ROUNDING = 8 * Math.ulp(1.0);

  private final MarginOperator margins;
  private final SignedDesign design;
  private final OptimalBias bias;
  private final Dense alpha;
  private final Dense u;
  private final Dense v;
  private final Dense work;
  private final Dense resolution;
  private final Dense magnitudes;

  /** For each column, a number that no entry of {@code Z} exceeds. */
  private final Dense extents;

  private final Dense bestW;
  private final Dense bestAlpha;
  private double bestB;
  private double upper = Double.POSITIVE_INFINITY;
  private double lower;
  private double hullDistance = 1;

  PrimalDualBounds(MarginOperator margins) {
    this.margins = margins;
    this.design = margins.design;
    this.bias = new OptimalBias(design);
    this.alpha = margins.perPoint();
    this.u = margins.perPoint();
    this.v = margins.perFeature();
    this.work = margins.perFeature();
    this.bestW = margins.perFeature();
    this.bestAlpha = margins.perPoint();
    this.magnitudes = margins.perFeature();
    this.resolution = margins.perFeature();
    magnitudes.write(design.magnitudes);
    this.extents = margins.perFeature();
    extents.write(design.dense != null ? design.ranges : design.magnitudes);
    double[] inverses = new double[design.columns];
    for (int j = 0; j < inverses.length; j++) {
      inverses[j] = design.ranges[j] > 0 ? 1 / design.ranges[j] : 0;
    }
    resolution.write(inverses);
  }

  /** Without a solver, it considers the origin. */
  void consider(@Nullable MarginIteration solver) {
    considerDual(solver != null ? solver.multipliers() : alpha);
    considerPrimal(v);
    Tensor w = solver != null ? solver.weights() : null;
    if (w != null) {
      considerPrimal(w);
    }
  }

  /** Leaves {@code Zᵀα} in {@code v}. */
  private void considerDual(Tensor proposed) {
    ProximalMaps.clamp(proposed, 0, design.cost, alpha);
    Dense positive = margins.positive(alpha);
    Dense negative = margins.negative(alpha);
    double mass = Math.min(positive.sum(), negative.sum());
    if (!(mass > 0)) {
      v.fill(0);
      return;
    }
    // Shrinking the heavier class gives y·α = 0 and stays in the box.
    positive.scale(mass / positive.sum(), positive);
    negative.scale(mass / negative.sum(), negative);
    margins.combination(alpha, v);
    // v/mass is the difference of a point in each class's convex hull.
    work.multiply(v, resolution);
    double distance = work.normInfinity() / mass;
    hullDistance = distance < hullDistance ? distance : hullDistance;
    // Each vⱼ is off by at most error·extentⱼ, so ‖v‖² is raised by 2·Σ|vⱼeⱼ| + ‖e‖².
    double error = Rounding.allowance(2 * mass, design.rows);
    work.multiply(v, extents);
    double reach = work.norm1();
    double squared = v.dot(v);
    squared +=
        Rounding.allowance(squared, design.columns)
            + error * (2 * reach + error * extents.dot(extents));
    // The best multiple of α in the box. What is left of y·α is paid for by the largest bias.
    double slip = error + Math.abs(margins.y.dot(alpha));
    double lossPart = 2 * (mass - slip);
    double conjugate = squared / 2 + slip * reach;
    double t = DualBound.bestScale(lossPart, conjugate, design.cost / alpha.normInfinity());
    double value = t * (lossPart - t * conjugate);
    if (value > lower) {
      lower = value;
      bestAlpha.scale(t, alpha);
    }
  }

  private void considerPrimal(Tensor w) {
    margins.of(w, u);
    bias.fit(u);
    double scale = 1;
    double value = w.dot(w) / 2;
    if (design.isHard()) {
      // Any w that separates is feasible once stretched, with room for rounding in the user's x.
      work.multiply(w, magnitudes);
      double width = -bias.loss() - ROUNDING * work.norm1();
      scale = width > 0 ? 2 / width : 1;
      value = width > 0 ? scale * scale * value : Double.POSITIVE_INFINITY;
    } else {
      value += design.cost * bias.loss();
    }
    if (value < upper || (!hasFeasiblePoint() && Double.isFinite(bias.b()))) {
      upper = value < upper ? value : upper;
      bestW.scale(scale, w);
      bestB = scale * bias.b();
    }
  }

  boolean hasFeasiblePoint() {
    return upper < Double.POSITIVE_INFINITY;
  }

  /** Returns how near the hulls are known to come, as the largest share of a feature's range. */
  double hullDistance() {
    return hullDistance;
  }

  /** Returns {@code (w, b)} of the best hyperplane. */
  double[] best() {
    double[] point = Arrays.copyOf(bestW.toDoubleArray(), design.columns + 1);
    point[design.columns] = bestB;
    return point;
  }

  /** Returns the values in the user's form. */
  Measurement measurement() {
    if (hasFeasiblePoint() || !design.isHard()) {
      return Measurement.of(design.worth * upper, design.worth * lower);
    }
    return new Measurement(
        design.worth * bestW.dot(bestW) / 2,
        OptionalDouble.of(design.worth * lower),
        0,
        OptionalDouble.of(hullDistance),
        false,
        Measurement.Detail.of(1, OptionalDouble.empty()));
  }

  Hyperplane hyperplane() {
    // At the optimum each point has a multiplier or room beyond the margin, and never both.
    margins.of(bestW, u);
    u.combine(1, u, bestB, margins.y);
    double[] reached = u.toDoubleArray();
    double[] multipliers = bestAlpha.toDoubleArray();
    double largest = Math.max(bestAlpha.normInfinity(), Double.MIN_NORMAL);
    BitSet support = new BitSet();
    for (int i = 0; i < reached.length; i++) {
      support.set(i, multipliers[i] / largest > reached[i] - 1);
    }
    return design.hyperplane(bestW.toDoubleArray(), bestB, support);
  }
}
