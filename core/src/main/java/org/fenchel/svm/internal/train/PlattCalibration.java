package org.fenchel.svm.internal.train;

import org.fenchel.data.internal.Folds;
import org.fenchel.svm.Sigmoid;
import org.fenchel.svm.internal.SigmoidFit;
import org.fenchel.svm.internal.dual.ClassPair;

/**
 * Estimates probabilities from decision values that five inner folds hold out, as LIBSVM does. The
 * folds share the kernel rows of the function that they calibrate.
 */
public record PlattCalibration(DecisionFitter fitter, long seed) {
  public static final int FOLDS = 5;

  /** Stands in where there was no time. It agrees with the sign of the decision value. */
  public static final Sigmoid UNCALIBRATED = new Sigmoid(-1, 0);

  /** Errors beyond so many standard deviations do not count towards the Laplace scale. */
  private static final double OUTLIER = 5;

  /** Returns {@link #UNCALIBRATED} if the deadline comes first. */
  public Sigmoid sigmoid(ClassPair pair, boolean[] used, double cost) {
    int positives = 0;
    for (int slot = 0; slot < pair.positives(); slot++) {
      positives += used[slot] ? 1 : 0;
    }
    double[] decisions = heldOutDecisions(pair, used, cost);
    return fitter.isPastDeadline() ? UNCALIBRATED : SigmoidFit.of(decisions, positives);
  }

  /** Returns the mean absolute error on points held out, which is the likeliest Laplace scale. */
  public double laplaceScale(ClassPair all, boolean[] used, double cost) {
    double[] errors = heldOutDecisions(all, used, cost);
    for (int point = 0; point < errors.length; point++) {
      errors[point] = Math.abs(errors[point] - fitter.formulation.label(point));
    }
    double deviation = Math.sqrt(2) * meanUpTo(errors, Double.POSITIVE_INFINITY);
    return meanUpTo(errors, OUTLIER * deviation);
  }

  private static double meanUpTo(double[] values, double limit) {
    double sum = 0;
    int count = 0;
    for (double value : values) {
      if (value <= limit) {
        sum += value;
        count++;
      }
    }
    return count == 0 ? 0 : sum / count;
  }

  /** Returns a value for each slot in use, in their order. */
  private double[] heldOutDecisions(ClassPair pair, boolean[] used, double cost) {
    int[] slots = new int[used.length];
    int count = 0;
    for (int slot = 0; slot < used.length; slot++) {
      if (used[slot]) {
        slots[count++] = slot;
      }
    }
    double[] decisions = new double[count];
    if (count < 2) {
      return decisions;
    }
    Folds folds = Folds.random(count, FOLDS, seed);
    for (int fold = 0; fold < folds.count() && !fitter.isPastDeadline(); fold++) {
      boolean[] training = used.clone();
      int[] heldOut = folds.heldOut(fold);
      for (int k : heldOut) {
        training[slots[k]] = false;
      }
      try (DecisionFit fit = fitter.pose(pair, training, cost, FitRole.CALIBRATION)) {
        fit.solve();
        for (int k : heldOut) {
          decisions[k] = fit.decision(slots[k]);
        }
      }
    }
    return decisions;
  }
}
