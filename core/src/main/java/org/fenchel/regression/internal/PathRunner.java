package org.fenchel.regression.internal;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.fenchel.data.internal.Coefficients;
import org.fenchel.data.internal.Folds;
import org.fenchel.glm.internal.CentredLoss;
import org.fenchel.glm.internal.PathSolver;
import org.fenchel.glm.internal.bound.Separation;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.regression.Loss;
import org.fenchel.regression.RegressionModel;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;
import org.fenchel.solver.StopRule;
import org.fenchel.solver.internal.Driver;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.Outcome;
import org.jspecify.annotations.Nullable;

/**
 * One solve: the fits of all rows along a grid of α, and then those of each fold. They share one
 * driver, and so its clock, limits and history. Each fit is one of its parts.
 */
public final class PathRunner {
  private static final double TOLERANCE = 1e-6;
  private static final double SINGLE_TOLERANCE = 1e-4;

  private static final String WITHIN_DELTA =
      "No residual is above Huber's delta, so this is least squares. To resist outliers, lower delta to about the size of a usual error.";

  private final RegressionTask task;
  private final IntFunction<String> names;
  private final Driver driver;
  private final double tolerance;
  private final Precision precision;

  /** A fit of all rows. */
  public record Point(double alpha, RegressionModel model, Outcome outcome, String method) {}

  /**
   * What was reached.
   *
   * @param errors the held-out error of each finished fold at each α
   */
  public record Findings(List<Point> points, List<double[]> errors) {
    public double meanError(int point) {
      double sum = 0;
      for (double[] fold : errors) {
        sum += fold[point];
      }
      return sum / errors.size();
    }

    /** Returns the point with the least error, or without folds the last. */
    public int best() {
      int best = errors.isEmpty() ? points.size() - 1 : 0;
      for (int k = best + 1; k < points.size(); k++) {
        best = meanError(k) < meanError(best) ? k : best;
      }
      return best;
    }
  }

  /** Takes what warnings call each column, and the {@link System#nanoTime} of the solve's start. */
  public PathRunner(RegressionTask task, IntFunction<String> names, Options options, long start) {
    this.task = task;
    this.names = names;
    precision = options.precision().orElse(Precision.F64);
    tolerance =
        options
            .tolerance()
            .orElse(
                precision == Precision.F32 && task.method() != null ? SINGLE_TOLERANCE : TOLERANCE);
    driver =
        new Driver(options, StopRule.gap(tolerance).or(StopRule.residual(tolerance)), 0, start);
  }

  /** Fits the grid, and then validates it on any folds. */
  public Result<Findings> run(AlphaGrid grid, @Nullable Folds folds) {
    return driver.solve(
        task.workload(grid.count() * (folds == null ? 1 : 1 + folds.count())),
        workspace -> new Attempt(workspace).run(grid, folds));
  }

  /** The state of the solve in one workspace. */
  private final class Attempt {
    private final Workspace workspace;
    private final List<Point> points = new ArrayList<>();
    private final List<double[]> errors = new ArrayList<>();
    private final Set<String> warnings = new LinkedHashSet<>();
    private double[] alphas = {};
    private @Nullable Outcome worst;
    private Precision used = precision;
    private boolean separated;
    private boolean foldByFloor;
    private int part;
    private int parts;

    Attempt(Workspace workspace) {
      this.workspace = workspace;
    }

    Result<Findings> run(AlphaGrid grid, @Nullable Folds folds) {
      int foldCount = folds == null ? 0 : folds.count();
      prepare(() -> new RegressionTraining(task, workspace))
          .ifPresent(training -> fitAll(training, grid, foldCount));
      if (points.isEmpty()) {
        return stoppedInSetup(grid);
      }
      for (int f = 0; folds != null && f < foldCount && beginsAnother(); f++) {
        validate(folds, f);
      }
      if (points.size() < alphas.length || errors.size() < foldCount) {
        warnings.add(
            "The solve ended after "
                + points.size()
                + " of "
                + alphas.length
                + " values of alpha"
                + (folds == null ? "." : " and " + errors.size() + " of " + foldCount + " folds."));
      }
      if (used != precision) {
        warnings.add("The method " + points.get(0).method() + " works in f64 only.");
      }
      Findings findings = new Findings(List.copyOf(points), List.copyOf(errors));
      Point chosen = points.get(findings.best());
      Outcome ending =
          Objects.requireNonNull(worst).status() == Status.CONVERGED ? chosen.outcome() : worst;
      Outcome outcome =
          new Outcome(ending.status(), ending.reasons(), chosen.outcome().measurement());
      if (outcome.floorWarning().isEmpty()
          && (foldByFloor
              || points.stream().anyMatch(point -> point.outcome().floorWarning().isPresent()))) {
        warnings.add(
            "The objective of some fit is so small beside the data that rounding ended it short of the relative tolerance.");
      }
      warnings.forEach(driver::warn);
      return driver.result(findings, outcome, chosen.method(), workspace, used);
    }

    /** Does work outside the driver's loop. If the deadline comes first, that ends the solve. */
    private <T> Optional<T> prepare(Supplier<T> work) {
      Optional<T> prepared = driver.deadline().attempt(work);
      if (prepared.isEmpty()) {
        note(driver.stopped(Measurement.of(Double.NaN)));
      }
      return prepared;
    }

