package org.fenchel.svm;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.fenchel.data.Model;
import org.fenchel.kernel.BackendUnavailableException;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.solver.Options;
import org.fenchel.svm.internal.decision.DecisionFunctions;
import org.jspecify.annotations.Nullable;

/**
 * A trained machine, laid out as in LIBSVM's model files. Immutable.
 *
 * <p>A classifier's classes are numbered by their place in {@link #labels}. Each pair {@code i <
 * j}, in the order (0, 1), (0, 2), …, (1, 2), …, has the decision function {@code Σ
 * coefficient·K(sv, x) − rho} over the support vectors of both, which is positive for class {@code
 * i}. The class that wins the most pairs is predicted, and of equals the first.
 *
 * <p>The other types have no classes, and one such function over all support vectors.
 */
public final class SvmModel implements Model {
  private final Parts parts;
  private final @Nullable List<Sigmoid> sigmoids;
  private final OptionalDouble laplaceScale;
  private final int[] supportRows;

  /** Serves single points. It stays on the host, and so need not be closed. */
  private volatile @Nullable Predictor kept;

  @SuppressWarnings("ArrayRecordComponent")
  private record Parts(
      SvmType type,
      SvmKernel kernel,
      int[] labels,
      int[] supportCounts,
      SparseMatrix supportVectors,
      DecisionFunctions functions) {}

  private SvmModel(
      Parts parts,
      @Nullable List<Sigmoid> sigmoids,
      OptionalDouble laplaceScale,
      int[] supportRows) {
    this.parts = parts;
    this.sigmoids = sigmoids;
    this.laplaceScale = laplaceScale;
    this.supportRows = supportRows;
  }

  /**
   * Puts a C-SVC together from its parts, each as its accessor describes it.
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
    return of(SvmType.C_SVC, kernel, labels, supportCounts, supportVectors, coefficients, rho);
  }

  /**
   * Puts a model of any type together. One that is no classifier has no labels or counts, one
   * coefficient for each support vector, and one rho.
   *
   * @throws IllegalArgumentException if the parts do not fit together
   */
  public static SvmModel of(
      SvmType type,
      SvmKernel kernel,
      int[] labels,
      int[] supportCounts,
      SparseMatrix supportVectors,
      double[][] coefficients,
      double[] rho) {
    int others = type.isClassifier() ? labels.length - 1 : 1;
    boolean fits = coefficients.length == supportVectors.rows();
    for (double[] ofVector : coefficients) {
      fits &= ofVector.length == others;
    }
    check(fits, type, labels, supportCounts, supportVectors, rho);
    return of(
        type,
        kernel,
        labels,
        supportCounts,
        supportVectors,
        (vector, other) -> coefficients[vector][other],
        rho);
  }

  /**
   * The same with all coefficients in one array, support vector after support vector.
   *
   * @throws IllegalArgumentException if the parts do not fit together
   */
  public static SvmModel ofFlat(
      SvmType type,
      SvmKernel kernel,
      int[] labels,
      int[] supportCounts,
      SparseMatrix supportVectors,
      double[] coefficients,
      double[] rho) {
    int others = type.isClassifier() ? labels.length - 1 : 1;
    check(
        coefficients.length == (long) others * supportVectors.rows(),
        type,
        labels,
        supportCounts,
        supportVectors,
        rho);
    return of(
        type,
        kernel,
        labels,
        supportCounts,
        supportVectors,
        (vector, other) -> coefficients[vector * others + other],
        rho);
  }

  private static void check(
      boolean coefficientsFit,
      SvmType type,
      int[] labels,
      int[] supportCounts,
      SparseMatrix supportVectors,
      double[] rho) {
    boolean fits =
        coefficientsFit
            && (labels.length > 0) == type.isClassifier()
            && supportCounts.length == labels.length
            && rho.length == pairs(type.isClassifier() ? labels.length : 2);
    long total = type.isClassifier() ? 0 : supportVectors.rows();
    for (int count : supportCounts) {
      fits &= count >= 0;
      total += count;
    }
    if (!fits || total != supportVectors.rows()) {
      throw new IllegalArgumentException(
          "A model of k classes has k labels and counts, k(k - 1)/2 values of rho, and k - 1"
              + " coefficients for each support vector counted. Other types have no labels, and"
              + " count as k = 2.");
    }
  }

