package org.fenchel.svm.linear;

import java.util.Map;
import java.util.function.IntPredicate;
import org.fenchel.data.internal.Classes;
import org.fenchel.glm.internal.GlmProblem;
import org.fenchel.kernel.internal.Arguments;

/** The labels of a data set, and the losses that they make: one class against the rest. */
final class OneVsRest {
  private static final int MAX_CLASSES = 100_000;

  private final LinearType type;
  private final double[] values;
  private final int[] labels;
  private final int[] classOf;
  private final double[] classWeights;

  OneVsRest(LinearType type, double[] values, Map<Integer, Double> weights) {
    this.type = type;
    this.values = values;
    classOf = new int[values.length];
    if (type.isRegression()) {
      labels = new int[0];
      for (double value : values) {
        Arguments.finite("A target", value);
      }
    } else {
      Classes classes = new Classes(values);
      if (classes.count() > MAX_CLASSES) {
        throw new IllegalArgumentException(
            "The labels name "
                + classes.count()
                + " classes, and the limit is "
                + MAX_CLASSES
                + ".");
      }
      labels = classes.labels();
      for (int m = 0; m < labels.length; m++) {
        for (int point = classes.start(m); point < classes.start(m + 1); point++) {
          classOf[classes.rows()[point]] = m;
        }
      }
    }
    classWeights = new double[labels.length];
    for (int m = 0; m < labels.length; m++) {
      classWeights[m] = weights.getOrDefault(labels[m], 1.0);
    }
  }

  double[] values() {
    return values;
  }

  /** Returns the classes in the model's order, or none for a regression. */
  int[] labels() {
    return labels;
  }

  int[] classOf() {
    return classOf;
  }

  /** Returns whether the classes form one problem. Two classes always form a binary one. */
  boolean isJoint() {
    return type == LinearType.CRAMMER_SINGER && labels.length != 2;
  }

  /** Returns the number of weight vectors that training finds. */
  int vectors() {
    return labels.length <= 2 ? 1 : labels.length;
  }

  /** Returns each point's cost when all are weighted by their class, and 0 if it is held out. */
  double[] jointCosts(double cost, IntPredicate heldOut) {
    double[] costs = new double[values.length];
    for (int i = 0; i < costs.length; i++) {
      costs[i] = heldOut.test(i) ? 0 : cost * classWeights[classOf[i]];
    }
    return costs;
  }

  /** Returns the rows' targets and costs in the problem of one weight vector. */
  GlmProblem.Targets of(int positive, double cost, IntPredicate heldOut) {
    double[] y = type.isRegression() ? values : new double[values.length];
    double[] costs = new double[values.length];
    int count = 0;
    int positives = 0;
    for (int i = 0; i < values.length; i++) {
      boolean inside = classOf[i] == positive;
      double weight = 1;
      if (!type.isRegression()) {
        y[i] = inside ? 1 : -1;
        // Among more than two classes, a weight counts only in its own class's problem.
        weight = inside || labels.length == 2 ? classWeights[classOf[i]] : 1;
      }
      if (!heldOut.test(i)) {
        costs[i] = cost * weight;
        count++;
        positives += inside ? 1 : 0;
      }
    }
    double smaller = Math.max(1, Math.min(positives, count - positives));
    return new GlmProblem.Targets(y, costs, type.isRegression() ? 1 : smaller / count);
  }
}
