package org.fenchel.svm.linear;

import java.util.ArrayList;
import java.util.List;
import org.fenchel.data.internal.Folds;

/**
 * LIBLINEAR's search for parameters (Chu and others, 2015; Hsia and Lin, 2020): {@code C} doubles,
 * each fold starting from its last weights, until they have stopped changing.
 */
final class CostPath {
  private static final double MAX_CLASSIFIER_COST = 1 << 10;
  private static final double MAX_REGRESSION_COST = 1 << 20;
  private static final int TUBE_STEPS = 20;
  private static final int UNCHANGED_COSTS = 5;

  /** The weights of the narrowest columns take shape once {@code C·n·spread²} is about this. */
  private static final double STIFF = 16;

  private final LinearType type;
  private final LinearTraining training;
  private final Folds folds;
  private final List<ParameterSearch.Trial> trials = new ArrayList<>();

  CostPath(LinearType type, LinearTraining training, Folds folds) {
    this.type = type;
    this.training = training;
    this.folds = folds;
  }

  /** Searches from a cost up and from a tube down, or from the data's own where they are NaN. */
  ParameterSearch search(double firstCost, double firstTube) {
    if (!type.isRegression()) {
      follow(firstCost, MAX_CLASSIFIER_COST, 0);
      return finish();
    }
    double widest = 0;
    for (double target : training.targets().values()) {
      widest = Math.max(widest, Math.abs(target));
    }
    int top = widest == 0 ? 0 : TUBE_STEPS - 1;
    if (firstTube > 0) {
      top = (int) Math.min(top, firstTube / (widest / TUBE_STEPS));
    }
    for (int step = top; step >= 0 && !training.isCutShort(); step--) {
      follow(firstCost, MAX_REGRESSION_COST, step * widest / TUBE_STEPS);
    }
    return finish();
  }

  private ParameterSearch finish() {
    if (training.isCutShort()) {
      // The scores of a trial that was cut short mean little, so it stays only for want of another.
      boolean alone = trials.size() == 1;
      if (!alone) {
        trials.remove(trials.size() - 1);
      }
      training.warn(
          alone
              ? folds.unfinished(training.finishedFolds())
              : "The search was stopped after "
                  + trials.size()
                  + " settings, so a better one may be among the rest.");
    }
    return new ParameterSearch(trials, type.isRegression());
  }

  private void follow(double firstCost, double maxCost, double tube) {
    List<double[][]> weights = new ArrayList<>();
    for (int fold = 0; fold < folds.count(); fold++) {
      weights.add(new double[training.targets().vectors()][training.design().width()]);
    }
    double cost = Double.isNaN(firstCost) ? Math.min(maxCost, leastUsefulCost(tube)) : firstCost;
    // Between the costs at which wide and narrow columns take effect, the weights only pause.
    double spread = training.design().statistics().leastSpread();
    double settled = STIFF / (training.design().count() * spread * spread);
    int unchanged = 0;
    do {
      long steps = training.steps();
      trials.add(
          new ParameterSearch.Trial(
              cost, tube, training.validate(cost, tube, folds, weights).scores()));
      unchanged = training.steps() == steps && cost >= settled ? unchanged + 1 : 0;
      cost *= 2;
    } while (cost <= maxCost && unchanged < UNCHANGED_COSTS && !training.isCutShort());
  }

  /** Returns the power of two below which every cost gives about the same predictions. */
  private double leastUsefulCost(double tube) {
    double squaredRadius = training.design().squaredRadius();
    double least;
    if (type.isRegression()) {
      double size = 0;
      double loss = 0;
      for (double target : training.targets().values()) {
        size += Math.abs(target);
        loss += Math.pow(Math.max(0, Math.abs(target) - tube), 2);
      }
      least =
          loss == 0 ? Double.POSITIVE_INFINITY : 0.01 * loss / (8 * size * size * squaredRadius);
    } else {
      least = 1 / ((type.isLogistic() ? 1 : 2) * squaredRadius * training.design().count());
    }
    return Math.scalb(1.0, Math.getExponent(least));
  }
}
