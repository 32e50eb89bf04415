package org.fenchel.spark;

import java.util.Arrays;
import java.util.Objects;
import org.fenchel.glm.internal.ElasticNet;
import org.fenchel.io.data.Encoding;
import org.fenchel.io.regression.NamedModel;
import org.fenchel.kernel.BackendUnavailableException;
import org.fenchel.kernel.Tensor;
import org.fenchel.linalg.internal.Rounding;
import org.fenchel.regression.Loss;
import org.fenchel.regression.Penalty;
import org.fenchel.regression.Regression;
import org.fenchel.regression.RegressionModel;
import org.fenchel.regression.internal.AlphaGrid;
import org.fenchel.regression.internal.RegressionSettings;
import org.fenchel.solver.Method;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.StopRule;
import org.fenchel.spark.internal.rows.ColumnMoments;
import org.fenchel.spark.internal.rows.Partitions;
import org.fenchel.spark.internal.training.Objective;
import org.fenchel.spark.internal.training.OneVsRestLoss;
import org.fenchel.spark.internal.training.PartitionedTraining;

/**
 * Fits the models of {@link Regression} to partitioned rows: by L-BFGS, or by FISTA for the lasso
 * and the elastic net.
 *
 * <pre>{@code
 * NamedModel model = PartitionedRegression.of(rows).penalty(Penalty.lasso()).alpha(0.1).solve().solution();
 * }</pre>
 *
 * <p>A solve stops at a relative duality gap of 1e-6, whose floor is the rounding of the loss of a
 * constant guess. Without a penalty there is no gap, and it stops once the gradient by the
 * standardised columns has fallen to that share of the first. Instances are immutable.
 */
public final class PartitionedRegression {
  private static final double FLOOR = Rounding.EPSILON;

  private final PartitionedData data;
  private final RegressionSettings settings;

  private PartitionedRegression(PartitionedData data, RegressionSettings settings) {
    this.data = Objects.requireNonNull(data);
    this.settings = settings;
  }

  /** Poses least squares with an intercept. */
  public static PartitionedRegression of(PartitionedData data) {
    return new PartitionedRegression(data, RegressionSettings.DEFAULTS);
  }

  /**
   * Chooses the loss.
   *
   * @throws IllegalArgumentException if it is Huber's without a threshold
   */
  public PartitionedRegression loss(Loss chosen) {
    if (chosen.equals(Loss.huber())) {
      throw new IllegalArgumentException("On Spark, Huber's loss needs its delta.");
    }
    return new PartitionedRegression(data, settings.withLoss(chosen));
  }

  /**
   * Chooses the penalty.
   *
   * @throws IllegalArgumentException if it is total variation
   */
  public PartitionedRegression penalty(Penalty chosen) {
    if (chosen.type() == Penalty.Type.TV) {
      throw new IllegalArgumentException("The tv penalty is not available on Spark.");
    }
    return new PartitionedRegression(data, settings.withPenalty(chosen));
  }

  /**
   * Sets the weight of the penalty. The default is that of {@link Regression#alpha}, but Huber's
   * loss has none.
   */
  public PartitionedRegression alpha(double weight) {
    return new PartitionedRegression(data, settings.withAlpha(weight));
  }

  /** Fixes the intercept at zero. */
  public PartitionedRegression withoutIntercept() {
    return new PartitionedRegression(data, settings.withoutIntercept());
  }

  /** Penalises as {@link Regression#standardized} does. */
  public PartitionedRegression standardized() {
    return new PartitionedRegression(data, settings.standardized());
  }

  /**
   * Solves with this method, which gets the loss's value and gradient and the prox of an ℓ1
   * penalty. Each new point costs a Spark job.
   */
  public PartitionedRegression using(Method chosen) {
    return new PartitionedRegression(data, settings.withMethod(chosen));
  }

  /** Fits with the default options. */
  public Result<NamedModel> solve() {
    return solve(Options.defaults());
  }

