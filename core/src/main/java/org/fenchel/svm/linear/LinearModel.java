package org.fenchel.svm.linear;

import java.util.Arrays;
import org.fenchel.data.Model;
import org.fenchel.data.internal.RowCursor;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.svm.Samples;
import org.fenchel.svm.margin.Hyperplane;

/**
 * A trained linear classifier or regressor, laid out as in LIBLINEAR. It is immutable.
 *
 * <p>It has {@link #vectors} weight vectors. With one, a positive decision value means the first
 * label. With more, the largest value wins. Features that the model has no weight for are ignored.
 */
public final class LinearModel implements Model {
  private final LinearType type;
  private final int[] labels;
  private final int firstIndex;
  private final double bias;
  private final double[] weights;
  private final int vectors;
  private final int features;

  LinearModel(LinearType type, int[] labels, int firstIndex, double bias, double[] weights) {
    this.type = type;
    this.labels = labels;
    this.firstIndex = firstIndex;
    this.bias = bias;
    this.weights = weights;
    vectors = type.vectors(labels.length);
    features = weights.length / vectors - (bias >= 0 ? 1 : 0);
  }

  /**
   * Makes a model of copies of its parts.
   *
   * @param labels the classes, or none for a regression
   * @param firstIndex the index of the first feature, 0 or 1
   * @param bias the value of the bias feature, or a negative number for none
   * @param weights as {@link #weights} returns them
   * @throws IllegalArgumentException if the parts do not fit together, or a number is not finite
   */
  public static LinearModel of(
      LinearType type, int[] labels, int firstIndex, double bias, double[] weights) {
    if (type.isRegression() != (labels.length == 0)) {
      throw new IllegalArgumentException("A classifier has labels, and a regression has none.");
    }
    int[] sorted = labels.clone();
    Arrays.sort(sorted);
    for (int m = 1; m < sorted.length; m++) {
      if (sorted[m] == sorted[m - 1]) {
        throw new IllegalArgumentException("The label " + sorted[m] + " appears twice.");
      }
    }
    if (firstIndex != 0 && firstIndex != 1) {
      throw new IllegalArgumentException("The first index must be 0 or 1, not " + firstIndex + ".");
    }
    int vectors = type.vectors(labels.length);
    if (weights.length % vectors != 0
        || (Arguments.finite("The bias", bias) >= 0 && weights.length == 0)) {
      throw new IllegalArgumentException(
          "Each feature and the bias need "
              + vectors
              + " weights, but there are "
              + weights.length
              + ".");
    }
    for (double weight : weights) {
      Arguments.finite("A weight", weight);
    }
    return new LinearModel(type, labels.clone(), firstIndex, bias, weights.clone());
  }

  /** Returns the same classifier as a model of {@link LinearType#HINGE_DUAL} with the bias 1. */
  public static LinearModel of(Hyperplane plane) {
    double[] w = plane.w();
    double[] weights = Arrays.copyOf(w, w.length + 1);
    weights[w.length] = plane.b();
    return of(LinearType.HINGE_DUAL, plane.labels(), plane.firstIndex(), 1, weights);
  }

  /** Returns the problem that it solves. */
  public LinearType type() {
    return type;
  }

  /** Returns the classes in the model's order, or none for a regression. */
  @Override
  public int[] labels() {
    return labels.clone();
  }

  /** Returns the index of the first feature: 0 if the training data had such a feature, else 1. */
  public int firstIndex() {
    return firstIndex;
  }

  /** Returns the number of features, without the bias. */
  public int features() {
    return features;
  }

  /** Returns the number of weight vectors. */
  public int vectors() {
    return vectors;
  }

  /** Returns the value of the bias feature, which is negative if there is none. */
  public double bias() {
    return bias;
  }

  /** Returns a copy of the weights: {@link #vectors} for each feature in turn, the bias's last. */
  public double[] weights() {
    return weights.clone();
  }

  /** Returns each point's class, or its value under a regression. */
  @Override
  public double[] predict(Samples points) {
    RowCursor row = new RowCursor(points);
    double[] values = new double[vectors];
    double[] predictions = new double[points.count()];
    for (int i = 0; i < predictions.length; i++) {
      evaluate(row, i, values);
      predictions[i] = decide(labels, values);
    }
    return predictions;
  }

  @Override
  public double predict(double[] point) {
    double[] values = new double[vectors];
    int end = Math.min(point.length, features + firstIndex - 1);
    for (int at = 0; at < end; at++) {
      if (point[at] != 0) {
        add(at + 1 - firstIndex, point[at], values);
      }
    }
    if (bias >= 0) {
      add(features, bias, values);
    }
    return decide(labels, values);
  }

  /** Returns, for each point, its product with each weight vector. */
  public double[][] decisionValues(Samples points) {
    RowCursor row = new RowCursor(points);
    double[][] values = new double[points.count()][vectors];
    for (int i = 0; i < values.length; i++) {
      evaluate(row, i, values[i]);
    }
    return values;
  }

  /**
   * Returns, for each point, the probability of each class in the order of {@link #labels}. Those
   * of more than two classes are the binary problems', scaled to sum to 1.
   *
   * @throws IllegalStateException unless the type {@linkplain LinearType#isLogistic is logistic}
   */
  public double[][] probabilities(Samples points) {
    if (!type.isLogistic()) {
      throw new IllegalStateException("Only logistic regression gives probabilities.");
    }
    double[][] all = decisionValues(points);
    for (int i = 0; i < all.length; i++) {
      double[] p = labels.length == 2 ? new double[] {all[i][0], -all[i][0]} : all[i];
      // σ(v)·exp(−top), which does not vanish for all classes at once.
      double top = Math.min(0, p[largest(p)]);
      double sum = 0;
      for (int m = 0; m < p.length; m++) {
        p[m] = 1 / (Math.exp(top) + Math.exp(top - p[m]));
        sum += p[m];
      }
      for (int m = 0; m < p.length; m++) {
        p[m] /= sum;
      }
      all[i] = p;
    }
    return all;
  }

  private void evaluate(RowCursor row, int point, double[] values) {
    int length = row.moveTo(point);
    Arrays.fill(values, 0);
    for (int entry = 0; entry < length; entry++) {
      int feature = row.index(entry) - firstIndex;
      if (feature >= 0 && feature < features) {
        add(feature, row.value(entry), values);
      }
    }
    if (bias >= 0) {
      add(features, bias, values);
    }
  }

  private void add(int feature, double value, double[] values) {
    for (int m = 0; m < vectors; m++) {
      values[m] += weights[feature * vectors + m] * value;
    }
  }

  /** Returns the prediction that decision values make. */
  static double decide(int[] labels, double[] values) {
    if (labels.length == 0) {
      return values[0];
    }
    return labels[labels.length == 2 ? (values[0] > 0 ? 0 : 1) : largest(values)];
  }

  private static int largest(double[] values) {
    int best = 0;
    for (int m = 1; m < values.length; m++) {
      best = values[m] > values[best] ? m : best;
    }
    return best;
  }
}
