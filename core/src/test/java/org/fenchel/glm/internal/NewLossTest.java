package org.fenchel.glm.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.fenchel.data.internal.CentredColumns;
import org.fenchel.data.internal.ColumnProducts;
import org.fenchel.data.internal.DesignMatrix;
import org.fenchel.function.internal.datafit.Datafit;
import org.fenchel.function.internal.datafit.PseudoHuberLoss;
import org.fenchel.glm.internal.bound.Accuracy;
import org.fenchel.glm.internal.bound.DualityGap;
import org.fenchel.glm.internal.newton.DataPasses;
import org.fenchel.glm.internal.newton.ModelSource;
import org.fenchel.glm.internal.newton.NewGlmnet;
import org.fenchel.glm.internal.newton.SparsePasses;
import org.fenchel.glm.internal.newton.TruncatedNewton;
import org.fenchel.glm.internal.workingset.WorkingSetNewton;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Workers;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.solver.Options;
import org.fenchel.solver.Status;
import org.fenchel.solver.StopRule;
import org.fenchel.solver.internal.Driver;
import org.fenchel.solver.internal.Outcome;
import org.fenchel.svm.Samples;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A loss that no solver knows of is one class, and every solver minimises it with a true bound. */
class NewLossTest {
  private static final int ROWS = 80;
  private static final int FEATURES = 6;
  private static final double GAP = 1e-9;
  private static final Datafit LOSS = new PseudoHuberLoss();

  private final Workspace workspace = Router.open(Backend.REFERENCE, 1);
  private final Site site = new Site(workspace, Precision.F64);
  private final Driver driver = new Driver(Options.defaults(), StopRule.gap(GAP), 5000);
  private final double[] x = new Random(1).doubles(ROWS * FEATURES, -1, 1).toArray();
  private final double[] y = new double[ROWS];
  private final Samples samples = Samples.of(Tensor.wrap(x, ROWS, FEATURES));

  NewLossTest() {
    Arrays.setAll(y, i -> 3 * x[i * FEATURES] - x[i * FEATURES + 1] + (i % 9 == 0 ? 20 : 0));
  }

  static Stream<ElasticNet> penalties() {
    return Stream.of(ElasticNet.RIDGE, ElasticNet.LASSO);
  }

  /** Checks the optimality conditions and the objective in plain loops. */
  private void assertOptimal(Outcome outcome, double scale, double[] w, ElasticNet penalty) {
    double objective = 0;
    double[] gradient = new double[FEATURES];
    for (int i = 0; i < ROWS; i++) {
      double r = -y[i];
      for (int j = 0; j < FEATURES; j++) {
        r += x[i * FEATURES + j] * w[j];
      }
      objective += Math.hypot(1, r) - 1;
      for (int j = 0; j < FEATURES; j++) {
        gradient[j] += x[i * FEATURES + j] * r / Math.hypot(1, r);
      }
    }
    for (int j = 0; j < FEATURES; j++) {
      objective += penalty.l1() * Math.abs(w[j]) + penalty.l2() * w[j] * w[j] / 2;
      double slope = gradient[j] + penalty.l2() * w[j] + penalty.l1() * Math.signum(w[j]);
      assertThat(Math.abs(slope)).isLessThan(1e-3 + (w[j] == 0 ? penalty.l1() : 0));
    }
    assertThat(outcome.status()).isEqualTo(Status.CONVERGED);
    assertThat(scale * outcome.measurement().objective()).isCloseTo(objective, within(1e-10));
    assertThat(scale * outcome.measurement().lowerBound().orElseThrow())
        .isBetween(objective * (1 - GAP), objective);
  }

  @ParameterizedTest
  @MethodSource("penalties")
  void regressionMinimisesIt(ElasticNet penalty) {
    CentredColumns columns = DesignMatrix.of(samples).centredColumns(false, false);
    PathSolver solver =
        new WorkingSetNewton(
            new ColumnProducts(columns, workspace, site),
            CentredLoss.of(LOSS, y, false, site),
            DualityGap.Layout.COEFFICIENTS,
            new Accuracy(GAP, Precision.F64),
            UnaryOperator.identity());
    solver.setPenalty(penalty);
    assertOptimal(driver.run(solver), ROWS, solver.fit().w(), penalty);
  }

  @ParameterizedTest
  @MethodSource("penalties")
  void linearTrainingMinimisesIt(ElasticNet penalty) {
    Workers workers = new Workers(1);
    DesignMatrix design = DesignMatrix.withBias(samples, -1, workers);
    double[] costs = new double[ROWS];
    Arrays.fill(costs, 1);
    double[] w = new double[design.width()];
    ConvergenceState convergence =
        new ConvergenceState(
            new ConvergenceState.Goal(-1, GAP, GAP), new WorkCounter(driver.deadline()));
    GlmProblem problem =
        new GlmProblem(
            design, LOSS, new GlmProblem.Targets(y, costs, 1), penalty, convergence, w, site);
    DataPasses passes = new SparsePasses(design.rows());
    GlmSolver solver =
        penalty.l1() > 0
            ? new NewGlmnet(
                List.of(problem), passes, new ModelSource.OfColumns(problem, design), workers)
            : new TruncatedNewton(List.of(problem), passes, TruncatedNewton.BY_GRADIENT, workers);
    solver.start();
    assertOptimal(driver.run(solver), 1, w, penalty);
  }
}
