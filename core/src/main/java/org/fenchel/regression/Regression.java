package org.fenchel.regression;

import java.util.Objects;
import java.util.function.IntFunction;
import org.fenchel.data.internal.DesignMatrix;
import org.fenchel.data.internal.FeatureIndices;
import org.fenchel.data.internal.TargetStatistics;
import org.fenchel.kernel.BackendUnavailableException;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.regression.internal.AlphaGrid;
import org.fenchel.regression.internal.PathRunner;
import org.fenchel.regression.internal.RegressionSettings;
import org.fenchel.regression.internal.RegressionTask;
import org.fenchel.solver.Method;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.svm.Dataset;
import org.fenchel.svm.Samples;

/**
 * Fits a linear model: minimises the mean over the rows of {@code loss(yᵢ, xᵢ·w + b)}, plus {@code
 * α·penalty(w)}. With the squared loss this is the objective of scikit-learn's {@code ElasticNet}.
 *
 * <pre>{@code
 * RegressionModel model = Regression.of(x, y).penalty(Penalty.lasso()).alpha(0.1).solve().solution();
 * }</pre>
 *
 * <p>A solve stops at a relative duality gap of 1e-6, and warns if rounding ends it first, or if
 * the classes of a logistic target can be separated. An unpenalised fit of sparse data that is too
 * large to factorise has no gap, and stops on its gradient. Instances are immutable. They wrap the
 * matrix, which must not change afterwards.
 */
public final class Regression {
  /** Every feature costs some 200 bytes in a solve, even if no row has it. */
  private static final int MOST_FEATURES = 1 << 25;

  private static final int PATH_LENGTH = 100;

  private final Observations data;
  private final RegressionSettings settings;
  private final AlphaGrid grid;
  private final long seed;

  /** The rows and targets, the feature index of column 0, and what a warning calls each column. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Observations(
      DesignMatrix x, double[] y, int firstIndex, IntFunction<String> names) {}

  private Regression(Observations data, RegressionSettings settings, AlphaGrid grid, long seed) {
    this.data = data;
    this.settings = settings;
    this.grid = grid;
    this.seed = seed;
  }

  /** Poses least squares with an intercept, for a matrix with a row per observation. */
  public static Regression of(Tensor x, double[] y) {
    return of(DesignMatrix.of(Samples.of(x)), y, 1);
  }

  /** The same for sparse rows. They stay sparse, with an intercept or standardised too. */
  public static Regression of(SparseMatrix x, double[] y) {
    return of(DesignMatrix.of(Samples.of(x)), y, 1);
  }

  /**
   * The same for points whose labels are the target. As in a linear model of LIBLINEAR's, the first
   * coefficient is that of feature 1, or of feature 0 if a point has one.
   */
  public static Regression of(Dataset data) {
    Samples samples = data.samples();
    if (samples.dense().isPresent()) {
      return of(samples.dense().get(), data.labels());
    }
    SparseMatrix x = samples.sparse().orElseThrow();
    int first = FeatureIndices.first(samples);
    if (first > samples.firstIndex() && x.columns() > 0) {
      // Column 0 is empty, and gets no coefficient.
      int[] columns = x.columnIndices().clone();
      for (int entry = 0; entry < columns.length; entry++) {
        columns[entry]--;
      }
      x = SparseMatrix.wrap(x.columns() - 1, x.rowStarts(), columns, x.values());
    }
    return of(DesignMatrix.of(Samples.of(x)), data.labels(), first);
  }

  private static Regression of(DesignMatrix x, double[] y, int firstIndex) {
    if (x.count() != y.length) {
      throw new IllegalArgumentException(
          "There are " + x.count() + " rows, but " + y.length + " targets.");
    }
    if (x.count() == 0 || x.features() == 0) {
      throw new IllegalArgumentException(
          "There are no " + (x.count() == 0 ? "rows" : "features") + " to fit.");
    }
    if (x.features() > MOST_FEATURES) {
      throw new IllegalArgumentException(
          "There are "
              + x.features()
              + " features, and the limit is "
              + MOST_FEATURES
              + ". Number them without gaps.");
    }
    double squares = 0;
    for (double value : y) {
      squares += value * value;
    }
    if (!Double.isFinite(squares)) {
      throw new IllegalArgumentException(
          "The target has a value that is not finite, or too large to square.");
    }
    return new Regression(
        new Observations(x, y.clone(), firstIndex, j -> Integer.toString(j + firstIndex)),
        RegressionSettings.DEFAULTS,
        new AlphaGrid(new double[0], PATH_LENGTH, 0, Double.NaN),
        0);
  }

  private Regression with(RegressionSettings changed) {
    return new Regression(data, changed, grid, seed);
  }

  /** Chooses the loss. */
  public Regression loss(Loss loss) {
    return with(settings.withLoss(loss));
  }

  /** Chooses the penalty. */
  public Regression penalty(Penalty penalty) {
    return with(settings.withPenalty(penalty));
  }

