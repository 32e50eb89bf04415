package org.fenchel.data;

import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.svm.Samples;

/**
 * Anything that predicts a class or a number for each point: a kernel SVM, a linear model, a
 * regression or the textbook SVM's hyperplane.
 *
 * <pre>{@code
 * Scores scores = Scores.of(test.labels(), model.predict(test.samples()));
 * }</pre>
 */
public interface Model {
  /**
   * Returns one of the {@link #labels} for each point, or a number if there are none. A feature
   * that a point lacks is zero.
   */
  double[] predict(Samples points);

  /**
   * Predicts one point, whose first element is feature 1. Fenchel's models do so with no set-up and
   * almost no garbage, from any number of threads.
   */
  default double predict(double[] point) {
    return predict(Samples.of(Dense.wrap(point, Shape.of(1, point.length))))[0];
  }

  /**
   * Returns the classes that {@link #predict} chooses from. A regression has none, even under the
   * logistic loss, where it predicts log-odds. Nor has a one-class SVM, which predicts 1 or −1.
   */
  default int[] labels() {
    return new int[0];
  }
}
