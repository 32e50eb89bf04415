package org.fenchel.svm.linear.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.fenchel.function.internal.datafit.Datafit;
import org.fenchel.function.internal.datafit.IntervalLoss;
import org.fenchel.function.internal.datafit.LogisticLoss;
import org.fenchel.glm.internal.ElasticNet;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.svm.linear.Linear;
import org.fenchel.svm.linear.LinearType;

/**
 * What a linear model of LIBLINEAR's minimises, on one machine or on Spark. Each {@code with}
 * method checks its value, and returns a changed copy.
 *
 * @param givenCost {@code C}, or NaN until it is set
 * @param givenTube {@code p}, or NaN until it is set
 * @param bias the value of the bias feature, or a negative number for none
 * @param weights the factors on {@code C}, by ascending label
 */
public record LinearSettings(
    LinearType type,
    double givenCost,
    double givenTube,
    double bias,
    Map<Integer, Double> weights) {
  /** LIBLINEAR's defaults. */
  public static final LinearSettings DEFAULTS =
      new LinearSettings(LinearType.SQUARED_HINGE_DUAL, Double.NaN, Double.NaN, -1, Map.of());

  public LinearSettings withType(LinearType chosen) {
    return new LinearSettings(Objects.requireNonNull(chosen), givenCost, givenTube, bias, weights);
  }

  public LinearSettings withCost(double c) {
    return new LinearSettings(type, Arguments.positive("The cost C", c), givenTube, bias, weights);
  }

  public LinearSettings withTube(double p) {
    return new LinearSettings(
        type, givenCost, Arguments.nonNegative("The tube p", p), bias, weights);
  }

  public LinearSettings withBias(double value) {
    return new LinearSettings(
        type, givenCost, givenTube, Arguments.finite("The bias", value), weights);
  }

  public LinearSettings withWeight(int label, double factor) {
    Map<Integer, Double> all = new TreeMap<>(weights);
    all.put(label, Arguments.nonNegative("The weight of class " + label, factor));
    return new LinearSettings(type, givenCost, givenTube, bias, all);
  }

  /** Returns {@code C}, as it was set or by default. */
  public double cost() {
    return Double.isNaN(givenCost) ? 1 : givenCost;
  }

  /** Returns {@code p}, as it was set or by default. */
  public double tube() {
    return Double.isNaN(givenTube) ? Linear.DEFAULT_TUBE : givenTube;
  }

  /** Returns the loss. With two classes, Crammer and Singer's is the hinge. */
  public Datafit datafit() {
    return switch (type) {
      case LOGISTIC, LOGISTIC_DUAL, L1_LOGISTIC -> new LogisticLoss();
      case SQUARED_HINGE, SQUARED_HINGE_DUAL, L1_SQUARED_HINGE -> IntervalLoss.hinge(true);
      case HINGE_DUAL, CRAMMER_SINGER -> IntervalLoss.hinge(false);
      case SQUARED_SVR, SQUARED_SVR_DUAL -> IntervalLoss.epsilonInsensitive(tube(), true);
      case ABSOLUTE_SVR_DUAL -> IntervalLoss.epsilonInsensitive(tube(), false);
    };
  }

  public ElasticNet penalty() {
    return type == LinearType.L1_LOGISTIC || type == LinearType.L1_SQUARED_HINGE
        ? ElasticNet.LASSO
        : ElasticNet.RIDGE;
  }

  /** Returns what the user should know of these settings, given the classes of the data. */
  public List<String> warnings(int[] labels) {
    List<String> warnings = new ArrayList<>();
    if (labels.length == 1) {
      warnings.add("All points have the label " + labels[0] + ", so the model always predicts it.");
    }
    Set<Integer> unused = new TreeSet<>(weights.keySet());
    for (int label : labels) {
      unused.remove(label);
    }
    for (int label : unused) {
      warnings.add("There is no class " + label + ", so its weight has no effect.");
    }
    return warnings;
  }
}
