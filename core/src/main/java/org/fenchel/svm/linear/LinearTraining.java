package org.fenchel.svm.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.fenchel.data.internal.DesignMatrix;
import org.fenchel.data.internal.DeviceDesign;
import org.fenchel.data.internal.Folds;
import org.fenchel.glm.internal.ConvergenceState;
import org.fenchel.glm.internal.GlmProblem;
import org.fenchel.glm.internal.GlmSolver;
import org.fenchel.glm.internal.ProblemBatch;
import org.fenchel.glm.internal.SmoothedTerm;
import org.fenchel.glm.internal.WorkCounter;
import org.fenchel.glm.internal.dual.AffinePieces;
import org.fenchel.glm.internal.dual.CrammerSinger;
import org.fenchel.glm.internal.dual.DualCoordinateDescent;
import org.fenchel.glm.internal.dual.PiecewiseLinearIpm;
import org.fenchel.glm.internal.newton.DataPasses;
import org.fenchel.glm.internal.newton.ModelSource;
import org.fenchel.glm.internal.newton.NewGlmnet;
import org.fenchel.glm.internal.newton.NormalMatrix;
import org.fenchel.glm.internal.newton.ProductPasses;
import org.fenchel.glm.internal.newton.SampledHessian;
import org.fenchel.glm.internal.newton.SparsePasses;
import org.fenchel.glm.internal.newton.TruncatedNewton;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Workers;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;
import org.fenchel.solver.internal.Driver;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.Outcome;
import org.fenchel.solver.internal.OutcomeSum;
import org.fenchel.solver.internal.ResidualAndGapRule;
import org.fenchel.svm.Validation;
import org.fenchel.svm.linear.internal.LinearSettings;
import org.jspecify.annotations.Nullable;

/**
 * One solve's fits of one data set. It chooses the methods, runs them under the driver and keeps
 * the sum of their outcomes.
 *
 * <p>A fold is the same matrix with some costs at zero, so folds copy no data and, like classes,
 * run side by side or share their passes.
 */
final class LinearTraining {
  /** Up to so many columns, and so many weights in one problem, the direct methods are cheap. */
  private static final int FEW_COLUMNS = 128;

  private static final int FEW_WEIGHTS = 512;

  /** Folds are taken together until they make about so many problems. */
  private static final int PROBLEMS_AT_ONCE = 16;

  private static final Workers ALONE = new Workers(1);

  private final LinearSettings settings;
  private final LinearType type;
  private final DesignMatrix design;
  private final OneVsRest targets;
  private final ConvergenceState.Goal goal;
  private final Driver driver;
  private final Workspace workspace;
  private final @Nullable DeviceDesign matrix;
  private final Set<String> methods = new TreeSet<>();
  private final ResidualAndGapRule wideGap;
  private final WorkCounter workCounter;
  private final OutcomeSum total = new OutcomeSum();
  private int runs;
  private long steps;
  private long directSteps;
  private int finishedFolds;

  /** The widest gap at which a fit has converged. */
  private double widestGap;

  LinearTraining(
      LinearSettings settings,
      DesignMatrix design,
      OneVsRest targets,
      ConvergenceState.Goal goal,
      ResidualAndGapRule wideGap,
      Precision precision,
      Driver driver,
      Workspace workspace) {
    this.settings = settings;
    type = settings.type();
    this.design = design;
    this.targets = targets;
    this.goal = goal;
    this.wideGap = wideGap;
    workCounter = new WorkCounter(driver.deadline());
    this.driver = driver;
    this.workspace = workspace;
    matrix =
        usesProducts(type, design, targets, !workspace.isOnHost())
            ? new DeviceDesign(design, precision, workspace)
            : null;
  }

  /** On the host, sparse rows are faster in passes of their own, or one at a time. */
  static boolean usesProducts(
      LinearType type, DesignMatrix design, OneVsRest targets, boolean onGpu) {
    return !targets.isJoint()
        && (design.isFull() ? !type.isL1() || SampledHessian.suits(design) : onGpu && !type.isL1());
  }

  DesignMatrix design() {
    return design;
  }

  OneVsRest targets() {
    return targets;
  }

  /** Returns the number of steps that all fits have taken. */
  long steps() {
    return steps;
  }

  /** Returns whether a limit or a failure has ended a fit, so that more would be of no use. */
  boolean isCutShort() {
    return total.isStopped();
  }

  /** Returns how many folds of the last validation were solved before any limit was reached. */
  int finishedFolds() {
    return finishedFolds;
  }

