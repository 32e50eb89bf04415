package org.fenchel.svm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.function.Supplier;
import org.fenchel.data.internal.Classes;
import org.fenchel.data.internal.Folds;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.backend.WorkKind;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.internal.Driver;
import org.fenchel.solver.internal.Outcome;
import org.fenchel.solver.internal.ResidualAndGapRule;
import org.fenchel.svm.internal.dual.CachePlan;
import org.fenchel.svm.internal.dual.Decomposition;
import org.fenchel.svm.internal.dual.KernelValues;
import org.fenchel.svm.internal.dual.PairBlock;
import org.fenchel.svm.internal.kernel.FeatureSpace;
import org.fenchel.svm.internal.landmark.Landmarks;
import org.fenchel.svm.internal.train.CrossValidation;
import org.fenchel.svm.internal.train.DecisionFit;
import org.fenchel.svm.internal.train.DualMethod;
import org.fenchel.svm.internal.train.FitMethod;
import org.fenchel.svm.internal.train.FitRole;
import org.fenchel.svm.internal.train.FitSummary;
import org.fenchel.svm.internal.train.Formulation;
import org.fenchel.svm.internal.train.LandmarkMethod;
import org.fenchel.svm.internal.train.ModelAssembly;
import org.fenchel.svm.internal.train.PairSchedule;
import org.fenchel.svm.internal.train.PlattCalibration;
import org.fenchel.svm.internal.train.StopCriteria;

/** One call on an {@link Svm}: a model, or the predictions of cross-validation over a grid. */
final class KernelTraining {

  /**
   * With so many points in a pair, it pays to have the loops compiled while the points are laid
   * out.
   */
  private static final int LARGE = 1000;

  /** A fold takes about this share of a training, since it finds rows in the cache. */
  private static final double FOLD_SHARE = 0.4;

  private final Dataset data;
  private final SvmSettings settings;
  private final Options options;
  private final StopCriteria criteria;
  private final Driver driver;
  private final Formulation formulation;
  private final TrainingResources resources;
  private final int[] rows;

  private Precision precision = Precision.F32;

  KernelTraining(Dataset data, SvmSettings settings, Options options) {
    this.data = data;
    this.settings = settings;
    this.options = options;
    OptionalDouble tolerance =
        hasLandmarks()
            ? OptionalDouble.of(options.tolerance().orElse(settings.epsilon))
            : options.tolerance();
    criteria = new StopCriteria(settings.epsilon, tolerance, options.stopRule().isPresent());
    driver = new Driver(options, criteria.rule(new ResidualAndGapRule()), Long.MAX_VALUE);
    formulation = new Formulation(settings.type, settings.shape, data.labels(), settings.weights);
    resources = new TrainingResources(settings, formulation, options);
    rows = formulation.classes().rows();
    if (formulation.classes().largestPair() >= LARGE && options.backend() != Backend.REFERENCE) {
      Router.prepare(WorkKind.SVM_TRAINING);
    }
    if (hasLandmarks() && !settings.kernel.isPositiveSemidefinite()) {
      throw new IllegalArgumentException(
          "Landmarks need a linear or RBF kernel, or a polynomial whose coef0 is not negative.");
    }
    if (hasLandmarks() && settings.landmarks < formulation.classes().count()) {
      throw new IllegalArgumentException(
          "Each of the "
              + formulation.classes().count()
              + " classes needs a landmark, so "
              + settings.landmarks
              + " are too few.");
    }
  }

  private boolean hasLandmarks() {
    return settings.landmarks > 0;
  }

  Result<SvmModel> train() {
    KernelSource source = source(settings.kernel, settings.cost);
    return driver.solve(
        resources.workload(
            source, settings.probabilities ? 1 + PlattCalibration.FOLDS * FOLD_SHARE : 1),
        workspace -> train(source, workspace));
  }

