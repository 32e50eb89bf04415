package org.fenchel.regression.internal;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.regression.Loss;
import org.fenchel.regression.RegressionModel;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;
import org.fenchel.solver.StopRule;
import org.fenchel.solver.internal.Driver;
import org.fenchel.solver.internal.Outcome;
import org.jspecify.annotations.Nullable;

/**
 * One solve: the fits of all rows along a grid of α, and then those of each fold. They share one
 * driver, and so its clock, limits and history. Each fit is one of its parts.
 */
public final class Campaign {
  private static final double TOLERANCE = 1e-6;
  private static final double SINGLE_TOLERANCE = 1e-4;

  private final Task task;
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

  public Campaign(Task task, Options options) {
    this.task = task;
    precision = options.precision().orElse(Precision.F64);
    tolerance =
        options
            .tolerance()
            .orElse(
                precision == Precision.F32 && task.method() != null ? SINGLE_TOLERANCE : TOLERANCE);
    driver = new Driver(options, StopRule.gap(tolerance).or(StopRule.residual(tolerance)), 0);
  }

  /** Fits the grid, and then validates it on any folds. */
  public Result<Findings> run(Grid grid, List<Fold> folds) {
    return driver.solve(
        task.workload(grid.count() * (1 + folds.size())),
        workspace -> new Attempt(workspace).run(grid, folds));
  }

  /** The state of the solve in one workspace. */
  private final class Attempt {
    private final Workspace workspace;
    private final List<Point> points = new ArrayList<>();
    private final List<double[]> errors = new ArrayList<>();
    private final Set<String> warnings = new LinkedHashSet<>();
    private @Nullable Outcome worst;
    private Precision used = precision;
    private int part;
    private int parts;

    Attempt(Workspace workspace) {
      this.workspace = workspace;
    }

    Result<Findings> run(Grid grid, List<Fold> folds) {
      double[] alphas;
      try (Training training = new Training(task, workspace)) {
        alphas = grid.values(task, training);
        parts = alphas.length * (1 + folds.size());
        for (int k = 0; k < alphas.length && goesOn(); k++) {
          fitAll(training.fitter(alphas[k], tolerance, precision), alphas[k]);
        }
      }
      for (int f = 0; f < folds.size() && goesOn(); f++) {
        validate(folds.get(f), alphas);
      }
      if (points.size() < alphas.length || errors.size() < folds.size()) {
        warnings.add(
            "The solve ended after "
                + points.size()
                + " of "
                + alphas.length
                + " values of alpha"
                + (folds.isEmpty()
                    ? "."
                    : " and " + errors.size() + " of " + folds.size() + " folds."));
      }
      if (used != precision) {
        warnings.add("The method " + points.get(0).method() + " works in f64 only.");
      }
      warnings.forEach(driver::warn);
      Findings findings = new Findings(List.copyOf(points), List.copyOf(errors));
      Point chosen = points.get(findings.best());
      Outcome ending =
          Objects.requireNonNull(worst).status() == Status.CONVERGED ? chosen.outcome() : worst;
      Outcome outcome =
          new Outcome(ending.status(), ending.reasons(), chosen.outcome().measurement());
      return driver.result(findings, outcome, chosen.method(), workspace, used);
    }

    private void fitAll(Fitter fitter, double alpha) {
      Outcome outcome = drive(fitter);
      Fit fit = fitter.fit();
      if (outcome.status() == Status.DIVERGED) {
        fit = new Fit(new double[fit.w().length], 0);
      }
      RegressionModel model =
          RegressionModel.of(fit.w(), fit.b(), task.loss(), task.penalty(), alpha);
      points.add(new Point(alpha, model, outcome, fitter.name()));
      used = fitter.precision();
      warnings.addAll(fitter.warnings());
      if (task.loss().type() == Loss.Type.HUBER && isWithinDelta(fit)) {
        warnings.add(
            "No residual is above Huber's delta, so this is least squares. To resist outliers, lower delta to about the size of a usual error.");
      }
      // Each row that is on the wrong side costs at least log 2.
      if (alpha == 0
          && task.loss().type() == Loss.Type.LOGISTIC
          && outcome.measurement().objective() * task.y().length < Math.log(2)) {
        warnings.add(
            "The classes can be separated, so larger coefficients always fit better. Add a penalty to settle their size.");
      }
    }

    private boolean isWithinDelta(Fit fit) {
      double[] z = task.x().times(fit.w(), fit.b());
      double delta = task.loss().delta().orElseThrow();
      for (int i = 0; i < z.length; i++) {
        if (Math.abs(z[i] - task.y()[i]) > delta) {
          return false;
        }
      }
      return true;
    }

    private void validate(Fold fold, double[] alphas) {
      Task heldOut = task.select(fold.heldOut());
      double[] error = new double[alphas.length];
      try (Training training = new Training(task.select(fold.training()), workspace)) {
        for (int k = 0; k < alphas.length; k++) {
          Fitter fitter = training.fitter(alphas[k], tolerance, precision);
          drive(fitter);
          if (!goesOn()) {
            return;
          }
          error[k] = Fold.error(heldOut, fitter.fit());
        }
      }
      errors.add(error);
    }

    private Outcome drive(Fitter fitter) {
      driver.limit(driver.iterations() + fitter.iterationLimit());
      Outcome outcome = driver.run(fitter, part++, parts);
      worst = worst == null ? outcome : worst.plus(outcome);
      return outcome;
    }

    /** A fit that stalls is as good as it gets, and no reason to give up the others. */
    private boolean goesOn() {
      return worst == null
          || worst.status() == Status.CONVERGED
          || worst.status() == Status.STALLED;
    }
  }
}