  void warn(String warning) {
    driver.warn(warning);
  }

  /** Returns the weights of a model of all points, with a row for each vector. */
  double[][] fitAll(double cost, double tube) {
    double[][] weights = new double[targets.vectors()][design.width()];
    fit(cost, tube, List.of(point -> false), Collections.singletonList(weights), 1);
    return weights;
  }

  /**
   * Predicts each point by a model of the other folds.
   *
   * @param warm the weights from which each fold starts and where it leaves its own, if they are
   *     kept
   */
  Validation validate(double cost, double tube, Folds folds, @Nullable List<double[][]> warm) {
    double[] predictions = new double[design.count()];
    int together = Math.max(1, PROBLEMS_AT_ONCE / targets.vectors());
    int batches = (folds.count() + together - 1) / together;
    Arrays.fill(predictions, LinearModel.decide(targets.labels(), new double[targets.vectors()]));
    finishedFolds = 0;
    for (int first = 0; first < folds.count(); first += together) {
      if (total.isPastDeadline()) {
        total.dropBound();
        break;
      }
      List<IntPredicate> heldOut = new ArrayList<>();
      List<double[][]> weights = new ArrayList<>();
      for (int fold = first; fold < Math.min(folds.count(), first + together); fold++) {
        int chosen = fold;
        heldOut.add(point -> folds.of(point) == chosen);
        weights.add(warm != null ? warm.get(fold) : new double[targets.vectors()][design.width()]);
      }
      fit(cost, tube, heldOut, weights, batches);
      for (int k = 0; k < weights.size(); k++) {
        int[] points = folds.heldOut(first + k);
        double[][] ofFold = weights.get(k);
        if (driver
            .deadline()
            .attemptWithGrace(() -> predict(points, ofFold, predictions))
            .isEmpty()) {
          total.addStatus(driver.stopped(Measurement.of(0)));
        }
      }
      finishedFolds += isCutShort() ? 0 : weights.size();
    }
    return Validation.of(targets.values(), predictions);
  }

  private double[] predict(int[] points, double[][] weights, double[] predictions) {
    double[] row = new double[design.isFull() ? design.width() : 0];
    double[] scores = new double[weights.length];
    Site site = site();
    Dense expanded = site.wrap(row);
    List<Dense> vectors = Arrays.stream(weights).map(site::wrap).toList();
    for (int i : points) {
      if (design.isFull()) {
        design.expand(i, row);
      }
      for (int m = 0; m < scores.length; m++) {
        scores[m] =
            design.isFull() ? expanded.dot(vectors.get(m)) : design.rows().dot(i, weights[m]);
      }
      predictions[i] = LinearModel.decide(targets.labels(), scores);
      Deadline.poll(scores.length * (design.isFull() ? row.length : 4L * design.rows().work(i)));
    }
    return predictions;
  }

  private void fit(
      double cost, double tube, List<IntPredicate> heldOut, List<double[][]> weights, int batches) {
    if (targets.isJoint()) {
      List<CrammerSinger> machines = new ArrayList<>();
      for (IntPredicate fold : heldOut) {
        ConvergenceState convergence = new ConvergenceState(goal, workCounter);
        double[] costs = targets.jointCosts(cost, fold);
        machines.add(
            new CrammerSinger(
                design, targets.classOf(), targets.vectors(), costs, convergence, site()));
      }
      ProblemBatch.Fallback fallback =
          fallback(
              () -> machines.stream().map(CrammerSinger::direct).toList(),
              targets.vectors(),
              machines.size());
      run(List.copyOf(machines), 1, fallback, batches);
      for (int k = 0; k < machines.size(); k++) {
        for (int m = 0; m < targets.vectors(); m++) {
          weights.get(k)[m] = machines.get(k).weights(m);
        }
      }
      return;
    }
    // Crammer and Singer's two vectors are ±v/2, where v has the hinge loss at twice the cost.
    double factor = type == LinearType.CRAMMER_SINGER ? 2 : 1;
    List<GlmProblem> problems = new ArrayList<>();
    for (int k = 0; k < heldOut.size(); k++) {
      for (int m = 0; m < targets.vectors(); m++) {
        ConvergenceState convergence = new ConvergenceState(goal, workCounter);
        problems.add(
            new GlmProblem(
                design,
                settings.withTube(tube).datafit(),
                targets.of(m, factor * cost, heldOut.get(k)),
                settings.penalty(),
                convergence,
                weights.get(k)[m],
                site()));
      }
    }
    ProblemBatch.Fallback fallback =
        fallback(() -> problems.stream().map(this::direct).toList(), 1, problems.size());
    try (Workspace scope = workspace.scope()) {
      run(solvers(problems, scope), 1 / factor, fallback, batches);
    }
  }