  private Result<SvmModel> train(KernelSource source, Workspace workspace) {
    PairSchedule schedule = schedule(1, settings.probabilities ? 1 + PlattCalibration.FOLDS : 1);
    boolean calibrated = settings.probabilities && settings.type.isClassifier();
    Sigmoid[] sigmoids = new Sigmoid[calibrated ? formulation.functions() : 0];
    Arrays.fill(sigmoids, PlattCalibration.UNCALIBRATED);
    double[] laplaceScale = new double[1];
    ModelAssembly assembly;
    long bytes = resources.cacheBytes(source, workspace, driver::warn);
    try (FitMethod method =
        method(source, () -> source.place(rows, workspace), bytes, false, workspace)) {
      assembly = new ModelAssembly(formulation, method.candidates());
      schedule.forEach(
          method,
          settings.cost,
          (fitter, pair) -> {
            boolean[] all = fitter.allSlots(pair);
            try (DecisionFit fit = fitter.pose(pair, all, settings.cost, FitRole.MODEL)) {
              fit.solve();
              assembly.add(pair, fit);
            }
            if (calibrated) {
              sigmoids[formulation.index(pair)] =
                  new PlattCalibration(fitter, settings.seed).sigmoid(pair, all, settings.cost);
            } else if (settings.probabilities) {
              laplaceScale[0] =
                  new PlattCalibration(fitter, settings.seed)
                      .laplaceScale(pair, all, settings.cost);
            }
          });
      notePrecision(method);
    }
    FitSummary summary = schedule.summary();
    summary.countSkipped(formulation, driver);
    SvmModel model = model(assembly.finish(), source);
    if (settings.probabilities && summary.isPastDeadline()) {
      driver.warn("The solve was stopped before its probabilities were calibrated.");
    }
    if (calibrated) {
      model = model.withSigmoids(List.of(sigmoids));
    } else if (settings.probabilities && !summary.isPastDeadline()) {
      model = model.withLaplaceScale(laplaceScale[0]);
    }
    return result(model, summary, source, workspace);
  }

  private SvmModel model(ModelAssembly.Assembled assembled, KernelSource source) {
    int[] supportRows = new int[assembled.points().length];
    Arrays.setAll(supportRows, v -> rows[assembled.points()[v]]);
    int[] labels = settings.type.isClassifier() ? formulation.classes().labels() : new int[0];
    return SvmModel.of(
        settings.type,
        settings.kernel,
        labels,
        source.supportVectors(supportRows),
        assembled.functions(),
        supportRows);
  }

  /**
   * Cross-validates each {@code γ} with each cost, both in ascending order. A solve that is stopped
   * leaves out the values of {@code γ} that it has not finished, other than the first.
   */
  Result<List<List<Validation>>> validate(
      int foldCount, double[] costs, double[] gammas, boolean byProbability) {
    Folds folds = Folds.stratified(formulation.classes(), foldCount, settings.seed);
    double largestCost = costs[costs.length - 1];
    KernelSource widest = source(settings.kernel.withGamma(gammas[gammas.length - 1]), largestCost);
    return driver.solve(
        resources.workload(
            widest, Math.max(1, FOLD_SHARE * foldCount * gammas.length * Math.sqrt(costs.length))),
        workspace -> {
          int candidates = hasLandmarks() ? settings.landmarks : rows.length;
          int atOnce =
              CrossValidation.costsAtOnce(costs.length, formulation.classes().count(), candidates);
          long rounds =
              (long) folds.count() * gammas.length * ((costs.length + atOnce - 1) / atOnce);
          PairSchedule schedule =
              schedule(rounds, atOnce + (byProbability ? PlattCalibration.FOLDS : 0));
          FitSummary summary = schedule.summary();
          OptionalLong seed = byProbability ? OptionalLong.of(settings.seed) : OptionalLong.empty();
          CrossValidation validation =
              new CrossValidation(schedule, formulation, driver, folds, costs, seed);
          long bytes = resources.cacheBytes(widest, workspace, driver::warn);
          Optional<DotProducts> dots =
              gammas.length > 1 ? dotProducts(widest, bytes * 3 / 4, workspace) : Optional.empty();
          List<List<Validation>> grid = new ArrayList<>();
          int tried = 0;
          for (int g = 0; g < gammas.length && !summary.isStopped(); g++) {
            tried++;
            SvmKernel kernel = settings.kernel.withGamma(gammas[g]);
            boolean own = g < gammas.length - 1 && (dots.isEmpty() || criteria.needsBound());
            KernelSource source = own ? source(kernel, largestCost) : widest;
            try (Workspace scope = workspace.scope()) {
              KernelValues values =
                  dots.isPresent() ? dots.get().apply(kernel) : source.place(rows, scope);
              try (FitMethod method =
                  method(source, () -> values, dots.isPresent() ? bytes / 2 : bytes, true, scope)) {
                double[][] predictions = validation.predict(method, values, scope);
                notePrecision(method);
                if (g == 0 || !summary.isStopped()) {
                  grid.add(validations(predictions));
                }
              }
            }
          }
          if (summary.isStopped()) {
            driver.warn(
                tried > 1
                    ? "Only "
                        + grid.size()
                        + " of the "
                        + gammas.length
                        + " values of gamma were tried, so a better one may be among the rest."
                    : folds.unfinished(validation.finishedFolds()));
          }
          return result(grid, summary, widest, workspace);
        });
  }

