package org.fenchel.portfolio.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.routing.Workload;
import org.fenchel.portfolio.PortfolioMethod;
import org.fenchel.program.internal.ProblemData;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;
import org.fenchel.solver.StopReason;
import org.fenchel.solver.StopRule;
import org.fenchel.solver.internal.Driver;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.Outcome;
import org.fenchel.solver.internal.OutcomeSum;
import org.jspecify.annotations.Nullable;

/** The whole solve of one portfolio, or of the portfolios along a frontier, under one driver. */
public final class PortfolioSolve {
  private static final double TOLERANCE = 1e-8;

  /** A forecast needs a number of products with the covariance for each portfolio. */
  private static final double TYPICAL_PRODUCTS = 200;

  /** About the operations for each asset in projecting one point and bounding its variance. */
  private static final int SEARCH_PER_ASSET = 2000;

  private final double[] covariance;
  private final PortfolioSettings limits;
  private final PortfolioMethod method;
  private final Options options;
  private final Driver driver;
  private @Nullable ClosedForm formula;
  private String ran;
  private Precision precision = Precision.F64;
  private boolean unique = true;

  /** Takes the covariance row by row, and the {@link System#nanoTime} at which the solve began. */
  public PortfolioSolve(
      double[] covariance,
      PortfolioSettings limits,
      PortfolioMethod method,
      Options options,
      long start) {
    this.covariance = covariance;
    this.limits = limits;
    this.method = method;
    this.options = options;
    this.driver =
        new Driver(options, StopRule.gap(options.tolerance().orElse(TOLERANCE)), 0, start);
    this.ran = limits.strategy() == PortfolioSettings.Strategy.UNIFORM ? "uniform" : "range check";
  }

  /** Finds one portfolio, or so many from that of least variance to that of highest return. */
  public Result<List<CertifiedWeights>> solve(int points, List<String> warnings) {
    double n = limits.mean().length;
    double products = 2 * n * n * TYPICAL_PRODUCTS * points;
    // Each projection is made on the host, so a GPU would spend its time on transfers.
    Workload work = new Workload(Precision.F64, 0, 0, 0, products).onHost();
    return driver.solve(work, workspace -> solve(points, warnings, workspace));
  }

  private Result<List<CertifiedWeights>> solve(
      int points, List<String> warnings, Workspace workspace) {
    warnings.forEach(driver::warn);
    int n = limits.mean().length;
    Covariance risk =
        new Covariance(covariance, n, options.tolerance().orElse(TOLERANCE), workspace);
    double[] uniform = ProblemData.filled(n, 1.0 / n);
    if (limits.obstacle().isPresent() || limits.strategy() == PortfolioSettings.Strategy.UNIFORM) {
      CertifiedWeights only = unoptimised(risk, uniform);
      return driver.result(List.of(only), only.outcome(), ran, workspace, precision);
    }
    List<CertifiedWeights> found = new ArrayList<>(List.of(find(risk, limits, uniform, 0, points)));
    boolean whole =
        driver.deadline().attemptWithGrace(() -> trace(risk, uniform, points, found)).isPresent();
    OutcomeSum sum = new OutcomeSum();
    found.forEach(point -> sum.add(point.outcome()));
    Outcome all = sum.get();
    if (!whole) {
      all = driver.stopped(all.measurement());
      driver.warn(
          "The frontier was stopped after " + found.size() + " of its " + points + " points.");
    }
    if (formula != null && !unique) {
      driver.warn(
          "Many portfolios share the least variance."
              + (formula.isNearestToUniform() ? " This is the one nearest to equal weights." : ""));
    }
    // The other methods spend their time in factorisations, which a GPU leaves to the host.
    if (workspace.backend() == Backend.CUDA
        && !ran.equals(PortfolioMethod.PROJECTED_GRADIENT.toString())) {
      driver.ranOnHost();
    }
    return driver.result(found, all, ran, workspace, precision);
  }