  /**
   * Sets the weight of the penalty, which is also where a path ends. The default for one fit is
   * {@code α_max/100}, or {@code α_max/10⁴} for a ridge. {@code α_max} is the least weight that
   * makes all penalised coefficients zero, or for a ridge the trace of the loss's Hessian.
   */
  public Regression alpha(double weight) {
    return with(settings.withAlpha(weight));
  }

  /** Fixes {@code b} at zero. */
  public Regression withoutIntercept() {
    return with(settings.withoutIntercept());
  }

  /**
   * Applies the penalty to the coefficients of columns scaled to a standard deviation of 1. The
   * model is still in the data's own units.
   */
  public Regression standardized() {
    return with(settings.standardized());
  }

  /**
   * Solves with one of the general methods, such as {@code Fista} or {@code Saga}. It gets the same
   * gap. The default is QR for least squares, and else Newton steps on a working set.
   */
  public Regression using(Method method) {
    return with(settings.withMethod(method));
  }

  /** Sets the number of values of {@code α} on a path, 100 by default. */
  public Regression pathLength(int count) {
    if (count < 1 || count > 100_000) {
      throw new IllegalArgumentException(
          "A path has 1 to 100000 values of alpha, not " + count + ".");
    }
    return new Regression(
        data, settings, new AlphaGrid(grid.given(), count, grid.ratio(), Double.NaN), seed);
  }

  /**
   * Ends a path at this share of {@code α_max}, unless {@link #alpha} is set. The default is 1e-3
   * with more rows than features, else 1e-2, and 1e-6 for a ridge.
   */
  public Regression pathRatio(double ratio) {
    Arguments.between("The path ratio", 0, ratio, 1);
    return new Regression(
        data, settings, new AlphaGrid(grid.given(), grid.count(), ratio, Double.NaN), seed);
  }

  /** Says what a warning calls the column with each index. By default that is its feature index. */
  public Regression featureNames(IntFunction<String> nameOfColumn) {
    Observations named =
        new Observations(data.x, data.y, data.firstIndex, Objects.requireNonNull(nameOfColumn));
    return new Regression(named, settings, grid, seed);
  }

  /** Chooses the random folds of cross-validation. The default is 0. */
  public Regression seed(long seed) {
    return new Regression(data, settings, grid, seed);
  }

  /** Fits with the default options. */
  public Result<RegressionModel> solve() {
    return solve(Options.defaults());
  }

  /**
   * Fits one model.
   *
   * @throws IllegalArgumentException if a value is not finite, a logistic target has other than two
   *     values, or the method does not fit the penalty
   * @throws BackendUnavailableException if the back end asked for cannot run here
   */
  public Result<RegressionModel> solve(Options options) {
    AlphaGrid one =
        settings.alpha().isPresent() || !settings.hasPenalty()
            ? AlphaGrid.of(settings.alpha().orElse(0))
            : AlphaGrid.fallback(settings.penalty());
    long start = System.nanoTime();
    return new PathRunner(checked(), data.names, options, start)
        .run(one, null)
        .map(findings -> findings.points().get(0).model().withFirstIndex(data.firstIndex));
  }

  /**
   * Fits from {@code α_max} down, evenly on a logarithmic scale, each fit starting from the last.
   * The result's objective and gap are those of the last fit, and its status the worst of all. In
   * its history each fit is a part.
   */
  public Result<RegressionPath> path(Options options) {
    if (!settings.hasPenalty()) {
      throw new IllegalArgumentException("A path needs a penalty.");
    }
    long start = System.nanoTime();
    return new PathRunner(checked(), data.names, options, start)
        .run(pathGrid(), null)
        .map(findings -> new RegressionPath(findings, data.firstIndex));
  }

  /**
   * Fits the {@link #path}, and then each fold's, and scores each {@code α} on the rows held out.
   * Without a penalty there is one fit to score. The result's objective and gap are those of the
   * {@link RegressionPath#chosen} fit.
   */
  public Result<RegressionPath> crossValidate(int folds, Options options) {
    return crossValidate(folds, seed, options);
  }

  /** The same with this {@link #seed}. */
  public Result<RegressionPath> crossValidate(int folds, long seed, Options options) {
    long start = System.nanoTime();
    RegressionTask checked = checked();
    return new PathRunner(checked, data.names, options, start)
        .run(settings.hasPenalty() ? pathGrid() : AlphaGrid.of(0), checked.folds(folds, seed))
        .map(findings -> new RegressionPath(findings, data.firstIndex));
  }

  private AlphaGrid pathGrid() {
    if (settings.alpha().orElse(1) == 0 && grid.count() > 1) {
      throw new IllegalArgumentException("A path is logarithmic, so it cannot end at alpha 0.");
    }
    return new AlphaGrid(
        grid.given(), grid.count(), grid.ratio(), settings.alpha().orElse(Double.NaN));
  }

  private RegressionTask checked() {
    settings.check();
    RegressionSettings full =
        settings.loss().equals(Loss.huber())
            ? settings.withLoss(Loss.huber(TargetStatistics.huberThreshold(data.y)))
            : settings;
    return new RegressionTask(
        data.x, full.datafit().isClassification() ? TargetStatistics.signs(data.y) : data.y, full);
  }
}
