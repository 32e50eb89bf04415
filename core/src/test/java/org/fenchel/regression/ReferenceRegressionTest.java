package org.fenchel.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.Tensor;
import org.fenchel.solver.Method;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;
import org.fenchel.solver.StepRule;
import org.fenchel.solver.nonsmooth.Fista;
import org.fenchel.solver.nonsmooth.ForwardBackward;
import org.fenchel.solver.smooth.Lbfgs;
import org.fenchel.solver.splitting.Admm;
import org.fenchel.solver.stochastic.Adam;
import org.fenchel.solver.stochastic.Saga;
import org.fenchel.solver.stochastic.Sgd;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReferenceRegressionTest extends RegressionContract {
  @Override
  protected Options options() {
    return Options.defaults().backend(Backend.REFERENCE);
  }

  @Test
  void everyGeneralMethodGetsATrueGap() {
    for (Loss loss : LOSSES) {
      Planted data = Planted.of(80, 7, 0.5, loss);
      for (Penalty penalty : PENALTIES) {
        Regression problem = posed(data.sparse(), loss, penalty);
        double optimum = problem.solve(options().tolerance(1e-12)).objective();
        List<Method> methods =
            new ArrayList<>(
                List.of(new ForwardBackward(), new Fista(), new Admm(), new Saga(), new Sgd()));
        if (penalty.l1Ratio() == 0) {
          methods.addAll(List.of(new Lbfgs(), new Adam().steps(StepRule.vanishing(0.1, 0.25))));
        }
        for (Method method : methods) {
          boolean noisy = method instanceof Sgd || method instanceof Adam;
          Result<RegressionModel> result =
              problem.using(method).solve(noisy ? options().maxIterations(4000) : options());
          String name = loss + ", " + penalty + ": " + result;
          assertThat(result.objective())
              .as(name)
              .isCloseTo(data.objective(result.solution()), within(1e-12));
          assertThat(result.objective()).as(name).isLessThan(optimum * (noisy ? 1.1 : 1 + 1.1e-6));
          assertThat(noisy || result.status() == Status.CONVERGED).as(name).isTrue();
          assertThat(result.history())
              .as(name)
              .allMatch(check -> check.lowerBound().orElseThrow() <= optimum * (1 + 1e-14));
        }
      }
    }
  }

  @Test
  void aSmoothMethodRefusesTheLasso() {
    Regression lasso = Planted.of(20, 7, 1, Loss.squared()).dense().penalty(Penalty.lasso());
    assertThatThrownBy(() -> lasso.using(new Lbfgs()).solve(options()))
        .hasMessageContaining("has no gradient");
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 1e6})
  void rescalingTheTargetAndAlphaRescalesTheFit(double factor) {
    Planted data = Planted.of(60, 200, 1, Loss.squared());
    for (Loss loss : List.of(Loss.squared(), Loss.huber())) {
      Result<RegressionModel> plain =
          data.dense().loss(loss).penalty(Penalty.lasso()).alpha(0.1).solve(options());
      Result<RegressionModel> scaled =
          data.times(factor)
              .dense()
              .loss(loss)
              .penalty(Penalty.lasso())
              .alpha(0.1 * factor)
              .solve(options());
      assertThat(scaled.status()).isEqualTo(Status.CONVERGED);
      assertThat(scaled.iterations()).isCloseTo(plain.iterations(), within(1L));
      assertThat(Arrays.stream(scaled.solution().coefficients()).map(w -> w / factor).toArray())
          .containsExactly(plain.solution().coefficients(), within(1e-5));
    }
  }

  @Test
  void aLargeWorkingSetOfSparseColumnsIsSolvedWithoutItsHessian() {
    for (Loss loss : LOSSES) {
      Planted data = Planted.of(400, 600, 0.02, loss);
      for (Penalty penalty : List.of(Penalty.ridge(), Penalty.elasticNet(0.5))) {
        Result<RegressionModel> result =
            data.sparse().loss(loss).penalty(penalty).alpha(3e-3).solve(options().tolerance(1e-10));
        assertThat(result.status()).as("%s", result).isEqualTo(Status.CONVERGED);
        assertThat(result.solution().nonZeros()).isGreaterThan(150);
        assertThat(data.violation(result.solution())).isLessThan(1e-5);
      }
    }
  }

  @Test
  void dependentColumnsGetTheLeastNorm() {
    // y = 1 + 5a, with the columns a, 2a and a constant.
    double[] x = {1, 2, 7, 2, 4, 7, 4, 8, 7, 9, 18, 7};
    Result<RegressionModel> result =
        Regression.of(Tensor.wrap(x, 4, 3), new double[] {6, 11, 21, 46}).solve(options());
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.solution().coefficients())
        .containsExactly(new double[] {1, 2, 0}, within(1e-14));
    assertThat(result.solution().intercept()).isCloseTo(1, within(1e-13));
    assertThat(result.warnings()).anyMatch(warning -> warning.contains("rank 1"));
    assertThat(
            Regression.of(Tensor.wrap(new double[] {3, 4}, 1, 2), new double[] {50})
                .withoutIntercept()
                .solve(options())
                .solution()
                .coefficients())
        .containsExactly(new double[] {6, 8}, within(1e-14));
  }

  @Test
  void largeSparseLeastSquaresTendsToTheLeastNorm() {
    // Row i has 1 and 2 in a pair of columns of its own group.
    int n = 6000;
    int[] starts = IntStream.rangeClosed(0, n).map(i -> 2 * i).toArray();
    int[] columns = IntStream.range(0, 2 * n).map(e -> e % n).toArray();
    double[] values = IntStream.range(0, 2 * n).mapToDouble(e -> 1 + e % 2).toArray();
    double[] y = IntStream.range(0, n).mapToDouble(i -> i % 7).toArray();
    Result<RegressionModel> result =
        Regression.of(SparseMatrix.wrap(n, starts, columns, values), y).solve(options());
    assertThat(result.method()).isEqualTo("cgls");
    assertThat(result.lowerBound()).isEmpty();
    double mean = Arrays.stream(y).average().orElseThrow();
    double fifth = ((y[0] + y[n / 2]) / 2 - mean) / 5;
    assertThat(result.solution().coefficients())
        .startsWith(new double[] {fifth, 2 * fifth}, within(1e-9));
  }

  @Test
  void standardisingMakesTheUnitsOfColumnsIrrelevant() {
    Planted data = Planted.of(50, 8, 0.3, Loss.squared());
    double[] x =
        IntStream.range(0, 400).mapToDouble(e -> data.x()[e] * Math.pow(10, e % 8 - 4)).toArray();
    Options exact = options().tolerance(1e-12);
    double[] plain =
        data.dense().penalty(Penalty.lasso()).standardized().solve(exact).solution().coefficients();
    double[] scaled =
        new Planted(50, 8, x, data.y())
            .sparse()
            .penalty(Penalty.lasso())
            .standardized()
            .solve(exact)
            .solution()
            .coefficients();
    assertThat(IntStream.range(0, 8).mapToDouble(j -> scaled[j] * Math.pow(10, j - 4)).toArray())
        .containsExactly(plain, within(1e-8));
  }

  @Test
  void leavingOneOutScoresTheTextbookError() {
    // Without the point (x, y), the line through the other two misses it by 2, 1 and 2.
    Regression line =
        Regression.of(Tensor.wrap(new double[] {0, 1, 2}, 3, 1), new double[] {0, 1, 0});
    RegressionPath path = line.crossValidate(3, 0, options()).solution();
    assertThat(path.error(0).orElseThrow()).isCloseTo(3, within(1e-12));
    assertThat(path.standardError(0).orElseThrow()).isCloseTo(1, within(1e-12));
  }

  @Test
  void validationChoosesBetweenTheFlatFitAndTheOverfitted() {
    for (Loss loss : LOSSES) {
      Planted data = Planted.of(120, 60, 1, loss);
      Result<RegressionPath> result =
          data.dense()
              .loss(loss)
              .penalty(Penalty.lasso())
              .pathLength(15)
              .crossValidate(4, 1, options());
      RegressionPath path = result.solution();
      assertThat(result.status()).as("%s", result).isEqualTo(Status.CONVERGED);
      assertThat(path.chosen()).isBetween(1, 12);
      assertThat(result.objective()).isEqualTo(path.objective(path.chosen()));
    }
  }

  @Test
  void aLimitEndsAPathWithTheFitsReached() {
    Result<RegressionPath> result =
        Planted.of(40, 30, 1, Loss.squared())
            .dense()
            .penalty(Penalty.lasso())
            .crossValidate(3, 0, options().maxIterations(5));
    assertThat(result.status()).isEqualTo(Status.ITERATION_LIMIT);
    assertThat(result.solution().size()).isBetween(2, 10);
    assertThat(result.solution().error(0)).isEmpty();
  }

  @Test
  void degenerateDataIsSolvedOrExplained() {
    Tensor x = Tensor.wrap(new double[] {0.1, 0.9, 0.3, 0.7, 0.6, 0.4, 0.8, 0.2}, 4, 2);
    for (Penalty penalty : PENALTIES) {
      Result<RegressionModel> constant =
          Regression.of(x, new double[] {3, 3, 3, 3}).penalty(penalty).solve(options());
      assertThat(constant.status()).isEqualTo(Status.CONVERGED);
      assertThat(constant.solution().predict(x)).containsOnly(3);
      Result<RegressionModel> shares =
          Regression.of(x, new double[] {1, 2, 4, 3}).penalty(penalty).solve(options());
      assertThat(shares.status()).isEqualTo(Status.CONVERGED);
      assertThat(Tensor.wrap(shares.solution().coefficients()).normInfinity()).isLessThan(4);
    }
    assertThat(
            Regression.of(x, new double[] {0, 0, 1, 1})
                .loss(Loss.logistic())
                .solve(options())
                .warnings())
        .anyMatch(warning -> warning.contains("can be separated"));
    assertThatThrownBy(
            () ->
                Regression.of(x, new double[] {0, 1, 2, 1}).loss(Loss.logistic()).solve(options()))
        .hasMessageContaining("two values");
    assertThatThrownBy(
            () ->
                Regression.of(Tensor.wrap(new double[] {1, Double.NaN}, 2, 1), new double[2])
                    .solve(options()))
        .hasMessageContaining("not finite");
  }
}