  private static SvmModel of(
      SvmType type,
      SvmKernel kernel,
      int[] labels,
      int[] supportCounts,
      SparseMatrix supportVectors,
      DecisionFunctions.ByVector coefficients,
      double[] rho) {
    if (kernel.type() == SvmKernel.Type.PRECOMPUTED) {
      PrecomputedKernel.unitVectors(supportVectors);
    }
    int[] counts = type.isClassifier() ? supportCounts : new int[] {supportVectors.rows(), 0};
    DecisionFunctions functions = DecisionFunctions.ofVectors(counts, coefficients, rho.clone());
    return of(type, kernel, labels, supportVectors, functions, new int[0]);
  }

  static SvmModel of(
      SvmType type,
      SvmKernel kernel,
      int[] labels,
      SparseMatrix supportVectors,
      DecisionFunctions functions,
      int[] supportRows) {
    int[] counts = new int[labels.length];
    Arrays.setAll(counts, functions::count);
    Parts parts = new Parts(type, kernel, labels.clone(), counts, supportVectors, functions);
    return new SvmModel(parts, null, OptionalDouble.empty(), supportRows);
  }

  private static int pairs(int classes) {
    return Math.toIntExact((long) classes * (classes - 1) / 2);
  }

  /** Returns this classifier with a sigmoid for each pair of classes. */
  public SvmModel withSigmoids(List<Sigmoid> ofPairs) {
    if (!type().isClassifier() || ofPairs.size() != functions().rho().length) {
      throw new IllegalArgumentException("Only a classifier has sigmoids, one for each pair.");
    }
    return new SvmModel(parts, List.copyOf(ofPairs), laplaceScale, supportRows);
  }

  /** Returns this regression with a scale for its errors. */
  public SvmModel withLaplaceScale(double scale) {
    if (!type().isRegression()) {
      throw new IllegalArgumentException("Only a regression has a scale for its errors.");
    }
    OptionalDouble checked = OptionalDouble.of(Arguments.nonNegative("The Laplace scale", scale));
    return new SvmModel(parts, sigmoids, checked, supportRows);
  }

  DecisionFunctions functions() {
    return parts.functions();
  }

  /** Returns the kind of machine. */
  public SvmType type() {
    return parts.type();
  }

  /** Returns the kernel. */
  public SvmKernel kernel() {
    return parts.kernel();
  }

  /** Returns the label of each class. */
  @Override
  public int[] labels() {
    return parts.labels().clone();
  }

  /** Returns the number of support vectors of each class. */
  public int[] supportCounts() {
    return parts.supportCounts().clone();
  }

  /**
   * Returns the support vectors, class after class. Column numbers are feature indices. With a
   * precomputed kernel, each has only its number, as feature 0.
   */
  public SparseMatrix supportVectors() {
    return parts.supportVectors();
  }

  /** Returns each support vector's row in the training data, or none if the model was read. */
  public int[] supportRows() {
    return supportRows.clone();
  }

  /** Returns a support vector's coefficient against the {@code other}-th of the other classes. */
  public double coefficient(int supportVector, int other) {
    return functions().coefficient(supportVector, other);
  }

  /** Returns minus the bias of each decision function. */
  public double[] rho() {
    return functions().rho().clone();
  }

  /** Returns the sigmoid of each pair, if this is a classifier with probabilities. */
  public Optional<List<Sigmoid>> sigmoids() {
    return Optional.ofNullable(sigmoids);
  }

  /**
   * Returns, for a regression with probabilities, the {@code σ} for which its errors have about the
   * density {@code exp(−|z|/σ) / 2σ}.
   */
  public OptionalDouble laplaceScale() {
    return laplaceScale;
  }

  /** Returns what {@link Predictor#predict} does, with the default options. */
  @Override
  public double[] predict(Samples samples) {
    try (Predictor predictor = predictor(Options.defaults())) {
      return predictor.predict(samples);
    }
  }

  /**
   * {@inheritDoc}
   *
   * <p>The first call lays the support vectors out, and the model keeps that copy.
   */
  @Override
  public double predict(double[] point) {
    Predictor predictor = kept;
    if (predictor == null) {
      // Threads that race here only make one each.
      predictor = predictor(Options.defaults());
      kept = predictor;
    }
    return predictor.predict(point);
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