    /** Returns the constant model, for a solve that was stopped before its first fit began. */
    private Result<Findings> stoppedInSetup(AlphaGrid grid) {
      CentredLoss loss = Site.onHost(Precision.F64, task::dataTerm);
      double alpha = alphas.length > 0 ? alphas[alphas.length - 1] : grid.lastGiven();
      RegressionModel model =
          RegressionModel.of(
              new double[task.x().features()],
              loss.offset + loss.start,
              task.loss(),
              task.penalty(),
              alpha);
      Outcome outcome = driver.stopped(Measurement.of(loss.ofConstant / task.y().length, 0));
      driver.warn(
          "The solve was stopped while it prepared the data, so the model is only a constant"
              + (alpha == 0 && grid.given().length == 0 ? ", and no alpha was chosen." : "."));
      Point point = new Point(alpha, model, outcome, "none");
      return driver.result(
          new Findings(List.of(point), List.of()), outcome, point.method(), workspace, precision);
    }

    private void fitAll(RegressionTraining training, AlphaGrid grid, int folds) {
      try (training) {
        alphas = prepare(() -> grid.values(task, training)).orElse(alphas);
        parts = alphas.length * (1 + folds);
        for (int k = 0; k < alphas.length && beginsAnother(); k++) {
          double alpha = alphas[k];
          prepare(() -> training.fitter(alpha, tolerance, precision))
              .ifPresent(fitter -> addPoint(fitter, alpha));
        }
      }
    }

    private void addPoint(PathSolver fitter, double alpha) {
      Outcome outcome = drive(fitter);
      Coefficients fit = fitter.fit();
      if (outcome.status() == Status.DIVERGED) {
        fit = new Coefficients(new double[fit.w().length], 0);
      }
      RegressionModel model =
          RegressionModel.of(fit.w(), fit.b(), task.loss(), task.penalty(), alpha);
      points.add(new Point(alpha, model, outcome, fitter.name()));
      used = fitter.precision();
      if (!fitter.uses(workspace.backend())) {
        driver.ranOnHost();
      }
      warnings.addAll(warningsOf(fitter, outcome, points.size() == 1));
      if (task.loss().type() == Loss.Type.HUBER
          && outcome.status() == Status.CONVERGED
          && !warnings.contains(WITHIN_DELTA)
          && isWithinDelta(fit)) {
        warnings.add(WITHIN_DELTA);
      }
    }

    /** Separation does not depend on α, so it is sought only at the first fit of some rows. */
    private List<String> warningsOf(PathSolver fitter, Outcome outcome, boolean first) {
      List<String> found = new ArrayList<>(fitter.warnings());
      if (outcome.status() == Status.STALLED && fitter.isAtRounding()) {
        found.add(
            "Rounding ended a fit short of the tolerance. Unless that was very small, it helps to centre and standardise the features, or to drop one that nearly follows from the others.");
      }
      if (first && !separated && outcome.status() != Status.DIVERGED) {
        Optional<Optional<Separation>> search = driver.deadline().attempt(fitter::separation);
        if (search.isEmpty()) {
          found.add(
              "The solve was stopped before it knew whether the classes can be separated, in which case no finite coefficients are best.");
        }
        Optional<Separation> separation = search.orElse(Optional.empty());
        separation.ifPresent(direction -> found.add(direction.warning(names)));
        separated = separation.isPresent();
      }
      return found;
    }

    private boolean isWithinDelta(Coefficients fit) {
      double[] z = task.x().times(fit.w(), fit.b());
      double delta = task.loss().delta().orElseThrow();
      for (int i = 0; i < z.length; i++) {
        if (Math.abs(z[i] - task.y()[i]) > delta) {
          return false;
        }
      }
      return true;
    }

    private void validate(Folds folds, int fold) {
      RegressionTraining training =
          prepare(() -> new RegressionTraining(task.select(folds.training(fold)), workspace))
              .orElse(null);
      if (training == null) {
        return;
      }
      RegressionTask heldOut = task.select(folds.heldOut(fold));
      double[] error = new double[alphas.length];
      try (training) {
        for (int k = 0; k < alphas.length; k++) {
          double alpha = alphas[k];
          PathSolver fitter =
              beginsAnother()
                  ? prepare(() -> training.fitter(alpha, tolerance, precision)).orElse(null)
                  : null;
          if (fitter == null) {
            return;
          }
          Outcome outcome = drive(fitter);
          if (!shouldContinue()) {
            return;
          }
          noteOfFold(warningsOf(fitter, outcome, k == 0));
          foldByFloor |= outcome.floorWarning().isPresent();
          error[k] = heldOut.error(fitter.fit());
        }
      }
      errors.add(error);
    }

    /** Passes on what the fit of all rows has not said already. */
    private void noteOfFold(List<String> found) {
      for (String warning : found) {
        if (!warnings.contains(warning)) {
          warnings.add("In a fold: " + warning);
        }
      }
    }

    private Outcome drive(PathSolver fitter) {
      Outcome outcome = driver.run(fitter, part++, parts);
      if (outcome.status() != Status.DIVERGED && Double.isNaN(outcome.measurement().objective())) {
        // The deadline came in the search for a bound.
        outcome = driver.stopped(Measurement.of(fitter.objective()));
      }
      note(outcome);
      return outcome;
    }

    private void note(Outcome outcome) {
      worst = worst == null ? outcome : worst.plus(outcome);
    }

    /**
     * Says whether to begin another fit. One that stalls is as good as it gets, and no reason to
     * give up the others.
     */
    private boolean beginsAnother() {
      // The driver lets a fit end that is right from its start, as all on a fine path may be.
      if (worst != null && shouldContinue() && driver.deadline().isDue()) {
        note(driver.stopped(Measurement.of(Double.NaN)));
      }
      return shouldContinue();
    }

    private boolean shouldContinue() {
      return worst == null
          || worst.status() == Status.CONVERGED
          || worst.status() == Status.STALLED;
    }
  }
}