  /**
   * Fits one model, in {@code f64}. The back end is the executors', and a task has as many threads
   * as Spark gives it cores.
   *
   * @throws IllegalArgumentException if a logistic target has other than two values, the method
   *     does not fit the penalty, the model is too large for the driver, or the options ask for
   *     {@code f32}, {@code blas} or {@code cuda}
   * @throws BackendUnavailableException if an executor lacks the back end asked for
   */
  public Result<NamedModel> solve(Options options) {
    Partitions rows = data.partitions;
    int last = rows.width();
    boolean penalised = settings.isPenalised();
    check();
    double[] classes = settings.datafit().isClassification() ? classes() : new double[0];
    double tolerance = options.tolerance().orElse(PartitionedTraining.TOLERANCE);
    PartitionedTraining training =
        new PartitionedTraining(
            rows, 1, penalised ? StopRule.gap(tolerance) : StopRule.residual(tolerance), options);
    ColumnMoments moments = training.moments();
    OneVsRestLoss rowLoss = rowLoss(classes);
    double constant = settings.intercept() ? 1 : 0;
    double[] start = new double[last + 1];
    start[last] =
        !settings.intercept()
            ? 0
            : classes.length == 0
                ? moments.mean(last)
                : Math.log(count(classes[1]) / count(classes[0]));
    double[] flat = training.gradient(rowLoss, constant, start);
    double weight = !penalised ? 0 : settings.alpha().orElseGet(() -> usualAlpha(flat, moments));
    ElasticNet net = settings.elasticNet(weight);
    ElasticNet[] penalties = new ElasticNet[last + 1];
    Arrays.fill(penalties, net);
    for (int j = 0; settings.standardize() && j < last; j++) {
      double scale = scale(moments, j);
      penalties[j] = new ElasticNet(net.l1() * scale, net.l2() * scale * scale);
    }
    penalties[last] = ElasticNet.NONE;
    Objective objective =
        new Objective(rowLoss, constant, settings.intercept(), penalties, FLOOR * flat[last + 1]);
    return training
        .solve(
            objective,
            start,
            settings.method(),
            subgradient -> standardisedNorm(subgradient, moments))
        .map(x -> assemble(x, weight, classes));
  }

  private void check() {
    settings.check();
    if (settings.isPenalised()
        && settings.alpha().isEmpty()
        && settings.loss().type() == Loss.Type.HUBER) {
      throw new IllegalArgumentException("On Spark, a penalty under Huber's loss needs its alpha.");
    }
    if (data.partitions.width() == data.partitions.firstIndex()) {
      throw new IllegalArgumentException("There are no features to fit.");
    }
  }

  private double[] classes() {
    double[] found =
        data.partitions.labels().keySet().stream()
            .mapToDouble(Double::doubleValue)
            .sorted()
            .toArray();
    if (found.length != 2) {
      throw new IllegalArgumentException(
          "The logistic loss needs a target with two values, but it has "
              + (found.length > Partitions.MOST_CLASSES ? "thousands" : found.length)
              + ".");
    }
    return found;
  }

  private double count(double label) {
    return (double) data.partitions.labels().getOrDefault(label, 0L);
  }

  private OneVsRestLoss rowLoss(double[] classes) {
    double share = 1.0 / (double) data.rows();
    return classes.length == 0
        ? OneVsRestLoss.of(settings.datafit(), share)
        : new OneVsRestLoss(
            settings.datafit(), new double[] {classes[1]}, new double[] {share}, share);
  }

  /** Returns the factor by which a coefficient is larger to the penalty. */
  private double scale(ColumnMoments moments, int column) {
    return settings.standardize() && moments.variance(column) > 0
        ? Math.sqrt(moments.variance(column))
        : 1;
  }

  /** Returns a column's mean square, about its mean if there is an intercept. */
  private double square(ColumnMoments moments, int column) {
    return moments.variance(column)
        + (settings.intercept() ? 0 : moments.mean(column) * moments.mean(column));
  }

  /** Returns the share of {@code α_max} that one machine takes, given the flat fit's gradient. */
  private double usualAlpha(double[] gradient, ColumnMoments moments) {
    double largest = 0;
    double trace = 0;
    for (int j = 0; j < data.partitions.width(); j++) {
      double scale = scale(moments, j);
      largest = square(moments, j) > 0 ? Math.max(largest, Math.abs(gradient[j]) / scale) : largest;
      trace += square(moments, j) / (scale * scale);
    }
    boolean ridge = settings.penalty().l1Ratio() == 0;
    double top =
        ridge ? trace * settings.datafit().smoothness() : largest / settings.penalty().l1Ratio();
    return (top > 0 ? top : 1) * AlphaGrid.fallback(settings.penalty()).ratio();
  }

  private double standardisedNorm(Tensor subgradient, ColumnMoments moments) {
    double[] g = subgradient.toDoubleArray();
    double byIntercept = g[g.length - 1];
    double squares = byIntercept * byIntercept;
    for (int j = 0; j < g.length - 1; j++) {
      double slope = g[j] - moments.mean(j) * byIntercept;
      squares += square(moments, j) > 0 ? slope * slope / square(moments, j) : 0;
    }
    return Math.sqrt(squares);
  }

  private NamedModel assemble(double[] x, double weight, double[] classes) {
    int first = data.partitions.firstIndex();
    double[] w = Arrays.copyOfRange(x, first, x.length - 1);
    return NamedModel.of(
        RegressionModel.of(w, x[x.length - 1], settings.loss(), settings.penalty(), weight),
        first,
        Arrays.stream(classes).mapToObj(Encoding.NONE::nameOf).toList());
  }
}
