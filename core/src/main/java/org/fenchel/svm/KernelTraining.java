package org.fenchel.svm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.fenchel.data.internal.Folds;
import org.fenchel.kernel.Device;
import org.fenchel.kernel.internal.Heap;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.StopRule;
import org.fenchel.solver.internal.Driver;
import org.fenchel.solver.internal.ResidualAndGapRule;
import org.fenchel.svm.internal.dual.ClassPair;
import org.fenchel.svm.internal.dual.Decomposition;
import org.fenchel.svm.internal.dual.ExactKernel;
import org.fenchel.svm.internal.dual.ExactScores;
import org.fenchel.svm.internal.dual.KernelMatrix;
import org.fenchel.svm.internal.dual.KernelValues;

/** One call on an {@link Svm}: a model, or the predictions of cross-validation over a grid. */
final class KernelTraining {
  /** Without an iteration limit, a function still unsolved after this many steps has stalled. */
  private static final long MAX_PAIR_STEPS = 30_000_000;

  private final Dataset data;
  private final SvmSettings settings;
  private final Options options;
  private final Driver driver;
  private final Formulation formulation;
  private final int[] rows;
  private final ResidualAndGapRule wideGap = new ResidualAndGapRule();

  KernelTraining(Dataset data, SvmSettings settings, Options options) {
    this.data = data;
    this.settings = settings;
    this.options = options;
    driver = new Driver(options, stopRule(), Long.MAX_VALUE);
    formulation = new Formulation(settings.type, settings.shape, data.labels(), settings.weights);
    rows = formulation.classes().rows();
  }

  /** A tolerance is for the gap, and where there is none, for the violation. */
  private StopRule stopRule() {
    if (options.tolerance().isEmpty()) {
      return wideGap.rule(settings.epsilon);
    }
    StopRule violation = StopRule.residual(options.tolerance().getAsDouble());
    StopRule gap = StopRule.gap(options.tolerance().getAsDouble());
    return history ->
        (history.get(history.size() - 1).gap().isPresent() ? gap : violation).check(history);
  }

  Result<SvmModel> train() {
    KernelSource source = source(settings.kernel, settings.cost);
    return driver.solve(source.workload(cacheBytes()), workspace -> train(source, workspace));
  }

  private Result<SvmModel> train(KernelSource source, Workspace workspace) {
    DecisionFitter fitter = fitter(settings.probabilities ? 1 + PlattCalibration.FOLDS : 1);
    ModelAssembly assembly = new ModelAssembly(formulation);
    List<Sigmoid> sigmoids = new ArrayList<>();
    double laplaceScale = 0;
    int begun = 0;
    KernelValues values = source.place(rows, workspace);
    try (ExactKernel exact = source.exact(rows, values, workspace)) {
      DecisionFitter.Engine engine =
          engine(source, values, exact, affordable(source, workspace), workspace);
      PlattCalibration calibration = calibration(fitter, engine);
      for (ClassPair pair : formulation.functions()) {
        if (fitter.isPastDeadline()) {
          break;
        }
        begun++;
        boolean[] all = new boolean[pair.size()];
        Arrays.fill(all, true);
        try (DecisionFitter.Fit fit = fitter.pose(engine, pair, all, settings.cost)) {
          fit.solve();
          assembly.add(pair, fit);
        }
        if (settings.probabilities && settings.type.isClassifier()) {
          calibration.sigmoid(pair, all, settings.cost).ifPresent(sigmoids::add);
        } else if (settings.probabilities) {
          laplaceScale = calibration.laplaceScale(pair, all, settings.cost);
        }
      }
    }
    skipFrom(begun, fitter);
    SvmModel model = assembly.finish(settings.kernel, source);
    if (settings.probabilities && fitter.isPastDeadline()) {
      driver.warn("The solve was stopped before its probabilities were calibrated.");
      sigmoids.addAll(
          Collections.nCopies(
              formulation.functions().size() - sigmoids.size(), PlattCalibration.UNCALIBRATED));
    }
    if (settings.probabilities && settings.type.isClassifier()) {
      model = model.withSigmoids(sigmoids);
    } else if (settings.probabilities && !fitter.isPastDeadline()) {
      model = model.withLaplaceScale(laplaceScale);
    }
    return result(model, fitter, source, workspace);
  }

  /** Leaves the functions that there was no time to begin at zero. */
  private void skipFrom(int begun, DecisionFitter fitter) {
    List<ClassPair> pairs = formulation.functions();
    if (begun < pairs.size()) {
      double objective = 0;
      for (ClassPair pair : pairs.subList(begun, pairs.size())) {
        objective += formulation.objectiveAtZero(pair, settings.cost);
      }
      fitter.skip(objective);
      driver.warn(
          "Only "
              + begun
              + " of the "
              + pairs.size()
              + " pairs of classes were begun. Each of the others votes for its second class.");
    }
  }

