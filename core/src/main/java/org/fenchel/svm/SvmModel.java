package org.fenchel.svm;

import org.fenchel.kernel.BackendUnavailableException;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.solver.Options;

/**
 * A trained classifier, laid out as in LIBSVM's model files. Immutable.
 *
 * <p>Classes are numbered by their place in {@link #labels}. Each pair {@code i < j}, in the order
 * (0, 1), (0, 2), …, (1, 2), …, has the decision function {@code Σ coefficient·K(sv, x) − rho} over
 * the support vectors of both, which is positive for class {@code i}. The class that wins the most
 * pairs is predicted, and of equals the first.
 */
public final class SvmModel {
  private final SvmKernel kernel;
  private final int[] labels;
  private final int[] supportCounts;
  private final SparseMatrix supportVectors;
  private final double[][] coefficients;
  private final double[] rho;

  private SvmModel(
      SvmKernel kernel,
      int[] labels,
      int[] supportCounts,
      SparseMatrix supportVectors,
      double[][] coefficients,
      double[] rho) {
    this.kernel = kernel;
    this.labels = labels.clone();
    this.supportCounts = supportCounts.clone();
    this.supportVectors = supportVectors;
    this.coefficients = new double[coefficients.length][];
    for (int vector = 0; vector < coefficients.length; vector++) {
      this.coefficients[vector] = coefficients[vector].clone();
    }
    this.rho = rho.clone();
  }

  /**
   * Puts a model together from its parts, each as its accessor describes it.
   *
   * @param coefficients for each support vector, one per other class
   * @throws IllegalArgumentException if the parts do not fit together
   */
  public static SvmModel classifier(
      SvmKernel kernel,
      int[] labels,
      int[] supportCounts,
      SparseMatrix supportVectors,
      double[][] coefficients,
      double[] rho) {
    boolean fits =
        labels.length > 0
            && supportCounts.length == labels.length
            && rho.length == pairs(labels.length);
    long total = 0;
    for (int count : supportCounts) {
      fits &= count >= 0;
      total += count;
    }
    for (double[] own : coefficients) {
      fits &= own.length == labels.length - 1;
    }
    if (!fits || total != supportVectors.rows() || total != coefficients.length) {
      throw new IllegalArgumentException(
          "A model of k classes has k labels and counts, k(k - 1)/2 values of rho, and k - 1"
              + " coefficients for each support vector counted.");
    }
    return new SvmModel(kernel, labels, supportCounts, supportVectors, coefficients, rho);
  }

  static int pairs(int classes) {
    return Math.toIntExact((long) classes * (classes - 1) / 2);
  }

  /** Returns the kernel. */
  public SvmKernel kernel() {
    return kernel;
  }

  /** Returns the label of each class. */
  public int[] labels() {
    return labels.clone();
  }

  /** Returns the number of support vectors of each class. */
  public int[] supportCounts() {
    return supportCounts.clone();
  }

  /** Returns the support vectors, class after class. Column numbers are feature indices. */
  public SparseMatrix supportVectors() {
    return supportVectors;
  }

  /** Returns a support vector's coefficient against the {@code other}-th of the other classes. */
  public double coefficient(int supportVector, int other) {
    return coefficients[supportVector][other];
  }

  /** Returns minus the bias of each pair. */
  public double[] rho() {
    return rho.clone();
  }

  /** Returns the label predicted for each point, with the default options. */
  public double[] predict(Samples samples) {
    try (Predictor predictor = predictor(Options.defaults())) {
      return predictor.predict(samples);
    }
  }

  /**
   * Prepares the model for many predictions, with the options' back end, threads and precision.
   *
   * @throws BackendUnavailableException if the back end asked for cannot run here
   */
  public Predictor predictor(Options options) {
    return new Predictor(this, options);
  }
}
