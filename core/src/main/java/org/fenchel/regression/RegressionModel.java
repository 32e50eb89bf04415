package org.fenchel.regression;

import java.util.Objects;
import org.fenchel.data.Model;
import org.fenchel.data.internal.DesignMatrix;
import org.fenchel.data.internal.FeatureSlots;
import org.fenchel.data.internal.Ranges;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.svm.Samples;

/**
 * The linear model {@code x·w + b} in the data's own units, and what it was fitted under.
 * Immutable.
 */
public final class RegressionModel implements Model {
  private final int features;

  /** A path holds many models with few non-zeros each, so only those are stored. */
  private final int[] support;

  private final double[] values;
  private final double intercept;
  private final Loss loss;
  private final Penalty penalty;
  private final double alpha;
  private final int firstIndex;

  private RegressionModel(
      double[] w, double intercept, Loss loss, Penalty penalty, double alpha, int firstIndex) {
    this.firstIndex = firstIndex;
    this.features = w.length;
    this.intercept = Arguments.finite("The intercept", intercept);
    this.loss = Objects.requireNonNull(loss);
    this.penalty = Objects.requireNonNull(penalty);
    this.alpha = Arguments.nonNegative("Alpha", alpha);
    int count = 0;
    for (double value : w) {
      count += value != 0 ? 1 : 0;
    }
    support = new int[count];
    values = new double[count];
    for (int j = features - 1; j >= 0; j--) {
      if (w[j] != 0) {
        support[--count] = j;
        values[count] = Arguments.finite("A coefficient", w[j]);
      }
    }
  }

  /**
   * Makes a model from its parts.
   *
   * @throws IllegalArgumentException if a number is not finite, or Huber's loss has no threshold
   */
  public static RegressionModel of(
      double[] coefficients, double intercept, Loss loss, Penalty penalty, double alpha) {
    if (loss.type() == Loss.Type.HUBER && loss.delta().isEmpty()) {
      throw new IllegalArgumentException("A model's Huber loss needs its delta.");
    }
    return new RegressionModel(coefficients, intercept, loss, penalty, alpha, 1);
  }

  /**
   * Returns the same model with another {@link #firstIndex}.
   *
   * @throws IllegalArgumentException unless the index is 0 or 1
   */
  public RegressionModel withFirstIndex(int index) {
    if (index != 0 && index != 1) {
      throw new IllegalArgumentException("The first index must be 0 or 1, not " + index + ".");
    }
    return index == firstIndex
        ? this
        : new RegressionModel(coefficients(), intercept, loss, penalty, alpha, index);
  }

  /**
   * Returns the index in {@link Samples} of the first coefficient's feature: 1, unless the model
   * was fitted to points with a feature 0.
   */
  public int firstIndex() {
    return firstIndex;
  }

  /** Returns a copy of {@code w}, in the order of the columns. */
  public double[] coefficients() {
    double[] w = new double[features];
    for (int k = 0; k < support.length; k++) {
      w[support[k]] = values[k];
    }
    return w;
  }

  /** Returns the number of coefficients that are not zero. */
  public int nonZeros() {
    return support.length;
  }

  /** Returns {@code b}. */
  public double intercept() {
    return intercept;
  }

  /** Returns the loss. */
  public Loss loss() {
    return loss;
  }

  /** Returns the penalty. */
  public Penalty penalty() {
    return penalty;
  }

  /** Returns the weight of the penalty. */
  public double alpha() {
    return alpha;
  }

  /**
   * Returns {@code x·w + b} for each row of a matrix. Under the logistic loss these are log-odds.
   *
   * @throws IllegalArgumentException unless there is a column for each coefficient
   */
  public double[] predict(Tensor rows) {
    DesignMatrix x = DesignMatrix.of(Samples.of(rows));
    if (x.features() != features) {
      throw new IllegalArgumentException(
          "The model has " + features + " features, but the rows have " + x.features() + ".");
    }
    return x.times(coefficients(), intercept);
  }

  /** The same for sparse rows of any width. Columns that the model never saw count for nothing. */
  public double[] predict(SparseMatrix rows) {
    return DesignMatrix.of(Samples.of(rows)).times(coefficients(), intercept);
  }

  /** The same for points, whose features are matched by index. */
  @Override
  public double[] predict(Samples points) {
    return DesignMatrix.of(points, new FeatureSlots(Ranges.of(firstIndex, features)))
        .times(coefficients(), intercept);
  }

  @Override
  public double predict(double[] point) {
    double sum = 0;
    for (int k = 0; k < support.length; k++) {
      int at = support[k] + firstIndex - 1;
      sum += at >= 0 && at < point.length ? values[k] * point[at] : 0;
    }
    return sum + intercept;
  }
}
