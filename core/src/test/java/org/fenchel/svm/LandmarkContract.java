package org.fenchel.svm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What training on landmarks must do on every back end. */
public abstract class LandmarkContract {
  private static final double GAMMA = 0.3;

  protected abstract Options options();

  private static double kernel(double[] x, double[] y) {
    return Math.exp(
        -GAMMA * IntStream.range(0, x.length).mapToDouble(k -> Math.pow(x[k] - y[k], 2)).sum());
  }

  /** The objective of a model with one function by its definition, and its largest derivative. */
  private static double[] objectiveAndSlope(
      SvmModel model,
      double[][] points,
      double[] costs,
      DoubleBinaryOperator excess,
      double centre) {
    int[] rows = model.supportRows();
    double bias = -model.rho()[0];
    double objective = Math.pow(bias - centre, 2) / 2;
    double[] slopes = new double[rows.length + 1];
    slopes[rows.length] = bias - centre;
    for (int i = 0; i < points.length; i++) {
      double f = 0;
      for (int m = 0; m < rows.length; m++) {
        f += model.coefficient(m, 0) * kernel(points[rows[m]], points[i]);
      }
      double beyond = excess.applyAsDouble(i, f + bias);
      objective += costs[i] * beyond * beyond;
      slopes[rows.length] += 2 * costs[i] * beyond;
      for (int m = 0; m < rows.length; m++) {
        slopes[m] +=
            2 * costs[i] * beyond * kernel(points[rows[m]], points[i]) + (rows[m] == i ? f : 0);
        objective += rows[m] == i ? model.coefficient(m, 0) * f / 2 : 0;
      }
    }
    return new double[] {objective, Arrays.stream(slopes).map(Math::abs).max().orElseThrow()};
  }

  /** Few features are computed afresh, many are kept, and 900 are sparse. */
  @ParameterizedTest
  @ValueSource(ints = {4, 60, 900})
  void aClassifierMinimisesTheRestrictedObjective(int features) {
    double[][] points = SvmContract.clouds(300, features, 4, 2);
    Svm problem =
        Svm.classifier(SvmContract.dataset(points, 2))
            .kernel(SvmKernel.rbf(GAMMA))
            .cost(2)
            .classWeights(Map.of(1, 3.0))
            .landmarks(30);
    double[] costs = IntStream.range(0, 300).mapToDouble(i -> i % 2 == 0 ? 2 : 6).toArray();
    DoubleBinaryOperator excess = (i, f) -> i % 2 == 0 ? Math.min(0, f - 1) : Math.max(0, f + 1);

    Result<SvmModel> best = problem.solve(options().tolerance(1e-9));
    double[] checked = objectiveAndSlope(best.solution(), points, costs, excess, 0);
    assertThat(best.status()).isEqualTo(Status.CONVERGED);
    assertThat(best.backend()).isEqualTo(options().backend());
    assertThat(best.solution().supportCounts()).containsExactly(15, 15);
    assertThat(best.objective()).isCloseTo(checked[0], withinPercentage(1e-8));
    assertThat(checked[1]).isLessThan(2e-3);

    Result<SvmModel> early = problem.solve(options().maxIterations(1));
    assertThat(early.objective())
        .isCloseTo(
            objectiveAndSlope(early.solution(), points, costs, excess, 0)[0],
            withinPercentage(1e-8))
        .isGreaterThan(checked[0]);
    assertThat(early.lowerBound().orElseThrow()).isLessThan(checked[0]);
  }

  @Test
  void aRegressionMinimisesItWhateverTheOffsetOfItsLabels() {
    double[][] points = SvmContract.clouds(200, 2, 2, 1);
    double[] labels = Arrays.stream(points).mapToDouble(x -> 1e6 + Math.sin(x[0]) * x[1]).toArray();
    Dataset data = Dataset.of(SvmContract.dataset(points, 1).samples(), labels);

    Result<SvmModel> result =
        Svm.regressor(data, 0.05)
            .kernel(SvmKernel.rbf(GAMMA))
            .cost(5)
            .landmarks(25)
            .solve(options().tolerance(1e-8));

    double[] costs = new double[200];
    Arrays.fill(costs, 5);
    DoubleBinaryOperator excess =
        (i, f) ->
            Math.signum(f - labels[(int) i]) * Math.max(0, Math.abs(f - labels[(int) i]) - 0.05);
    double[] checked =
        objectiveAndSlope(
            result.solution(),
            points,
            costs,
            excess,
            Arrays.stream(labels).average().orElseThrow());
    assertThat(result.objective()).isCloseTo(checked[0], withinPercentage(1e-4));
    assertThat(checked[1]).isLessThan(2e-3);
    assertThat(Scores.of(labels, result.solution().predict(data.samples())).meanSquaredError())
        .isLessThan(0.02);
  }

  @Test
  void foldsAndProbabilitiesComeCloseToThoseOfTheExactProblem() {
    Dataset data = SvmContract.dataset(SvmContract.clouds(240, 4, 4, 3), 3);
    Svm exact = Svm.classifier(data).kernel(SvmKernel.rbf(0.1));
    double expected = exact.crossValidate(3, options()).solution().scores().accuracy();

    Tuning grid =
        exact
            .landmarks(24)
            .tune(new double[] {0.3, 1}, new double[] {0.1, 200}, 3, options())
            .solution();
    SvmModel model = exact.landmarks(24).probabilities(true).solve(options()).solution();

    assertThat(grid.best().gamma()).isEqualTo(0.1);
    assertThat(grid.best().scores().accuracy()).isCloseTo(expected, within(0.04));
    try (Predictor predictor = model.predictor(options())) {
      double[][] chances = predictor.probabilities(data.samples());
      assertThat(
              IntStream.range(0, 240).mapToDouble(i -> chances[i][i % 3]).average().orElseThrow())
          .isBetween(0.7, 0.9);
    }
  }
}
