package org.fenchel.regression.completion;

import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.routing.Workload;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;
import org.fenchel.solver.StopRule;
import org.fenchel.solver.internal.Driver;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.Outcome;

/**
 * Matrix completion: minimises {@code ½·Σ (Xᵢⱼ − Mᵢⱼ)² + λ‖X‖_*}, summed over the known entries of
 * {@code M}, where {@code ‖X‖_*} is the sum of the singular values.
 *
 * <pre>{@code
 * Result<CompletedMatrix> fit = Completion.of(ratings).lambda(10).solve();
 * fit.solution().predict("ann", "Heat");
 * }</pre>
 *
 * <p>Memory grows with the known entries, and with the rank times the rows and columns. A solve is
 * in {@code f64}, and stops at a duality gap of {@value #DEFAULT_GAP} unless told otherwise.
 * Immutable.
 */
public final class Completion {
  /** The duality gap to stop at. */
  public static final double DEFAULT_GAP = 1e-4;

  /** The relative norm of the gradient to stop at, under a limit on the rank. */
  public static final double DEFAULT_RESIDUAL = 1e-6;

  private static final long MAX_ITERATIONS = 5000;
  private static final long DEFAULT_SEED = 0x5eed;

  /** The fourth power of an entry, which Lanczos's method meets, stays well within range. */
  private static final double LARGEST = 1e60;

  private final Entries known;
  private final OptionalDouble lambda;
  private final OptionalInt rank;
  private final boolean center;
  private final long seed;

  private Completion(
      Entries known, OptionalDouble lambda, OptionalInt rank, boolean center, long seed) {
    this.known = known;
    this.lambda = lambda;
    this.rank = rank;
    this.center = center;
    this.seed = seed;
  }

  /** States the problem for these entries. */
  public static Completion of(Entries known) {
    double largest = 0;
    for (double value : known.matrix().values()) {
      largest = Math.max(largest, Math.abs(value));
    }
    if (largest > LARGEST || (largest > 0 && largest < 1 / LARGEST)) {
      throw new IllegalArgumentException(
          "The largest entry has size "
              + Arguments.show(largest)
              + ". Scale it to between 1e-60 and 1e60.");
    }
    return new Completion(known, OptionalDouble.empty(), OptionalInt.empty(), false, DEFAULT_SEED);
  }

  /**
   * Sets {@code λ}, which may be 0 only under a limit on the rank. Without it, the solve first
   * finds the {@code λ} that best predicts a tenth of the entries from the rest.
   */
  public Completion lambda(double weight) {
    return new Completion(
        known, OptionalDouble.of(Arguments.nonNegative("lambda", weight)), rank, center, seed);
  }

  /**
   * Limits the rank. The problem is then not convex: the result has no lower bound, and is a point
   * where the gradient in the factors vanishes.
   */
  public Completion rank(int limit) {
    if (limit < 1) {
      throw new IllegalArgumentException("The rank is at least 1, not " + limit + ".");
    }
    return new Completion(known, lambda, OptionalInt.of(limit), center, seed);
  }

  /**
   * Says whether to fit the entries less their mean, so that predictions shrink to it and not to 0.
   */
  public Completion center(boolean enabled) {
    return new Completion(known, lambda, rank, enabled, seed);
  }

  /**
   * Chooses the entries that are held out in the search for {@code λ}. The default is {@code
   * 0x5eed}.
   */
  public Completion seed(long seed) {
    return new Completion(known, lambda, rank, center, seed);
  }

  /** Solves with the default options. */
  public Result<CompletedMatrix> solve() {
    return solve(Options.defaults());
  }

  /** Solves. The time limit and the solve's time include the choice of {@code λ}. */
  public Result<CompletedMatrix> solve(Options options) {
    if (rank.isEmpty() && lambda.orElse(1) == 0) {
      throw new IllegalArgumentException(
          "With lambda 0 any values would do for the unknown entries. Give a positive lambda, or a rank.");
    }
    double tolerance = options.tolerance().orElse(rank.isEmpty() ? DEFAULT_GAP : DEFAULT_RESIDUAL);
    Driver driver =
        new Driver(
            options,
            rank.isEmpty() ? StopRule.gap(tolerance) : StopRule.residual(tolerance),
            MAX_ITERATIONS);
    double offset = center ? known.mean() : 0;
    // The fits of rows take most of the time and run on the host, so a GPU would not pay.
    Workload work = new Workload(Precision.F64, 32L * known.size(), 0, 0, 0).onHost();
    return driver.solve(
        work,
        workspace -> {
          if (options.precision().orElse(Precision.F64) != Precision.F64) {
            driver.warn(
                "Matrix completion runs in f64, because its gap is of first order in the rounding.");
          }
          // Most of the arithmetic is the rows' regressions.
          driver.ranOnHost();
          return solve(driver, offset, tolerance, options.threads(), workspace);
        });
  }

  private Result<CompletedMatrix> solve(
      Driver driver, double offset, double tolerance, int threads, Workspace workspace) {
    Deadline deadline = driver.deadline();
    OptionalDouble given = lambda;
    if (lambda.isEmpty()) {
      LambdaSearch search = new LambdaSearch(known, offset, rank, seed, threads);
      boolean finished = search.run(deadline, workspace);
      given = search.best();
      if (!finished) {
        driver.warn(
            given.isPresent()
                ? "The search for lambda was stopped early, so a smaller one may predict better."
                : "The search for lambda was stopped before it had tried one, so lambda was not validated.");
      }
    }
    AlternatingLeastSquares method =
        deadline
            .attempt(
                () -> {
                  ResidualMatrix misfit =
                      new ResidualMatrix(known.matrix(), offset, threads, workspace);
                  return new AlternatingLeastSquares(misfit, rank, tolerance, deadline, workspace);
                })
            .orElse(null);
    if (method == null) {
      return stoppedInSetup(driver, offset, given.orElse(0), workspace);
    }
    double weight = given.orElse(LambdaSearch.untested(method.largestLambda()));
    method.aimAt(weight);
    Outcome outcome = driver.run(method);
    if (outcome.status() != Status.DIVERGED && Double.isNaN(outcome.measurement().objective())) {
      // The driver gave up on the last measurement.
      outcome = driver.stopped(Measurement.of(method.objective()));
    }
    if (outcome.status() == Status.CONVERGED && method.restsOnFloor()) {
      driver.warn(Outcome.BY_FLOOR);
    }
    CompletedMatrix matrix =
        new CompletedMatrix(known, method.factors(), offset, weight, method.boundRisk());
    return driver.result(matrix, outcome, AlternatingLeastSquares.NAME, workspace, Precision.F64);
  }

  /** Returns the matrix of rank 0, for a solve that was stopped in its set-up. */
  private Result<CompletedMatrix> stoppedInSetup(
      Driver driver, double offset, double weight, Workspace workspace) {
    driver.warn("The solve was stopped while it prepared the entries, so nothing was fitted.");
    double squares = 0;
    for (double value : known.matrix().values()) {
      squares += (value - offset) * (value - offset);
    }
    double[][] none = new double[known.rowIds().size() + known.columnIds().size()][0];
    return driver.result(
        new CompletedMatrix(known, none, offset, weight, 0),
        driver.stopped(Measurement.of(squares / 2)),
        AlternatingLeastSquares.NAME,
        workspace,
        Precision.F64);
  }
}
