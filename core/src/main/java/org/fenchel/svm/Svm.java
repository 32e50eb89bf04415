package org.fenchel.svm;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import org.fenchel.kernel.BackendUnavailableException;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.svm.internal.landmark.Landmarks;

/**
 * Trains a support vector machine with a kernel. With {@code f(x) = w·φ(x) + b}, each type
 * minimises {@code ½‖w‖²} plus the terms that its factory names.
 *
 * <pre>{@code
 * SvmModel model = Svm.classifier(data).kernel(SvmKernel.rbf(0.01)).cost(10).solve().solution();
 * }</pre>
 *
 * <p>A classifier has a function for each pair of classes, and the result's objective and lower
 * bound are summed over them. The gap's floor is 0. A kernel that is not positive semidefinite has
 * no bound. An iteration is one working set. Instances are immutable, and the defaults are
 * LIBSVM's: {@code C = 1} and an RBF kernel with {@link #defaultGamma}.
 */
public final class Svm {
  private final Dataset data;
  private final SvmSettings settings;

  private Svm(Dataset data, SvmSettings settings) {
    this.data = data;
    this.settings = settings;
  }

  private static Svm of(SvmType type, Dataset data, double shape) {
    if (data.samples().count() == 0) {
      throw new IllegalArgumentException("There are no points to train on.");
    }
    return new Svm(data, new SvmSettings(type, shape, SvmKernel.rbf(defaultGamma(data.samples()))));
  }

  /** Poses a C-SVC (Cortes and Vapnik, 1995), with the term {@code C·Σ max(0, 1 − yᵢf(xᵢ))}. */
  public static Svm classifier(Dataset data) {
    return of(SvmType.C_SVC, data, 0);
  }

  /**
   * Poses a ν-SVC (Schölkopf and others, 2000), with {@code Σ max(0, ρ − yᵢf(xᵢ)) − νnρ}. As in
   * LIBSVM, the model is then divided by {@code ρ}, and the objective and its bound by {@code ρ²}.
   */
  public static Svm nuClassifier(Dataset data, double nu) {
    return of(SvmType.NU_SVC, data, checkNu(nu));
  }

  /**
   * Poses a one-class SVM (Schölkopf and others, 2001), with {@code Σ max(0, −f(xᵢ)) + νnb}. Labels
   * play no part in training. Cross-validation compares them with predictions of 1 and −1.
   */
  public static Svm oneClass(Dataset data, double nu) {
    return of(SvmType.ONE_CLASS, data, checkNu(nu));
  }

  /**
   * Poses an ε-SVR (Vapnik, 1995), with {@code C·Σ max(0, |yᵢ − f(xᵢ)| − ε)} for {@code ε = tube}.
   */
  public static Svm regressor(Dataset data, double tube) {
    return of(SvmType.EPSILON_SVR, data, Arguments.nonNegative("The tube's half-width", tube));
  }

  /** Poses a ν-SVR: an ε-SVR in which {@code ε} is an unknown too, with the price {@code Cνn}. */
  public static Svm nuRegressor(Dataset data, double nu) {
    return of(SvmType.NU_SVR, data, checkNu(nu));
  }

  private static double checkNu(double nu) {
    if (!(nu > 0 && nu <= 1)) {
      throw new IllegalArgumentException(
          "nu must be above 0 and at most 1, not " + Arguments.show(nu) + ".");
    }
    return nu;
  }

  /** Returns one over the largest feature index. */
  public static double defaultGamma(Samples samples) {
    return 1.0 / Math.max(1, samples.maxIndex());
  }

  /** Chooses the kernel. */
  public Svm kernel(SvmKernel chosen) {
    SvmSettings next = settings.copy();
    next.kernel = Objects.requireNonNull(chosen);
    return new Svm(data, next);
  }

  /** Sets {@code C}, the price of a unit of loss, for the types that have it. */
  public Svm cost(double c) {
    SvmSettings next = settings.copy();
    next.cost = Arguments.positive("The cost C", c);
    return new Svm(data, next);
  }

  /**
   * Multiplies {@code C} by a weight for the classes with these labels. Only a C-SVC has weights.
   */
  public Svm classWeights(Map<Integer, Double> byLabel) {
    SvmSettings next = settings.copy();
    next.weights = Map.copyOf(byLabel);
    for (double weight : next.weights.values()) {
      Arguments.positive("A class weight", weight);
    }
    return new Svm(data, next);
  }

  /**
   * Sets the violation of the optimality conditions at which to stop: LIBSVM's {@code -e}, 0.001 by
   * default. If the gap is above 5% there, the solve goes on while that is cheap, and otherwise
   * warns. A tolerance or stop rule in the options takes its place.
   */
  public Svm epsilon(double violation) {
    SvmSettings next = settings.copy();
    next.epsilon = Arguments.positive("The stopping tolerance epsilon", violation);
    return new Svm(data, next);
  }

