package org.fenchel.spark.internal.training;

import java.util.Optional;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Heap;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.backend.Request;
import org.fenchel.kernel.internal.routing.Workload;
import org.fenchel.solver.Method;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;
import org.fenchel.solver.StopRule;
import org.fenchel.solver.internal.Driver;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.Outcome;
import org.fenchel.solver.internal.ResidualAndGapRule;
import org.fenchel.solver.nonsmooth.Fista;
import org.fenchel.solver.smooth.Lbfgs;
import org.fenchel.spark.internal.rows.ColumnMoments;
import org.fenchel.spark.internal.rows.Partitions;
import org.fenchel.spark.internal.rows.Passes;
import org.jspecify.annotations.Nullable;

/** One solve on partitioned rows: its clock, its passes, and what they tell of the columns. */
public final class PartitionedTraining {
  /** The relative gap, or without one the residual, that is enough unless the options differ. */
  public static final double TOLERANCE = 1e-6;

  private static final long MOST_ITERATIONS = 100_000;

  /** The driver holds about so many bytes for each weight, most of them in L-BFGS's pairs. */
  private static final long BYTES_PER_WEIGHT = 512;

  private static final long MOST_WEIGHTS = 1 << 26;

  private final Partitions rows;
  private final Driver driver;
  private final Passes passes;
  private final ColumnMoments moments;
  private final boolean byOwnRule;

  /**
   * Starts the clock and measures the columns.
   *
   * @throws IllegalArgumentException if the options do not suit Spark, or the model is too large
   */
  public PartitionedTraining(Partitions rows, int vectors, StopRule rule, Options options) {
    check(options);
    long size = (rows.width() + 1L) * vectors;
    long most = Math.min(MOST_WEIGHTS, Heap.size() / BYTES_PER_WEIGHT);
    if (size > most) {
      throw new IllegalArgumentException(
          "A linear model has a weight for every feature up to the largest index, "
              + (rows.width() - 1)
              + ", and "
              + size
              + " weights are more than the "
              + most
              + " that this driver can train. Number the features consecutively"
              + (size <= MOST_WEIGHTS ? ", or give it more memory." : "."));
    }
    this.rows = rows;
    byOwnRule = options.stopRule().isPresent();
    driver = new Driver(options, rule, MOST_ITERATIONS);
    passes = new Passes(rows, options.backend());
    moments = new ColumnMoments(rows, passes);
  }

  /** Refuses options that training on Spark cannot honour. */
  public static void check(Options options) {
    Passes.check(options.backend());
    if (options.precision().equals(Optional.of(Precision.F32))) {
      throw new IllegalArgumentException("Training on Spark is in f64, not f32.");
    }
  }

  Partitions rows() {
    return rows;
  }

  Passes passes() {
    return passes;
  }

  public ColumnMoments moments() {
    return moments;
  }

  /** Adds a sentence to the result's warnings. */
  public void warn(String warning) {
    driver.warn(warning);
  }

  /** Returns the gradient of an objective's loss, and after it the value. */
  public double[] gradient(OneVsRestLoss loss, double constant, double[] x) {
    return passes.sum(new GradientPass(loss, constant, x.length), x);
  }

  /**
   * Minimises from a start that is 0 but for a free intercept.
   *
   * @param chosen the method, or null for L-BFGS where the objective is smooth, and else FISTA
   */
  public Result<double[]> solve(
      Objective objective, double[] start, @Nullable Method chosen, Residual residual) {
    Method method = chosen != null ? chosen : objective.isSmooth() ? new Lbfgs() : new Fista();
    // The driver's own work is small, and its back end says nothing about the executors'.
    Request request = new Request(Backend.AUTO, Runtime.getRuntime().availableProcessors());
    try (Workspace workspace = Router.open(request, Workload.SMALL)) {
      PartitionedIteration fit =
          new PartitionedIteration(this, objective, start, method, residual, workspace);
      Outcome outcome = driver.run(fit);
      if (outcome.status() == Status.CONVERGED || outcome.status() == Status.STALLED) {
        warnIfUnsolved(fit, outcome.measurement());
      }
      Workspace executors = new Workspace(passes.backend(), workspace.kernels(), passes.warnings());
      return driver.result(fit.weights(), outcome, method.name(), executors, Precision.F64);
    }
  }

  private void warnIfUnsolved(PartitionedIteration fit, Measurement reached) {
    if (fit.seemsSeparated(reached.residual().orElse(0))) {
      warn(
          "The features seem to separate the classes, or some of their rows. Then no finite coefficients are best, and these grow with the accuracy. Add a penalty.");
    }
    if (byOwnRule && reached.gap().orElse(0) > ResidualAndGapRule.LIMIT) {
      warn(
          ResidualAndGapRule.describe(reached.gap().getAsDouble())
              + " A tolerance for the gap makes the solve go on.");
    }
  }
}