  /**
   * Cross-validates each {@code γ} with each cost, both in ascending order. A solve that is stopped
   * leaves out the values of {@code γ} that it has not finished, other than the first.
   */
  Result<List<List<Validation>>> validate(
      int foldCount, double[] costs, double[] gammas, boolean byProbability) {
    Folds folds = Folds.stratified(formulation.classes(), foldCount, settings.seed);
    KernelSource widest =
        source(settings.kernel.withGamma(gammas[gammas.length - 1]), costs[costs.length - 1]);
    long problems = (long) folds.count() * costs.length * gammas.length;
    long runs = problems * (byProbability ? 1 + PlattCalibration.FOLDS : 1);
    return driver.solve(
        widest.workload(cacheBytes()),
        workspace -> {
          DecisionFitter fitter = fitter(runs);
          CrossValidation validation = new CrossValidation(fitter, folds, costs);
          long bytes = affordable(widest, workspace);
          Optional<DotProducts> dots =
              widest instanceof ComputedKernel computed && gammas.length > 1
                  ? driver
                      .deadline()
                      .attempt(
                          () ->
                              computed.dotProducts(
                                  rows, bytes * 3 / 4, options.threads(), workspace))
                      .orElse(Optional.empty())
                  : Optional.empty();
          List<List<Validation>> grid = new ArrayList<>();
          int tried = 0;
          for (int g = 0; g < gammas.length && !fitter.isStopped(); g++) {
            tried++;
            SvmKernel kernel = settings.kernel.withGamma(gammas[g]);
            boolean own = g < gammas.length - 1 && (dots.isEmpty() || needsBound());
            KernelSource source = own ? source(kernel, costs[costs.length - 1]) : widest;
            try (Workspace scope = workspace.scope()) {
              KernelValues values =
                  dots.isPresent() ? dots.get().apply(kernel) : source.place(rows, scope);
              try (ExactKernel exact = source.exact(rows, values, scope)) {
                DecisionFitter.Engine engine =
                    engine(source, values, exact, dots.isPresent() ? bytes / 2 : bytes, scope);
                double[][] predictions =
                    validation.predict(
                        forFolds(engine), byProbability ? calibration(fitter, engine) : null);
                if (g == 0 || !fitter.isStopped()) {
                  grid.add(validations(predictions));
                }
              }
            }
          }
          if (fitter.isStopped()) {
            driver.warn(
                tried > 1
                    ? "Only "
                        + grid.size()
                        + " of the "
                        + gammas.length
                        + " values of gamma were tried, so a better one may be among the rest."
                    : folds.unfinished(validation.finishedFolds()));
          }
          return result(grid, fitter, widest, workspace);
        });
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
    return KernelSource.of(
        data.samples(), kernel, formulation.largestCost(cost), options, driver.deadline());
  }

  private DecisionFitter fitter(long runsPerFunction) {
    return new DecisionFitter(
        formulation, driver, runsPerFunction * formulation.functions().size());
  }

  private DecisionFitter.Engine engine(
      KernelSource source,
      KernelValues values,
      ExactKernel exact,
      long bytes,
      Workspace workspace) {
    long maxPairSteps =
        options.maxIterations().isPresent()
            ? Long.MAX_VALUE
            : Math.max(MAX_PAIR_STEPS, 1000L * rows.length);
    return new DecisionFitter.Engine(
        new KernelMatrix(values, formulation.classes(), bytes, options.threads(), workspace),
        new Decomposition.Settings(
            new ExactScores(exact, workspace),
            true,
            source.isConvex(),
            settings.shrinking,
            maxPairSteps,
            options.tolerance().isPresent() && options.stopRule().isEmpty(),
            wideGap),
        workspace);
  }

  private PlattCalibration calibration(DecisionFitter fitter, DecisionFitter.Engine engine) {
    return new PlattCalibration(fitter, forFolds(engine), settings.seed);
  }

  /** Folds are certified only where the stop rule may need their gap. */
  private DecisionFitter.Engine forFolds(DecisionFitter.Engine engine) {
    return needsBound() ? engine : engine.withoutCertificates();
  }

  private boolean needsBound() {
    return options.tolerance().isPresent() || options.stopRule().isPresent();
  }

  private long cacheBytes() {
    return (long) (settings.cacheMegabytes * (1 << 20));
  }

  /** The cache only saves time, so it gives way where the heap could not hold it and the points. */
  private long affordable(KernelSource source, Workspace workspace) {
    boolean onHeap = workspace.kernels().memory().device() == Device.HOST;
    long limit = onHeap ? Heap.size() / 20 * 11 : Long.MAX_VALUE;
    if (cacheBytes() > limit && Math.pow(rows.length, 2) * source.precision().bytes() > limit) {
      driver.warn("The kernel cache is limited to " + (limit >> 20) + " MB, to fit the Java heap.");
    }
    return Math.min(cacheBytes(), limit);
  }

  private <T> Result<T> result(
      T solution, DecisionFitter fitter, KernelSource source, Workspace workspace) {
    if (formulation.functions().isEmpty()) {
      driver.warn("All points are of one class, so the model always predicts it.");
    }
    if (settings.kernel.type() == SvmKernel.Type.PRECOMPUTED
        && !source.isConvex()
        && !fitter.isPastDeadline()) {
      driver.warn("The precomputed kernel is not positive semidefinite, so there is no bound.");
    }
    if (source.isHostCode()) {
      driver.ranOnHost();
    }
    return driver.result(
        solution, fitter.finish(!needsBound()), Decomposition.NAME, workspace, source.precision());
  }
}
