package org.fenchel.svm;

import java.util.Objects;
import org.fenchel.kernel.BackendUnavailableException;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.StopRule;
import org.fenchel.solver.internal.Driver;
import org.fenchel.svm.internal.Classes;

/**
 * Trains a C-support vector classifier (Cortes and Vapnik, 1995): minimises {@code ½‖w‖² + C·Σ
 * max(0, 1 − yᵢ(w·φ(xᵢ) + b))} for each pair of classes.
 *
 * <pre>{@code
 * SvmModel model = Svm.classifier(data).kernel(SvmKernel.rbf(0.01)).cost(10).solve().solution();
 * }</pre>
 *
 * <p>The result's objective and lower bound are summed over the pairs, and the gap's floor is 0. A
 * kernel that is not positive semidefinite has no bound. An iteration is one working set. Instances
 * are immutable, and the defaults are LIBSVM's.
 */
public final class Svm {
  /**
   * Without an iteration limit, a pair that is still unsolved after this many steps has stalled.
   */
  private static final long MAX_PAIR_STEPS = 30_000_000;

  private static final int MAX_CLASSES = 10_000;

  private final Dataset data;
  private final SvmKernel kernel;
  private final double cost;
  private final double epsilon;
  private final double cacheMegabytes;

  private Svm(Dataset data, SvmKernel kernel, double cost, double epsilon, double cacheMegabytes) {
    this.data = data;
    this.kernel = Objects.requireNonNull(kernel);
    this.cost = Arguments.positive("The cost C", cost);
    this.epsilon = Arguments.positive("The stopping tolerance epsilon", epsilon);
    this.cacheMegabytes = Arguments.positive("The cache size", cacheMegabytes);
  }

  /** Poses the problem with {@code C = 1} and an RBF kernel with {@link #defaultGamma}. */
  public static Svm classifier(Dataset data) {
    if (data.samples().count() == 0) {
      throw new IllegalArgumentException("There are no points to train on.");
    }
    return new Svm(data, SvmKernel.rbf(defaultGamma(data.samples())), 1, 1e-3, 100);
  }

  /** Returns one over the largest feature index. */
  public static double defaultGamma(Samples samples) {
    return 1.0 / Math.max(1, samples.maxIndex());
  }

  /** Chooses the kernel. */
  public Svm kernel(SvmKernel chosen) {
    return new Svm(data, chosen, cost, epsilon, cacheMegabytes);
  }

  /** Sets {@code C}, the price of a unit of hinge loss. */
  public Svm cost(double c) {
    return new Svm(data, kernel, c, epsilon, cacheMegabytes);
  }

  /**
   * Sets the violation of the optimality conditions at which to stop: LIBSVM's {@code -e}, 0.001 by
   * default. A tolerance or stop rule in the options takes its place.
   */
  public Svm epsilon(double violation) {
    return new Svm(data, kernel, cost, violation, cacheMegabytes);
  }

  /** Bounds the memory of all stored kernel values, the working set's too. The default is 100. */
  public Svm cacheMegabytes(double megabytes) {
    return new Svm(data, kernel, cost, epsilon, megabytes);
  }

  /** Trains with the default options. */
  public Result<SvmModel> solve() {
    return solve(Options.defaults());
  }

  /**
   * Trains. Unless the options fix the precision, kernel values are {@code f32} where that is
   * accurate enough for the data and for {@code C}. All else is {@code f64}.
   *
   * @throws IllegalArgumentException if a label is not whole, or a kernel value is not finite
   * @throws BackendUnavailableException if the back end asked for cannot run here
   */
  public Result<SvmModel> solve(Options options) {
    Driver driver = new Driver(options, stopRule(options), Long.MAX_VALUE);
    Classes classes = new Classes(data.labels());
    if (classes.count() > MAX_CLASSES) {
      throw new IllegalArgumentException(
          "The labels name " + classes.count() + " classes, and the limit is " + MAX_CLASSES + ".");
    }
    Samples samples = data.samples();
    FeatureSpace space = new FeatureSpace(samples, kernel, options.threads());
    double squaredNorm = space.squaredRadius();
    Precision precision = options.precision().orElse(space.precisionFor(squaredNorm, cost));
    checkRange(squaredNorm, precision);
    long maxPairSteps =
        options.maxIterations().isPresent()
            ? Long.MAX_VALUE
            : Math.max(MAX_PAIR_STEPS, 1000L * samples.count());
    Training training =
        new Training(
            samples,
            classes,
            kernel,
            cost,
            space,
            precision,
            (long) (cacheMegabytes * (1 << 20)),
            maxPairSteps);
    return driver.solve(training.workload(), workspace -> training.run(driver, workspace));
  }

  private StopRule stopRule(Options options) {
    return options.tolerance().isPresent() && kernel.isPositiveSemidefinite()
        ? StopRule.gap(options.tolerance().getAsDouble())
        : StopRule.residual(options.tolerance().orElse(epsilon));
  }

  private void checkRange(double squaredNorm, Precision precision) {
    double limit = (precision == Precision.F32 ? Float.MAX_VALUE : Double.MAX_VALUE) / 8;
    if (!(Math.max(squaredNorm, kernel.sensitivity(squaredNorm)) < limit)) {
      throw new IllegalArgumentException(
          "Kernel values overflow " + precision + ". Scale the features to about -1 to 1.");
    }
  }
}
