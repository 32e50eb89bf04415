package org.fenchel.svm;

import java.util.Arrays;
import org.fenchel.data.internal.Classes;
import org.fenchel.data.internal.Folds;
import org.fenchel.svm.internal.dual.ClassPair;
import org.jspecify.annotations.Nullable;

/**
 * Predicts each point from the other folds, for one kernel and a rising series of costs. All folds
 * share the kernel matrix, and each cost starts from the solution of the one before.
 */
final class CrossValidation {
  private final DecisionFitter fitter;
  private final Formulation formulation;
  private final Classes classes;
  private final Folds folds;
  private final double[] costs;
  private int finishedFolds;

  CrossValidation(DecisionFitter fitter, Folds folds, double[] costs) {
    this.fitter = fitter;
    this.formulation = fitter.formulation();
    this.classes = formulation.classes();
    this.folds = folds;
    this.costs = costs;
  }

  /**
   * Returns, for each cost, the prediction for each row.
   *
   * @param calibration with which classes are predicted by their probabilities, for a single cost
   */
  double[][] predict(DecisionFitter.Engine engine, @Nullable PlattCalibration calibration) {
    double[][] predictions = new double[costs.length][classes.rows().length];
    double fallback = new OneVsOneVotes(formulation, 1, false).prediction(0);
    for (double[] ofCost : predictions) {
      Arrays.fill(ofCost, fallback);
    }
    finishedFolds = 0;
    for (int fold = 0; fold < folds.count(); fold++) {
      if (fitter.isPastDeadline()) {
        fitter.skipUnknown();
        break;
      }
      int[] points = heldOut(fold);
      OneVsOneVotes[] ballots = new OneVsOneVotes[costs.length];
      for (int c = 0; c < costs.length; c++) {
        ballots[c] = new OneVsOneVotes(formulation, points.length, calibration != null);
      }
      for (ClassPair pair : formulation.functions()) {
        if (fitter.isPastDeadline() || !vote(engine, calibration, pair, fold, points, ballots)) {
          fitter.skipUnknown();
          return predictions;
        }
      }
      finishedFolds += fitter.isStopped() ? 0 : 1;
      for (int c = 0; c < costs.length; c++) {
        for (int k = 0; k < points.length; k++) {
          predictions[c][classes.rows()[points[k]]] = ballots[c].prediction(k);
        }
      }
    }
    return predictions;
  }

  /** Returns how many folds of the last prediction were solved before any limit was reached. */
  int finishedFolds() {
    return finishedFolds;
  }

  /**
   * Adds one function's votes on a fold's points for each cost, and returns false if time ran out.
   */
  private boolean vote(
      DecisionFitter.Engine engine,
      @Nullable PlattCalibration calibration,
      ClassPair pair,
      int fold,
      int[] points,
      OneVsOneVotes[] ballots) {
    boolean[] used = new boolean[pair.size()];
    for (int slot = 0; slot < used.length; slot++) {
      used[slot] = foldOf(pair.point(slot)) != fold;
    }
    try (DecisionFitter.Fit fit = fitter.pose(engine, pair, used, costs[0])) {
      fit.expectDecisions(points.length);
      for (int c = 0; c < costs.length; c++) {
        if (fitter.isPastDeadline()) {
          return false;
        }
        fit.raiseCost(costs[c]);
        fit.solve();
        double[] values = fit.decisions(points).orElse(null);
        if (values == null) {
          return false;
        }
        if (calibration != null) {
          Sigmoid sigmoid =
              calibration.sigmoid(pair, used, costs[c]).orElse(PlattCalibration.UNCALIBRATED);
          Arrays.setAll(values, k -> sigmoid.probability(values[k]));
        }
        ballots[c].add(pair, values);
      }
    }
    return true;
  }

  private int foldOf(int point) {
    return folds.of(classes.rows()[point]);
  }

  private int[] heldOut(int fold) {
    int[] points = new int[classes.rows().length];
    int count = 0;
    for (int point = 0; point < points.length; point++) {
      if (foldOf(point) == fold) {
        points[count++] = point;
      }
    }
    return Arrays.copyOf(points, count);
  }
}
