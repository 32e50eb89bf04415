package org.fenchel.svm.linear;

import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import org.fenchel.data.internal.DesignMatrix;
import org.fenchel.data.internal.Folds;
import org.fenchel.data.internal.RowCursor;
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

  private static final long FOLD_SEED = 1;

  /** From so many elements on, dense data is worth a copy in {@code f32}. */
  private static final long LARGE = 1 << 21;

  /** A model holds a weight for every index up to the largest, in one array. */
  private static final long MAX_WEIGHTS = 1 << 30;

  private final Dataset data;
  private final LinearType type;
  private final double bias;
  private final Map<Integer, Double> weights;

  // These are NaN until they are set.
  private final double cost;
  private final double tube;
  private final double epsilon;

  private Linear(
      Dataset data,
      LinearType type,
      double cost,
      double tube,
      double epsilon,
      double bias,
      Map<Integer, Double> weights) {
    this.data = data;
    this.type = Objects.requireNonNull(type);
    this.cost = cost;
    this.tube = tube;
    this.epsilon = epsilon;
    this.bias = bias;
    this.weights = weights;
  }

  /** Poses {@link LinearType#SQUARED_HINGE_DUAL} with {@code C = 1} and no bias. */
  public static Linear of(Dataset data) {
    if (data.samples().count() == 0) {
      throw new IllegalArgumentException("There are no points to train on.");
    }
    return new Linear(
        data, LinearType.SQUARED_HINGE_DUAL, Double.NaN, Double.NaN, Double.NaN, -1, Map.of());
  }

  /** Chooses the problem: {@code -s}. */
  public Linear type(LinearType chosen) {
    return new Linear(data, chosen, cost, tube, epsilon, bias, weights);
  }

  /** Sets {@code C}, the price of a unit of loss: {@code -c}. */
  public Linear cost(double c) {
    return new Linear(
        data, type, Arguments.positive("The cost C", c), tube, epsilon, bias, weights);
  }

  /** Sets the error that costs a regression nothing: {@code -p}, 0.1 by default. */
  public Linear tube(double p) {
    return new Linear(
        data, type, cost, Arguments.nonNegative("The tube p", p), epsilon, bias, weights);
  }

  /**
   * Sets the tolerance {@code -e}, whose meaning and default depend on the type as in LIBLINEAR. If
   * the gap is above 5% there, the solve goes on while that is cheap, and otherwise warns. A
   * tolerance or stop rule in the options takes its place.
   */
  public Linear epsilon(double tolerance) {
    Arguments.positive("The stopping tolerance epsilon", tolerance);
    return new Linear(data, type, cost, tube, tolerance, bias, weights);
  }

  /**
   * Gives every point one more feature of this value, whose weight is penalised like the others:
   * {@code -B}. A negative value adds none.
   */
  public Linear bias(double value) {
    return new Linear(
        data, type, cost, tube, epsilon, Arguments.finite("The bias", value), weights);
  }

  /**
   * Sets the factor on {@code C} for the points of a class: {@code -wi}. When more than two classes
   * are each set against the rest, it counts only in that class's own problem.
   */
  public Linear weight(int label, double factor) {
    Map<Integer, Double> all = new TreeMap<>(weights);
    all.put(label, Arguments.nonNegative("The weight of class " + label, factor));
    return new Linear(data, type, cost, tube, epsilon, bias, all);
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
    OneVsRest targets = new OneVsRest(type, data.labels(), weights);
    long size = (data.samples().maxIndex() + 2L) * type.vectors(targets.labels().length);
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
    return run(options, targets, training -> assemble(training, training.fitAll(cost(), tube())));
  }

  /**
   * Predicts each point by a model of the other folds: {@code -v}. The folds are random, and the
   * same every time. With more folds than points, each point is one.
   */
  public Result<Validation> crossValidate(int folds, Options options) {
    Folds split = Folds.random(data.samples().count(), folds, FOLD_SEED);
    OneVsRest targets = new OneVsRest(type, data.labels(), weights);
    return run(
        options,
        targets,
        training -> {
          Validation validation = training.validate(cost(), tube(), split, null);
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
    if (!type.isSearchable()) {
      throw new IllegalArgumentException(
          "The search for parameters needs the type LOGISTIC, SQUARED_HINGE or SQUARED_SVR, not "
              + type
              + ".");
    }
    Folds split = Folds.random(data.samples().count(), folds, FOLD_SEED);
    OneVsRest targets = new OneVsRest(type, data.labels(), weights);
    return run(
        options, targets, training -> new CostPath(type, training, split).search(cost, tube));
  }

  private double cost() {
    return Double.isNaN(cost) ? 1 : cost;
  }

  private double tube() {
    return Double.isNaN(tube) ? DEFAULT_TUBE : tube;
  }

  private <T> Result<T> run(Options options, OneVsRest targets, Function<LinearTraining, T> work) {
    double residual = Double.isNaN(epsilon) ? type.defaultEpsilon() : epsilon;
    boolean byGap = options.tolerance().isPresent();
    double gap = options.tolerance().orElse(-1);
    ConvergenceState.Goal goal =
        options.stopRule().isPresent()
            ? new ConvergenceState.Goal(-1, -1)
            // A hair less for each problem, so that rounding in their sum cannot miss the gap.
            : new ConvergenceState.Goal(byGap ? -1 : residual, 0.999 * gap);
    ResidualAndGapRule wideGap = new ResidualAndGapRule();
    Driver driver =
        new Driver(options, byGap ? StopRule.gap(gap) : wideGap.rule(residual), Long.MAX_VALUE);
    // The gap goes with the square of the gradient.
    double leastGap =
        options.stopRule().isPresent() ? 0 : Math.min(1e-4, byGap ? gap : residual * residual);
    DesignMatrix design =
        new DesignMatrix(data.samples(), bias, leastGap, new Workers(options.threads()));
    Precision precision = precision(design, options);
    return driver.solve(
        workload(design, targets, precision),
        workspace -> {
          warn(driver, targets.labels());
          LinearTraining training =
              new LinearTraining(
                  type, design, targets, goal, wideGap, precision, driver, workspace);
          return training.result(work.apply(training));
        });
  }

  private Precision precision(DesignMatrix design, Options options) {
    double squaredRadius = design.squaredRadius();
    if (!(squaredRadius < 1e100)) {
      throw new IllegalArgumentException(
          "A feature is not finite, or too large to compute with. Scale the features to about -1 to 1.");
    }
    double stiffness = squaredRadius * cost();
    if (!(stiffness < 1e12 && squaredRadius > 1e-12 && cost() > 1e-12)) {
      return Precision.F64;
    }
    boolean large = (long) design.count() * design.width() >= LARGE;
    return options.precision().orElse(large && stiffness < 1e8 ? Precision.F32 : Precision.F64);
  }

  private Workload workload(DesignMatrix design, OneVsRest targets, Precision precision) {
    if (!LinearTraining.usesProducts(type, design, targets)) {
      return Workload.SMALL;
    }
    // About so many products with the matrix make a solve.
    double passes = 150;
    long elements = (long) design.count() * design.width();
    double flops = 2 * passes * elements * targets.vectors();
    long bytes =
        elements * (precision == Precision.F32 ? 12 : 8)
            + 100L * design.count() * targets.vectors();
    return new Workload(precision, bytes, flops, passes * elements * precision.bytes(), flops);
  }

  private void warn(Driver driver, int[] labels) {
    if (labels.length == 1) {
      driver.warn("All points have the label " + labels[0] + ", so the model always predicts it.");
    }
    Set<Integer> unused = new TreeSet<>(weights.keySet());
    for (int label : labels) {
      unused.remove(label);
    }
    for (int label : unused) {
      driver.warn("There is no class " + label + ", so its weight has no effect.");
    }
  }

  /** Spreads the weights of the design's columns over all feature indices. */
  private LinearModel assemble(LinearTraining training, double[][] found) {
    DesignMatrix design = training.design();
    int[] labels = training.targets().labels();
    int vectors = type.vectors(labels.length);
    int first = usesFeatureZero() ? 0 : 1;
    int features = data.samples().maxIndex() + 1 - first;
    double[] all = new double[(features + (bias >= 0 ? 1 : 0)) * vectors];
    for (int column = 0; column < design.width(); column++) {
      int row =
          column + 1 < design.width() ? design.feature(column) - first : bias >= 0 ? features : -1;
      for (int m = 0; row >= 0 && m < vectors; m++) {
        all[row * vectors + m] =
            vectors == found.length ? found[m][column] : (0.5 - m) * found[0][column];
      }
    }
    return new LinearModel(type, labels, first, bias, all);
  }

  private boolean usesFeatureZero() {
    RowCursor row = new RowCursor(data.samples());
    for (int i = 0; data.samples().firstIndex() == 0 && i < data.samples().count(); i++) {
      if (row.moveTo(i) > 0 && row.index(0) == 0) {
        return true;
      }
    }
    return false;
  }
}
