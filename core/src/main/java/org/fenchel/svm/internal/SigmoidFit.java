package org.fenchel.svm.internal;

import org.fenchel.svm.Sigmoid;
import org.jspecify.annotations.Nullable;

/**
 * Fits a {@link Sigmoid} to held-out decision values by maximum likelihood, with Platt's smoothed
 * targets and the damped Newton method of Lin, Lin and Weng (2007). It has two unknowns, and runs
 * on the host.
 */
public final class SigmoidFit {
  private static final int MAX_STEPS = 100;
  private static final double GRADIENT_TOLERANCE = 1e-5;
  private static final double SHORTEST_STEP = 1e-10;
  private static final double RIDGE = 1e-12;

  private final double[] decisions;
  private final int positives;
  private final int negatives;

  /** The values of the positive class come first. */
  private SigmoidFit(double[] decisions, int positives) {
    this.decisions = decisions;
    this.positives = positives;
    this.negatives = decisions.length - positives;
  }

  public static Sigmoid of(double[] decisions, int positives) {
    return new SigmoidFit(decisions, positives).solve();
  }

  private Sigmoid solve() {
    Sigmoid fit = new Sigmoid(0, StrictMath.log((negatives + 1.0) / (positives + 1.0)));
    for (int step = 0; step < MAX_STEPS; step++) {
      Sigmoid better = improve(fit);
      if (better == null) {
        break;
      }
      fit = better;
    }
    return fit;
  }

  private @Nullable Sigmoid improve(Sigmoid fit) {
    double gradientA = 0;
    double gradientB = 0;
    double aa = RIDGE;
    double ab = 0;
    double bb = RIDGE;
    for (int i = 0; i < decisions.length; i++) {
      double f = decisions[i];
      double p = fit.probability(f);
      gradientA += f * (target(i) - p);
      gradientB += target(i) - p;
      aa += f * f * p * (1 - p);
      ab += f * p * (1 - p);
      bb += p * (1 - p);
    }
    if (Math.max(Math.abs(gradientA), Math.abs(gradientB)) < GRADIENT_TOLERANCE) {
      return null;
    }
    double determinant = aa * bb - ab * ab;
    double da = (ab * gradientB - bb * gradientA) / determinant;
    double db = (ab * gradientA - aa * gradientB) / determinant;
    double loss = loss(fit);
    for (double t = 1; t > SHORTEST_STEP; t /= 2) {
      Sigmoid trial = new Sigmoid(fit.a() + t * da, fit.b() + t * db);
      if (loss(trial) < loss + 1e-4 * t * (gradientA * da + gradientB * db)) {
        return trial;
      }
    }
    return null;
  }

  private double loss(Sigmoid fit) {
    double loss = 0;
    for (int i = 0; i < decisions.length; i++) {
      double z = fit.a() * decisions[i] + fit.b();
      loss += target(i) * z + Math.max(0, -z) + StrictMath.log1p(StrictMath.exp(-Math.abs(z)));
    }
    return loss;
  }

  private double target(int i) {
    return i < positives ? (positives + 1.0) / (positives + 2.0) : 1 / (negatives + 2.0);
  }
}
