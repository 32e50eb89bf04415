package org.fenchel.portfolio.internal;

import java.util.Arrays;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.program.internal.ProblemData;
import org.fenchel.solver.internal.Measurement;

/**
 * The best allowed weights so far, and the best bound. Methods only propose points, so all of them
 * have the same certificate.
 *
 * <p>By Cauchy and Schwarz {@code vᵀCv ≥ (wᵀCv)² / wᵀCw} for any {@code w}, and the least {@code
 * wᵀCv} over the allowed {@code v} is a linear program that sorting solves.
 */
final class Incumbent {
  private static final int MOST_FACES = 6;

  /** A weight as near as this to a limit is put on it. */
  private static final double NEGLIGIBLE = 1e-11;

  private final Covariance risk;
  private final WeightConstraints budget;
  private final double[] best;
  private final double[] w;
  private final double[] gradient;
  private final double[] slopes;
  private final double[] vertex;

  /** For each weight of the last face tried, −1 at the lower limit and 1 at the cap. */
  private final byte[] tried;

  private boolean triedTight;
  private double variance = Double.POSITIVE_INFINITY;
  private double bound;
  private double reach;

  Incumbent(Covariance risk, WeightConstraints budget) {
    this.risk = risk;
    this.budget = budget;
    this.best = new double[risk.size];
    this.w = new double[risk.size];
    this.gradient = new double[risk.size];
    this.slopes = new double[risk.size];
    this.vertex = new double[risk.size];
    this.tried = new byte[risk.size];
    Arrays.fill(tried, Byte.MAX_VALUE);
  }

  double[] weights() {
    return best;
  }

  Measurement measurement() {
    double rounding = 2 * risk.error(best) * risk.exposure(best);
    return risk.measurement(
        best, variance, budget.low == budget.cap ? variance - rounding : bound, reach);
  }

  /** Judges the allowed weights that are nearest to a point. */
  void consider(double[] point) {
    judge(point, -1);
  }

  /** Variances that differ by rounding go to the newcomer for the favour 1, and not for −1. */
  private void judge(double[] point, int favour) {
    if (!Double.isFinite(ProblemData.largest(point))) {
      return;
    }
    budget.project(point, w);
    double value = prove(w);
    if (value
        <= variance
            + favour * (risk.error(w) * risk.exposure(w) + 10 * WeightConstraints.SLACK * value)) {
      variance = value;
      System.arraycopy(w, 0, best, 0, w.length);
    }
  }

  /** Raises the bound with any weights, allowed or not, and returns their variance. */
  private double prove(double[] point) {
    double value = risk.variance(point, gradient);
    double rounding = risk.error(point);
    // With no short sales, each asset's slope can bear its own error.
    boolean longOnly = budget.low >= 0;
    for (int i = 0; i < point.length; i++) {
      slopes[i] = gradient[i] - (longOnly ? rounding * risk.deviation(i) : 0);
    }
    double widest = risk.largestDeviation() * budget.leverage();
    double least = budget.cheapest(slopes, vertex) - (longOnly ? 0 : rounding * widest);
    double proved = least > 0 ? least * (least / (value + rounding * risk.exposure(point))) : 0;
    if (proved > bound) {
      bound = proved;
      reach = longOnly ? risk.exposure(vertex) : widest;
    }
    return value;
  }

  /**
   * Guesses from the last point which limits hold at the optimum, and minimises exactly over the
   * other weights. That turns the tiny weights of an interior point into zeros. It waits for a gap
   * of about 1%, and tries no guess twice running.
   *
   * @return the arithmetic spent
   */
  double finish() {
    if (variance - bound > 1e-2 * variance + 1e-4 * risk.typical) {
      return 0;
    }
    for (int i = 0; i < w.length; i++) {
      w[i] -= gradient[i] / risk.typical;
    }
    budget.project(w, w);
    boolean tight =
        budget.hasTarget && WeightConstraints.dot(budget.tilt, w) <= 10 * WeightConstraints.SLACK;
    boolean known = tight == triedTight;
    triedTight = tight;
    for (int i = 0; i < w.length; i++) {
      byte side = (byte) (budget.isFree(w[i]) ? 0 : w[i] == budget.low ? -1 : 1);
      known &= side == tried[i];
      tried[i] = side;
    }
    if (known) {
      return 0;
    }
    double flops = settle(tight);
    judge(w, 1);
    return flops;
  }

  /** Minimises over the free weights, and again without those that end at or beyond a limit. */
  private double settle(boolean startsTight) {
    boolean tight = startsTight;
    double flops = 0;
    int[] free = freeWeights();
    for (int round = 0; round < MOST_FACES && free.length > 0; round++) {
      flops += Math.pow(free.length, 3) / 3;
      try (Workspace scope = risk.site.workspace().scope()) {
        ReducedVariance face = new ReducedVariance(risk, budget, free, tight, scope);
        if (!face.factoriseWithRidge()) {
          break;
        }
        boolean scaled = face.isScaled();
        // A wild asset's slope has a large error. Aiming a little above its true value keeps that
        // out of the bound.
        face.minimise(w, budget.tilt, scaled && budget.low >= 0 ? 4 * risk.error(w) : 0);
        if (scaled) {
          // Projecting would round the tiny weights of such assets.
          prove(w);
        }
      }
      boolean missed = !tight && WeightConstraints.dot(budget.tilt, w) < 0;
      int before = free.length;
      free = freeWeights();
      if (free.length == before && !missed) {
        break;
      }
      tight |= missed;
    }
    return flops;
  }

  private int[] freeWeights() {
    int[] free = new int[w.length];
    int count = 0;
    for (int i = 0; i < w.length; i++) {
      double negligible = NEGLIGIBLE * risk.unit(i);
      w[i] =
          w[i] < budget.low + negligible
              ? budget.low
              : w[i] > budget.cap - negligible ? budget.cap : w[i];
      if (budget.isFree(w[i])) {
        free[count++] = i;
      }
    }
    return Arrays.copyOf(free, count);
  }
}
