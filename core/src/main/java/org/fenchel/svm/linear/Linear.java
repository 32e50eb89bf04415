package org.fenchel.svm.linear;

import java.util.function.Function;
import org.fenchel.data.internal.DesignMatrix;
import org.fenchel.data.internal.FeatureIndices;
import org.fenchel.data.internal.Folds;
import org.fenchel.glm.internal.ConvergenceState;
import org.fenchel.kernel.BackendUnavailableException;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.kernel.internal.Heap;
import org.fenchel.kernel.internal.Workers;
import org.fenchel.kernel.internal.routing.Workload;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.StopRule;
import org.fenchel.solver.internal.Driver;
import org.fenchel.solver.internal.ResidualAndGapRule;
import org.fenchel.svm.Dataset;
import org.fenchel.svm.Validation;
import org.fenchel.svm.linear.internal.LinearSettings;

/**
 * Trains a linear classifier or regressor, as LIBLINEAR does (Fan and others, 2008). The {@link
 * LinearType} names the problem. Several classes are each set against the rest, except by {@link
 * LinearType#CRAMMER_SINGER}.
 *
 * <pre>{@code
 * LinearModel model = Linear.of(data).type(LinearType.LOGISTIC).cost(4).bias(1).solve().solution();
 * }</pre>
 *
 * <p>The result's objective and lower bound are summed over all problems solved, and the gap's
 * floor is 0. Instances are immutable, and the defaults are LIBLINEAR's.
 */
public final class Linear {
  /** The {@link #tube} of a regression unless it is set. */
  public static final double DEFAULT_TUBE = 0.1;

  private static final long DEFAULT_SEED = 1;

  /** From so many elements on, dense data is worth a copy in {@code f32}. */
  private static final long LARGE = 1 << 21;

  /** A model holds a weight for every index up to the largest, in one array. */
  private static final long MAX_WEIGHTS = 1 << 30;

  private final Dataset data;
  private final LinearSettings settings;

  /** NaN until it is set. */
  private final double epsilon;

  private final long seed;

  private Linear(Dataset data, LinearSettings settings, double epsilon, long seed) {
    this.data = data;
    this.settings = settings;
    this.epsilon = epsilon;
    this.seed = seed;
  }

  /** Poses {@link LinearType#SQUARED_HINGE_DUAL} with {@code C = 1} and no bias. */
  public static Linear of(Dataset data) {
    if (data.samples().count() == 0) {
      throw new IllegalArgumentException("There are no points to train on.");
    }
    return new Linear(data, LinearSettings.DEFAULTS, Double.NaN, DEFAULT_SEED);
  }

  private Linear with(LinearSettings changed) {
    return new Linear(data, changed, epsilon, seed);
  }

  /** Chooses the problem: {@code -s}. */
  public Linear type(LinearType chosen) {
    return with(settings.withType(chosen));
  }

  /** Sets {@code C}, the price of a unit of loss: {@code -c}. */
  public Linear cost(double c) {
    return with(settings.withCost(c));
  }

  /** Sets the error that costs a regression nothing: {@code -p}, 0.1 by default. */
  public Linear tube(double p) {
    return with(settings.withTube(p));
  }

  /**
   * Sets the tolerance {@code -e}, whose meaning and default depend on the type as in LIBLINEAR. If
   * the gap is above 5% there, the solve goes on while that is cheap, and otherwise warns. A
   * tolerance or stop rule in the options takes its place.
   */
  public Linear epsilon(double tolerance) {
    Arguments.positive("The stopping tolerance epsilon", tolerance);
    return new Linear(data, settings, tolerance, seed);
  }

  /**
   * Gives every point one more feature of this value, whose weight is penalised like the others:
   * {@code -B}. A negative value adds none.
   */
  public Linear bias(double value) {
    return with(settings.withBias(value));
  }