  /** Landmarks and small pairs compute their own kernel values, and so gain nothing from these. */
  private Optional<DotProducts> dotProducts(KernelSource source, long bytes, Workspace workspace) {
    if (!(source instanceof ComputedKernel computed)
        || hasLandmarks()
        || formulation.blocks().stream().anyMatch(PairBlock::isSmall)) {
      return Optional.empty();
    }
    return driver
        .deadline()
        .attempt(() -> computed.dotProducts(rows, bytes, options.threads(), workspace))
        .orElse(Optional.empty());
  }

  private List<Validation> validations(double[][] predictions) {
    double[] labels = data.labels();
    List<Validation> validations = new ArrayList<>();
    for (double[] ofCost : predictions) {
      validations.add(Validation.of(labels, ofCost));
    }
    return validations;
  }

  private KernelSource source(SvmKernel kernel, double cost) {
    // The coefficients of landmarks are not bounded by C, so their folds predict in f64.
    Options own = hasLandmarks() ? options.precision(Precision.F64) : options;
    return KernelSource.of(
        data.samples(), kernel, formulation.largestCost(cost), own, driver.deadline());
  }

  private PairSchedule schedule(long rounds, long problemsPerPair) {
    return new PairSchedule(formulation, criteria, driver, rounds, problemsPerPair);
  }

  private FitMethod method(
      KernelSource source,
      Supplier<KernelValues> placed,
      long bytes,
      boolean repeated,
      Workspace workspace) {
    Classes classes = formulation.classes();
    int lanes = resources.lanes(source, bytes, workspace);
    if (hasLandmarks()) {
      FeatureSpace space = ((ComputedKernel) source).space();
      Workspace host = workspace.onHost(options.threads());
      Optional<Landmarks> landmarks =
          driver
              .deadline()
              .attempt(
                  () ->
                      new Landmarks(
                          data.samples(),
                          classes,
                          space,
                          settings.landmarks,
                          ((ComputedKernel) source).largestCost(),
                          settings.seed,
                          host));
      return new LandmarkMethod(landmarks, bytes, lanes, options, workspace);
    }
    KernelValues values = placed.get();
    return new DualMethod(
        formulation,
        new DualMethod.Kernel(values, own -> source.exact(rows, values, own), source.isConvex()),
        new CachePlan(values, classes, bytes, lanes, repeated, workspace),
        settings.shrinking,
        options,
        workspace);
  }

  private void notePrecision(FitMethod method) {
    if (method.usedDoubles()) {
      precision = Precision.F64;
    }
  }

  private <T> Result<T> result(
      T solution, FitSummary summary, KernelSource source, Workspace workspace) {
    if (formulation.functions() == 0) {
      driver.warn("All points are of one class, so the model always predicts it.");
    }
    if (settings.kernel.type() == SvmKernel.Type.PRECOMPUTED
        && !source.isConvex()
        && !summary.isPastDeadline()) {
      driver.warn("The precomputed kernel is not positive semidefinite, so there is no bound.");
    }
    if (source.isHostCode()) {
      driver.ranOnHost();
    }
    Outcome outcome = summary.finish(!criteria.needsBound(), settings.type, driver);
    String name = hasLandmarks() ? LandmarkMethod.NAME : Decomposition.NAME;
    return driver.result(solution, outcome, name, workspace, precision);
  }
}