  /** Adds the frontier's other points to its first. */
  private List<CertifiedWeights> trace(
      Covariance risk, double[] uniform, int points, List<CertifiedWeights> found) {
    double least = WeightConstraints.dot(limits.mean(), found.get(0).weights());
    double most = frontierEnd(least);
    for (int point = 1; point < points; point++) {
      Deadline.poll((long) risk.size * (risk.size + SEARCH_PER_ASSET));
      double target = least + (most - least) * point / (points - 1);
      boolean warm = method == PortfolioMethod.AUTO || method == PortfolioMethod.PROJECTED_GRADIENT;
      double[] start = warm ? found.get(point - 1).weights() : uniform;
      found.add(find(risk, limits.withTarget(target), start, point, points));
    }
    return found;
  }

  /** The uniform portfolio, or the one that comes nearest to limits which cannot be met. */
  private CertifiedWeights unoptimised(Covariance risk, double[] uniform) {
    Optional<StopReason> obstacle = limits.obstacle();
    double[] w = limits.isOpen() || limits.spread() == 0 ? uniform : limits.budget().top;
    Measurement variance = Measurement.of(risk.variance(w, new double[w.length]));
    Status status = obstacle.isPresent() ? Status.INFEASIBLE : Status.CONVERGED;
    return new CertifiedWeights(w, new Outcome(status, obstacle.stream().toList(), variance));
  }

  /** With short sales the frontier runs far or for ever, so it is cut off near the best asset. */
  private double frontierEnd(double start) {
    double end = limits.extreme(1);
    if (limits.strategy() == PortfolioSettings.Strategy.MIN_VARIANCE) {
      double best = Double.NEGATIVE_INFINITY;
      for (double mean : limits.mean()) {
        best = Math.max(best, mean);
      }
      end = Math.min(end, best > start ? best : start + limits.spread());
    }
    return Math.max(start, end);
  }

  private CertifiedWeights find(
      Covariance risk, PortfolioSettings wanted, double[] start, int part, int parts) {
    WeightConstraints budget = wanted.budget();
    if (wanted.strategy() == PortfolioSettings.Strategy.MIN_VARIANCE
        && method == PortfolioMethod.AUTO) {
      WeightConstraints open = wanted.withCap(Double.POSITIVE_INFINITY).budget();
      ClosedForm solved =
          driver
              .deadline()
              .attempt(() -> (formula == null ? new ClosedForm(risk, open) : formula).solve(open))
              .orElse(null);
      if (solved == null) {
        ran = ClosedForm.NAME;
        return stoppedInSetup(risk, budget, start);
      }
      formula = solved;
      boolean within = true;
      for (double weight : formula.weights()) {
        within &= weight <= wanted.cap();
      }
      if (within) {
        unique &= formula.isUnique();
        Outcome outcome = driver.run(formula, part, parts);
        noteMethod(ClosedForm.NAME, Precision.F64, part);
        return new CertifiedWeights(formula.weights().clone(), outcome);
      }
    }
    try (Workspace scope = risk.site.workspace().scope()) {
      MinimumVariance search =
          new MinimumVariance(risk, budget, method, start, options, driver.deadline(), scope);
      Outcome outcome = driver.run(search, part, parts);
      noteMethod(search.name(), search.precision(), part);
      return new CertifiedWeights(search.weights(), outcome);
    }
  }

  /** Returns allowed weights where the deadline came before the formula's factor. */
  private CertifiedWeights stoppedInSetup(
      Covariance risk, WeightConstraints budget, double[] start) {
    double[] w = new double[risk.size];
    budget.project(start, w);
    double variance = risk.variance(w, new double[w.length]);
    return new CertifiedWeights(w, driver.stopped(risk.measurement(w, variance, 0, 0)));
  }

  private void noteMethod(String name, Precision used, int part) {
    if (part == 0 || !ran.contains(name)) {
      ran = part == 0 ? name : ran + "+" + name;
    }
    precision = used;
  }
}
