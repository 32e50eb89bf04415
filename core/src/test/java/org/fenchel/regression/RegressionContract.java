package org.fenchel.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.fenchel.kernel.Backend;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;
import org.fenchel.solver.nonsmooth.Fista;
import org.junit.jupiter.api.Test;

/** What every back end must do for regression. */
public abstract class RegressionContract {
  static final List<Loss> LOSSES = List.of(Loss.squared(), Loss.logistic(), Loss.huber(1));
  static final List<Penalty> PENALTIES =
      List.of(
          Penalty.none(),
          Penalty.ridge(),
          Penalty.lasso(),
          Penalty.elasticNet(0.4),
          Penalty.totalVariation());

  protected abstract Options options();

  static Regression posed(Regression data, Loss loss, Penalty penalty) {
    return data.loss(loss).penalty(penalty).alpha(penalty.equals(Penalty.none()) ? 0 : 0.02);
  }

  @Test
  void everyLossAndPenaltyMeetsItsOptimalityConditions() {
    for (Loss loss : LOSSES) {
      Planted data = Planted.of(97, 13, 0.4, loss);
      for (Penalty penalty : PENALTIES) {
        Regression dense = data.dense();
        for (Regression form : List.of(dense, data.sparse())) {
          Result<RegressionModel> result =
              posed(form, loss, penalty).solve(options().tolerance(1e-12));
          String name = loss + ", " + penalty + ": " + result;
          assertThat(result.status()).as(name).isEqualTo(Status.CONVERGED);
          // Coordinate descent is host code, a GPU has no factorisations, and BLAS no sparse Gram.
          boolean served =
              switch (options().backend()) {
                case CUDA -> false;
                case BLAS ->
                    result.method().equals("qr")
                        || (result.method().equals("newton") && form.equals(dense));
                default -> true;
              };
          assertThat(result.backend() == options().backend()).as(name).isEqualTo(served);
          assertThat(result.warnings())
              .as(name)
              .hasSize(served ? 0 : 1)
              .allMatch(warning -> warning.contains("cannot use"));
          assertThat(result.iterations()).as(name).isLessThan(25);
          assertThat(result.objective())
              .as(name)
              .isCloseTo(data.objective(result.solution()), within(1e-12));
          assertThat(data.violation(result.solution())).as(name).isLessThan(1e-5);
          assertThat(result.history())
              .as(name)
              .allMatch(
                  check -> check.lowerBound().orElseThrow() <= result.objective() * (1 + 1e-14));
        }
      }
    }
  }

  @Test
  void aPathOfAWideProblemIsOptimalAtEveryPoint() {
    Planted data = Planted.of(40, 150, 1, Loss.squared());
    Result<RegressionPath> result =
        data.dense().penalty(Penalty.lasso()).pathLength(12).path(options().tolerance(1e-10));
    RegressionPath path = result.solution();
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.iterations()).isLessThan(30);
    assertThat(result.backend()).isIn(Backend.REFERENCE, Backend.SIMD);
    assertThat(result.warnings()).hasSize(result.backend() == options().backend() ? 0 : 1);
    assertThat(path.model(0).nonZeros()).isZero();
    assertThat(path.model(1).nonZeros()).isPositive();
    assertThat(path.model(11).alpha())
        .isCloseTo(path.model(0).alpha() / 100, withinPercentage(1e-9));
    for (int k = 0; k < path.size(); k++) {
      assertThat(data.violation(path.model(k))).isLessThan(1e-6);
    }
  }

  @Test
  void aGeneralMethodReachesTheSameOptimum() {
    Planted data = Planted.of(60, 7, 0.5, Loss.squared());
    for (Penalty penalty : List.of(Penalty.elasticNet(0.5), Penalty.totalVariation())) {
      Regression problem = data.sparse().penalty(penalty).alpha(0.3);
      Result<RegressionModel> result = problem.using(new Fista()).solve(options().tolerance(1e-4));
      assertThat(result.status()).isEqualTo(Status.CONVERGED);
      assertThat(result.backend() == options().backend())
          .isEqualTo(options().backend() != Backend.BLAS);
      assertThat(problem.solve(options().tolerance(1e-12)).objective())
          .isBetween(result.lowerBound().orElseThrow(), result.objective() + 1e-11);
    }
  }
}