  /**
   * Sets the factor on {@code C} for the points of a class: {@code -wi}. When more than two classes
   * are each set against the rest, it counts only in that class's own problem.
   */
  public Linear weight(int label, double factor) {
    return with(settings.withWeight(label, factor));
  }

  /** Chooses the random folds of {@link #crossValidate} and {@link #search}. The default is 1. */
  public Linear seed(long seed) {
    return new Linear(data, settings, epsilon, seed);
  }

  /** Trains with the default options. */
  public Result<LinearModel> solve() {
    return solve(Options.defaults());
  }

  /**
   * Trains. The precision is that of products with the Hessian of dense data, by default {@code
   * f32} where the data is large. Weights, objective and bound are always {@code f64}.
   *
   * @throws IllegalArgumentException if a class label is not whole, a value is not finite, or a
   *     feature's index is too large for a model
   * @throws BackendUnavailableException if the back end asked for cannot run here
   */
  public Result<LinearModel> solve(Options options) {
    OneVsRest targets = new OneVsRest(settings.type(), data.labels(), settings.weights());
    long size = (data.samples().maxIndex() + 2L) * settings.type().vectors(targets.labels().length);
    if (size > Math.min(MAX_WEIGHTS, Heap.size() / (2 * Double.BYTES))) {
      throw new IllegalArgumentException(
          "A linear model has a weight for every feature up to the largest index, "
              + data.samples().maxIndex()
              + ", and "
              + size
              + " weights are too many. Number the features consecutively."
              + (size > MAX_WEIGHTS
                  ? ""
                  : " As they are, they need "
                      + Heap.shortfall(2.0 * Double.BYTES * (double) size)));
    }
    return run(
        options,
        targets,
        training -> assemble(training, training.fitAll(settings.cost(), settings.tube())));
  }

  /**
   * Predicts each point by a model of the other folds: {@code -v}. The folds are random, and fixed
   * by the {@link #seed}. With more folds than points, each point is one.
   */
  public Result<Validation> crossValidate(int folds, Options options) {
    Folds split = Folds.random(data.samples().count(), folds, seed);
    OneVsRest targets = new OneVsRest(settings.type(), data.labels(), settings.weights());
    return run(
        options,
        targets,
        training -> {
          Validation validation = training.validate(settings.cost(), settings.tube(), split, null);
          if (training.isCutShort()) {
            training.warn(split.unfinished(training.finishedFolds()));
          }
          return validation;
        });
  }

  /**
   * Looks for the best {@code C}, and for a regression the best {@code p}, by cross-validation with
   * warm starts: {@code -C}. A cost that has been set is the least to try, and a tube the widest.
   *
   * @throws IllegalArgumentException unless the type {@linkplain LinearType#isSearchable allows it}
   */
  public Result<ParameterSearch> search(int folds, Options options) {
    if (!settings.type().isSearchable()) {
      throw new IllegalArgumentException(
          "The search for parameters needs the type LOGISTIC, SQUARED_HINGE or SQUARED_SVR, not "
              + settings.type()
              + ".");
    }
    Folds split = Folds.random(data.samples().count(), folds, seed);
    OneVsRest targets = new OneVsRest(settings.type(), data.labels(), settings.weights());
    return run(
        options,
        targets,
        training ->
            new CostPath(settings.type(), training, split)
                .search(settings.givenCost(), settings.givenTube()));
  }

