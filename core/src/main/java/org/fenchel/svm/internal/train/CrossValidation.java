package org.fenchel.svm.internal.train;

import java.util.Arrays;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.fenchel.data.internal.Classes;
import org.fenchel.data.internal.Folds;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.gram.Gram;
import org.fenchel.solver.internal.Driver;
import org.fenchel.svm.Sigmoid;
import org.fenchel.svm.SvmType;
import org.fenchel.svm.internal.PairwiseCoupling;
import org.fenchel.svm.internal.decision.ClassSums;
import org.fenchel.svm.internal.decision.DecisionFunctions;
import org.fenchel.svm.internal.decision.KernelRowSums;
import org.fenchel.svm.internal.decision.PointDecisions;
import org.fenchel.svm.internal.dual.ClassPair;
import org.fenchel.svm.internal.dual.KernelValues;

/**
 * Predicts each point from the other folds, for one kernel and a rising series of costs. Each cost
 * starts from the solution of the one before.
 */
public final class CrossValidation {
  /** Counts so many support vectors as one number of a point, in sizing batches. */
  private static final int VECTORS_PER_UNIT = 16;

  /** The models of one fold take at most this memory together, unless one alone takes more. */
  private static final double MODEL_BYTES = 1 << 27;

  private final PairSchedule schedule;
  private final Formulation formulation;
  private final Classes classes;
  private final Driver driver;
  private final Folds folds;
  private final double[] costs;

  /** Present if classes are predicted by their probabilities, which takes a single cost. */
  private final OptionalLong calibrationSeed;

  private int finishedFolds;

  public CrossValidation(
      PairSchedule schedule,
      Formulation formulation,
      Driver driver,
      Folds folds,
      double[] costs,
      OptionalLong calibrationSeed) {
    this.schedule = schedule;
    this.formulation = formulation;
    this.classes = formulation.classes();
    this.driver = driver;
    this.folds = folds;
    this.costs = costs;
    this.calibrationSeed = calibrationSeed;
  }

  /** Returns how many costs are taken in one run through the pairs, given the candidates. */
  public static int costsAtOnce(int costs, int classes, int candidates) {
    double each = Double.BYTES * (candidates + classes / 2.0) * Math.max(1, classes - 1);
    return (int) Math.max(1, Math.min(costs, MODEL_BYTES / each));
  }

  /** Returns, for each cost, the prediction for each row. */
  public double[][] predict(FitMethod method, KernelValues values, Workspace workspace) {
    double[][] predictions = new double[costs.length][classes.rows().length];
    SvmType type = formulation.type();
    double fallback = type.isClassifier() ? classes.labels()[0] : type.isRegression() ? 0 : -1;
    for (double[] ofCost : predictions) {
      Arrays.fill(ofCost, fallback);
    }
    finishedFolds = 0;
    Gram gram = values.newGram(workspace);
    int atOnce = costsAtOnce(costs.length, classes.count(), method.candidates().length);
    for (int fold = 0; fold < folds.count(); fold++) {
      for (int first = 0; first < costs.length; first += atOnce) {
        int end = Math.min(costs.length, first + atOnce);
        Fold work = new Fold(fold, Arrays.copyOfRange(costs, first, end), method.candidates());
        double[][] own = Arrays.copyOfRange(predictions, first, end);
        if (schedule.summary().isPastDeadline()
            || !schedule.forEach(method, costs[first], work::fit)
            || driver
                .deadline()
                .attemptWithGrace(() -> work.predict(gram, values.precision(), workspace, own))
                .isEmpty()) {
          schedule.summary().skipUnknown(driver);
          return predictions;
        }
      }
      finishedFolds += schedule.summary().isStopped() ? 0 : 1;
    }
    return predictions;
  }

  /** Returns how many folds of the last prediction were solved before any limit was reached. */
  public int finishedFolds() {
    return finishedFolds;
  }

  /** The models, one for each of some costs, that are trained without one fold. */
  private final class Fold {
    private final int fold;
    private final int[] heldOut;
    private final double[] costs;
    private final ModelAssembly[] models;
    private final Sigmoid[] sigmoids;

    Fold(int fold, double[] costs, int[] candidates) {
      this.costs = costs;
      models = new ModelAssembly[costs.length];
      this.fold = fold;
      heldOut = IntStream.range(0, classes.rows().length).filter(this::holdsOut).toArray();
      Arrays.setAll(models, c -> new ModelAssembly(formulation, candidates));
      sigmoids = new Sigmoid[calibrationSeed.isPresent() ? formulation.functions() : 0];
    }

    private boolean holdsOut(int point) {
      return folds.of(classes.rows()[point]) == fold;
    }

    void fit(DecisionFitter fitter, ClassPair pair) {
      boolean[] used = new boolean[pair.size()];
      for (int slot = 0; slot < used.length; slot++) {
        used[slot] = !holdsOut(pair.point(slot));
      }
      try (DecisionFit fit = fitter.pose(pair, used, costs[0], FitRole.FOLD)) {
        fit.expectDecisions(heldOut.length);
        for (int c = 0; c < costs.length; c++) {
          if (fitter.isPastDeadline()) {
            fitter.summary.unfinished = true;
            return;
          }
          fit.raiseCost(costs[c]);
          fit.solve();
          models[c].add(pair, fit);
        }
      }
      if (calibrationSeed.isPresent()) {
        sigmoids[formulation.index(pair)] =
            new PlattCalibration(fitter, calibrationSeed.getAsLong()).sigmoid(pair, used, costs[0]);
      }
    }

    double[][] predict(
        Gram gram, Precision precision, Workspace workspace, double[][] predictions) {
      for (int c = 0; c < costs.length; c++) {
        try (Workspace scope = workspace.scope()) {
          predict(models[c].finish(), gram, precision, scope, predictions[c]);
        }
      }
      return predictions;
    }

    private void predict(
        ModelAssembly.Assembled model,
        Gram gram,
        Precision precision,
        Workspace scope,
        double[] predictions) {
      DecisionFunctions functions = model.functions();
      Indices vectors = scope.place(model.points());
      Indices points = scope.place(heldOut);
      KernelRowSums rowSums = KernelRowSums.suits(functions) ? new KernelRowSums(functions) : null;
      ClassSums classSums = new ClassSums(functions);
      if (rowSums != null) {
        gram.selectColumns(vectors);
      }
      // The deadline is polled between batches, each of which has a fraction of a second's work.
      int size = functions.batchSize(functions.vectors() / VECTORS_PER_UNIT, scope);
      for (int first = 0; first < heldOut.length; first += size) {
        int offset = first;
        Indices batch = points.slice(first, Math.min(heldOut.length, first + size));
        PointDecisions.Sink sink =
            (k, decisions) -> predictions[classes.rows()[heldOut[offset + k]]] = choose(decisions);
        Deadline.poll((long) batch.length() * functions.vectors());
        if (rowSums != null) {
          rowSums.decide(gram, batch, precision, scope, sink);
        } else {
          gram.selectColumns(batch);
          classSums.decide(gram, vectors, batch.length(), scope, sink);
        }
      }
    }

    private double choose(PointDecisions decisions) {
      if (sigmoids.length == 0) {
        return decisions.prediction(formulation.type(), classes.labels());
      }
      double[] chances =
          decisions.probabilities(Arrays.asList(sigmoids), new PairwiseCoupling(classes.count()));
      int best = 0;
      for (int c = 1; c < chances.length; c++) {
        best = chances[c] > chances[best] ? c : best;
      }
      return classes.labels()[best];
    }
  }
}