  /** Returns a site for one problem, which takes its steps beside the others. */
  private Site site() {
    return new Site(workspace.forOneTask(), Precision.F64);
  }

  /** Offers the direct methods for so many problems of so many vectors, if they are cheap. */
  private ProblemBatch.@Nullable Fallback fallback(
      Supplier<List<GlmSolver>> solvers, int vectors, int problems) {
    double order = (double) design.width() * vectors;
    return design.width() <= FEW_COLUMNS && order <= FEW_WEIGHTS
        ? new ProblemBatch.Fallback(solvers, (order / 2 + 20) * order * design.count() * problems)
        : null;
  }

  private GlmSolver direct(GlmProblem problem) {
    if (problem.loss instanceof SmoothedTerm) {
      return new PiecewiseLinearIpm(
          design,
          new AffinePieces.OfIntervals(problem),
          problem.convergence,
          problem.w.doubles(),
          problem.site);
    }
    NormalMatrix hessian = new NormalMatrix(design.width());
    DataPasses passes = new SparsePasses(design.rows(), hessian);
    return type.isL1()
        ? new NewGlmnet(
            List.of(problem), passes, ModelSource.OfHessian.exact(problem, design, hessian), ALONE)
        : new TruncatedNewton(List.of(problem), passes, gapFactor(), ALONE);
  }

  private double gapFactor() {
    boolean smooth = Double.isFinite(settings.datafit().smoothness());
    return type.isDual() ? TruncatedNewton.gapFactor(smooth) : TruncatedNewton.BY_GRADIENT;
  }

  private List<GlmSolver> solvers(List<GlmProblem> problems, Workspace scope) {
    if (matrix != null) {
      DataPasses passes = new ProductPasses(matrix, problems.size(), scope);
      return List.of(
          type.isL1()
              ? new NewGlmnet(
                  problems, passes, ModelSource.OfHessian.sampled(matrix, scope), design.workers())
              : new TruncatedNewton(problems, passes, gapFactor(), design.workers()));
    }
    List<GlmSolver> solvers = new ArrayList<>();
    for (GlmProblem problem : problems) {
      if (type.isDual()) {
        solvers.add(new DualCoordinateDescent(problem, design));
      } else if (type.isL1()) {
        ModelSource model = new ModelSource.OfColumns(problem, design);
        solvers.add(new NewGlmnet(List.of(problem), new SparsePasses(design.rows()), model, ALONE));
      } else {
        solvers.add(
            new TruncatedNewton(
                List.of(problem),
                new SparsePasses(design.rows()),
                TruncatedNewton.BY_GRADIENT,
                ALONE));
      }
    }
    return solvers;
  }

  private void run(
      List<GlmSolver> solvers,
      double scale,
      ProblemBatch.@Nullable Fallback fallback,
      int batches) {
    ProblemBatch batch =
        new ProblemBatch(solvers, scale, fallback, workCounter, wideGap, design.workers());
    wideGap.consult(batch::shouldContinue);
    Outcome outcome = driver.run(batch, runs++ % batches, batches);
    total.add(outcome);
    if (outcome.status() == Status.CONVERGED) {
      widestGap = Math.max(widestGap, outcome.measurement().gap().orElse(0));
    }
    methods.addAll(batch.names());
    steps += batch.steps();
    directSteps += batch.directSteps();
  }

  /** Sums up all fits so far. */
  <T> Result<T> result(T solution) {
    Outcome outcome = total.get();
    String advice =
        " If the features are not scaled, scale them to about -1 to 1. A smaller C also helps.";
    if (outcome.status() == Status.STALLED) {
      driver.warn("The tolerance is out of reach." + advice);
    } else if (goal.residual() >= 0 && widestGap > ResidualAndGapRule.LIMIT) {
      driver.warn(
          ResidualAndGapRule.describe(widestGap)
              + advice
              + " A tolerance for the gap makes the solve go on.");
    }
    if (matrix == null || 2 * directSteps > steps) {
      driver.ranOnHost();
    }
    Precision precision = matrix != null ? matrix.working().precision() : Precision.F64;
    return driver.result(solution, outcome, String.join("+", methods), workspace, precision);
  }
}