  /**
   * Bounds the memory of all stored kernel values, the working set's too. The default is 100, and
   * on a GPU up to three fifths of its free memory.
   */
  public Svm cacheMegabytes(double megabytes) {
    SvmSettings next = settings.copy();
    next.cacheMegabytes = OptionalDouble.of(Arguments.positive("The cache size", megabytes));
    return new Svm(data, next);
  }

  /** Sets whether points that look settled are set aside until the end, as they are by default. */
  public Svm shrinking(boolean enabled) {
    SvmSettings next = settings.copy();
    next.shrinking = enabled;
    return new Svm(data, next);
  }

  /**
   * Sets whether the model gets {@link SvmModel#sigmoids} or a {@link SvmModel#laplaceScale}, from
   * five more trainings. A one-class SVM has neither.
   */
  public Svm probabilities(boolean enabled) {
    if (enabled && settings.type == SvmType.ONE_CLASS) {
      throw new IllegalArgumentException("A one-class SVM has no probability estimates.");
    }
    SvmSettings next = settings.copy();
    next.probabilities = enabled;
    return new Svm(data, next);
  }

  /**
   * Restricts the model to at most so many of the training points, so that the time of training
   * grows only linearly with the data. Zero, the default, is the exact problem.
   *
   * <p>It takes a C-SVC or an ε-SVR, and a kernel that is positive semidefinite. The loss is then
   * squared, and the bias is penalised like one more weight. The objective and its bound are those
   * of this restricted problem, and {@link #epsilon} is the gap to stop at.
   */
  public Svm landmarks(int count) {
    if (count < 0 || count > Landmarks.MOST) {
      throw new IllegalArgumentException(
          "The number of landmarks must be from 0 to " + Landmarks.MOST + ", not " + count + ".");
    }
    if (count > 0 && settings.type != SvmType.C_SVC && settings.type != SvmType.EPSILON_SVR) {
      throw new IllegalArgumentException("Only a C-SVC or an epsilon-SVR can have landmarks.");
    }
    SvmSettings next = settings.copy();
    next.landmarks = count;
    return new Svm(data, next);
  }

  /**
   * Chooses the landmarks, and the folds of cross-validation and probabilities. The default is 0.
   */
  public Svm seed(long seed) {
    SvmSettings next = settings.copy();
    next.seed = seed;
    return new Svm(data, next);
  }

  /** Trains with the default options. */
  public Result<SvmModel> solve() {
    return solve(Options.defaults());
  }

  /**
   * Trains. Unless the options fix the precision, kernel values are {@code f32} where that is
   * accurate enough for the data and for {@code C}. All else is {@code f64}.
   *
   * @throws IllegalArgumentException if a class label is not whole, a kernel value is not finite,
   *     or the classes are too unequal for {@code ν}
   * @throws BackendUnavailableException if the back end asked for cannot run here
   */
  public Result<SvmModel> solve(Options options) {
    return new KernelTraining(data, settings, options).train();
  }

  /**
   * Predicts each of some random folds from the others. Classes are spread evenly over the folds,
   * and with {@link #probabilities} the likeliest is predicted. The objective is summed over the
   * folds, and has a bound only if the options have a tolerance or a stop rule.
   */
  public Result<Validation> crossValidate(int folds, Options options) {
    double[] cost = {settings.cost};
    double[] gamma = {settings.kernel.gamma()};
    return new KernelTraining(data, settings, options)
        .validate(folds, cost, gamma, settings.probabilities && settings.type.isClassifier())
        .map(grid -> grid.get(0).get(0));
  }

  /**
   * Cross-validates each {@code C} with each {@code γ}, on the same folds and without
   * probabilities. A list is passed over where the type or the kernel has no such parameter.
   *
   * <p>Each {@code C} starts from the solution of the one below. Where the cache holds three
   * matrices of all points, their dot products are computed once. A solve that is stopped leaves
   * out the values of {@code γ} that it has not finished, other than the smallest.
   */
  public Result<Tuning> tune(double[] costs, double[] gammas, int folds, Options options) {
    double[] c = settings.type.hasCost() ? axis("C", costs) : new double[] {settings.cost};
    double[] g = settings.kernel.hasGamma() ? axis("gamma", gammas) : new double[] {0};
    return new KernelTraining(data, settings, options)
        .validate(folds, c, g, false)
        .map(grid -> new Tuning(settings.type, c, g, grid));
  }

  private static double[] axis(String name, double[] values) {
    if (values.length == 0) {
      throw new IllegalArgumentException("The grid has no value of " + name + ".");
    }
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    int distinct = 0;
    for (double value : sorted) {
      Arguments.positive("Each " + name + " of the grid", value);
      if (distinct == 0 || value != sorted[distinct - 1]) {
        sorted[distinct++] = value;
      }
    }
    return Arrays.copyOf(sorted, distinct);
  }
}