  private <T> Result<T> run(Options options, OneVsRest targets, Function<LinearTraining, T> work) {
    double residual = Double.isNaN(epsilon) ? settings.type().defaultEpsilon() : epsilon;
    boolean byGap = options.tolerance().isPresent();
    double gap = options.tolerance().orElse(-1);
    // The gap goes with the square of the gradient.
    double leastGap =
        options.stopRule().isPresent() ? 0 : Math.min(1e-4, byGap ? gap : residual * residual);
    ConvergenceState.Goal goal =
        options.stopRule().isPresent()
            ? new ConvergenceState.Goal(-1, -1, leastGap)
            // A hair less for each problem, so that rounding in their sum cannot miss the gap.
            : new ConvergenceState.Goal(byGap ? -1 : residual, 0.999 * gap, leastGap);
    ResidualAndGapRule wideGap = new ResidualAndGapRule();
    Driver driver =
        new Driver(options, byGap ? StopRule.gap(gap) : wideGap.rule(residual), Long.MAX_VALUE);
    DesignMatrix design =
        DesignMatrix.withBias(data.samples(), settings.bias(), new Workers(options.threads()));
    Precision precision = precision(design, options);
    return driver.solve(
        workload(design, targets, precision),
        workspace -> {
          for (String warning : settings.warnings(targets.labels())) {
            driver.warn(warning);
          }
          LinearTraining training =
              new LinearTraining(
                  settings, design, targets, goal, wideGap, precision, driver, workspace);
          return training.result(work.apply(training));
        });
  }

  private Precision precision(DesignMatrix design, Options options) {
    double squaredRadius = design.squaredRadius();
    if (!(squaredRadius < 1e100)) {
      throw new IllegalArgumentException(
          "A feature is not finite, or too large to compute with. Scale the features to about -1 to 1.");
    }
    double stiffness = squaredRadius * settings.cost();
    if (!(stiffness < 1e12 && squaredRadius > 1e-12 && settings.cost() > 1e-12)) {
      return Precision.F64;
    }
    boolean large = (long) design.count() * design.width() >= LARGE;
    return options.precision().orElse(large && stiffness < 1e8 ? Precision.F32 : Precision.F64);
  }

  private Workload workload(DesignMatrix design, OneVsRest targets, Precision precision) {
    // On sparse data, the host's dual methods need far fewer passes than Newton's.
    if (!LinearTraining.usesProducts(settings.type(), design, targets, !settings.type().isDual())) {
      return Workload.SMALL;
    }
    // About so many products with the matrix make a solve.
    double passes = 150;
    double vectors = targets.vectors();
    double state = 100.0 * (design.count() + design.width()) * vectors;
    double elements = (double) design.count() * design.width();
    double flops = 2 * passes * elements * vectors;
    double entries = (double) design.entries();
    Workload work =
        design.isFull()
            ? new Workload(
                precision,
                (long) (elements * (precision == Precision.F32 ? 12 : 8) + state),
                flops,
                passes * elements * precision.bytes(),
                flops)
            : new Workload(
                Precision.F64,
                (long) (32 * entries + state),
                0,
                passes * entries * (12 + 8 * vectors),
                0);
    // A step of conjugate gradients is two passes.
    double steps = passes / 2;
    // Transposing a sparse entry on the host takes as long as sending so many bytes.
    double transposition = design.isFull() ? 0 : 300 * entries;
    return work.with(
        new Workload.OnGpu(steps * (6 + 16 * vectors), steps * 3 * vectors, transposition, 0, 1));
  }

  /** Spreads the weights of the design's columns over all feature indices. */
  private LinearModel assemble(LinearTraining training, double[][] found) {
    DesignMatrix design = training.design();
    int[] labels = training.targets().labels();
    int vectors = settings.type().vectors(labels.length);
    int first = FeatureIndices.first(data.samples());
    int features = data.samples().maxIndex() + 1 - first;
    double[] all = new double[(features + (settings.bias() >= 0 ? 1 : 0)) * vectors];
    for (int column = 0; column < design.width(); column++) {
      int row =
          column + 1 < design.width()
              ? design.feature(column) - first
              : settings.bias() >= 0 ? features : -1;
      for (int m = 0; row >= 0 && m < vectors; m++) {
        all[row * vectors + m] =
            vectors == found.length ? found[m][column] : (0.5 - m) * found[0][column];
      }
    }
    return new LinearModel(settings.type(), labels, first, settings.bias(), all);
  }
}
