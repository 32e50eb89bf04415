package org.fenchel.svm.linear;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Workers;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;
import org.fenchel.solver.internal.Driver;
import org.fenchel.solver.internal.Outcome;
import org.fenchel.svm.Validation;
import org.fenchel.svm.internal.Folds;
import org.jspecify.annotations.Nullable;

/**
 * One solve's fits of one data set. It chooses the methods, runs them under the driver and keeps
 * the sum of their outcomes.
 *
 * <p>A fold is the same matrix with some costs at zero, so folds copy no data and, like classes,
 * run side by side or share their passes.
 */
final class Training {
  /** Folds are taken together until they make about so many problems. */
  private static final int PROBLEMS_AT_ONCE = 16;

  private static final Workers ALONE = new Workers(1);

  private final LinearType type;
  private final Design design;
  private final Targets targets;
  private final Standing.Goal goal;
  private final Driver driver;
  private final Workspace workspace;
  private final @Nullable DenseMatrix matrix;
  private final Set<String> methods = new TreeSet<>();
  private @Nullable Outcome total;
  private int runs;
  private long steps;

  Training(
      LinearType type,
      Design design,
      Targets targets,
      Standing.Goal goal,
      Precision precision,
      Driver driver,
      Workspace workspace) {
    this.type = type;
    this.design = design;
    this.targets = targets;
    this.goal = goal;
    this.driver = driver;
    this.workspace = workspace;
    matrix =
        usesProducts(type, design, targets) ? new DenseMatrix(design, precision, workspace) : null;
  }

  static boolean usesProducts(LinearType type, Design design, Targets targets) {
    return design.isDense() && !targets.isJoint() && (!type.isL1() || SampledHessian.suits(design));
  }

  Design design() {
    return design;
  }

  Targets targets() {
    return targets;
  }

  /** Returns the number of steps that all fits have taken. */
  long steps() {
    return steps;
  }

  /** Returns whether a limit or a failure has ended a fit, so that more would be of no use. */
  boolean isCutShort() {
    return total != null && total.status() != Status.CONVERGED && total.status() != Status.STALLED;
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
    for (int first = 0; first < folds.count(); first += together) {
      List<IntPredicate> heldOut = new ArrayList<>();
      List<double[][]> weights = new ArrayList<>();
      for (int fold = first; fold < Math.min(folds.count(), first + together); fold++) {
        int chosen = fold;
        heldOut.add(point -> folds.of(point) == chosen);
        weights.add(warm != null ? warm.get(fold) : new double[targets.vectors()][design.width()]);
      }
      fit(cost, tube, heldOut, weights, batches);
      for (int k = 0; k < weights.size(); k++) {
        predict(folds.heldOut(first + k), weights.get(k), predictions);
      }
    }
    return Validation.of(targets.values(), predictions);
  }

  private void predict(int[] points, double[][] weights, double[] predictions) {
    double[] row = new double[design.isDense() ? design.width() : 0];
    double[] scores = new double[weights.length];
    for (int i : points) {
      if (design.isDense()) {
        design.expand(i, row);
      }
      for (int m = 0; m < scores.length; m++) {
        scores[m] =
            design.isDense() ? HostVectors.dot(row, weights[m]) : design.rows().dot(i, weights[m]);
      }
      predictions[i] = LinearModel.decide(targets.labels(), scores);
    }
  }

  private void fit(
      double cost, double tube, List<IntPredicate> heldOut, List<double[][]> weights, int batches) {
    List<Standing> standings = new ArrayList<>();
    if (targets.isJoint()) {
      List<CrammerSinger> machines = new ArrayList<>();
      for (IntPredicate fold : heldOut) {
        Standing standing = new Standing(goal);
        standings.add(standing);
        double[] costs = targets.jointCosts(cost, fold);
        machines.add(
            new CrammerSinger(design, targets.classOf(), targets.vectors(), costs, standing));
      }
      run(List.copyOf(machines), standings, 1, batches);
      for (int k = 0; k < machines.size(); k++) {
        for (int m = 0; m < targets.vectors(); m++) {
          weights.get(k)[m] = machines.get(k).weights(m);
        }
      }
      return;
    }
    // Crammer and Singer's two vectors are ±v/2, where v has the hinge loss at twice the cost.
    double factor = type == LinearType.CRAMMER_SINGER ? 2 : 1;
    List<Subproblem> problems = new ArrayList<>();
    for (int k = 0; k < heldOut.size(); k++) {
      for (int m = 0; m < targets.vectors(); m++) {
        Standing standing = new Standing(goal);
        standings.add(standing);
        problems.add(
            targets.pose(m, factor * cost, tube, heldOut.get(k), standing, weights.get(k)[m]));
      }
    }
    try (Workspace scope = workspace.scope()) {
      run(solvers(problems, scope), standings, 1 / factor, batches);
    }
  }

  private List<Solver> solvers(List<Subproblem> problems, Workspace scope) {
    if (matrix != null) {
      Passes passes = new DensePasses(matrix, problems.size(), scope);
      return List.of(
          type.isL1()
              ? new ProximalNewton(
                  problems, passes, new Quadratic.OfHessian(matrix, scope), design.workers())
              : new Newton(
                  problems,
                  passes,
                  type.isDual() ? Newton.gapFactor(type.loss()) : Newton.BY_GRADIENT,
                  design.workers()));
    }
    List<Solver> solvers = new ArrayList<>();
    for (Subproblem problem : problems) {
      if (type.isDual()) {
        solvers.add(new DualDescent(problem, design));
      } else if (type.isL1()) {
        Quadratic model = new Quadratic.OfColumns(design.columns());
        solvers.add(
            new ProximalNewton(List.of(problem), new SparsePasses(design.rows()), model, ALONE));
      } else {
        solvers.add(
            new Newton(
                List.of(problem), new SparsePasses(design.rows()), Newton.BY_GRADIENT, ALONE));
      }
    }
    return solvers;
  }

  private void run(List<Solver> solvers, List<Standing> standings, double scale, int batches) {
    Ensemble ensemble = new Ensemble(solvers, standings, scale, design.workers());
    Outcome outcome = driver.run(ensemble, runs++ % batches, batches);
    total = total == null ? outcome : total.plus(outcome);
    ensemble.addNames(methods);
    steps += ensemble.steps();
  }

  /** Sums up all fits so far. */
  <T> Result<T> result(T solution) {
    Outcome outcome = Objects.requireNonNull(total);
    if (outcome.status() == Status.STALLED) {
      driver.warn(
          "The tolerance is out of reach. If the features are not scaled, scale them to about -1 to 1. A smaller C also helps.");
    }
    Precision precision = matrix != null ? matrix.working().precision() : Precision.F64;
    return driver.result(solution, outcome, String.join("+", methods), workspace, precision);
  }
}
