package org.fenchel.svm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.fenchel.svm.SvmContract.clouds;
import static org.fenchel.svm.SvmContract.dataset;

import java.util.Arrays;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fenchel.data.internal.Classes;
import org.fenchel.data.internal.Folds;
import org.fenchel.kernel.Tensor;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What the other types, precomputed kernels, folds and grids must do on every back end. */
public abstract class MachineContract {
  private static final double GAMMA = 0.3;
  private static final double COST = 2;
  private static final double NU = 0.4;
  private static final double TUBE = 0.2;

  protected abstract Options options();

  private static Dataset curve(double[][] points) {
    double[] targets = new double[points.length];
    Arrays.setAll(targets, i -> Math.sin(points[i][0]) + 0.3 * points[i][1] * points[i][2] + i % 2);
    return Dataset.of(dataset(points, 2).samples(), targets);
  }

  private static Svm pose(SvmType type, Dataset data) {
    return switch (type) {
      case C_SVC -> Svm.classifier(data).cost(COST);
      case NU_SVC -> Svm.nuClassifier(data, NU);
      case ONE_CLASS -> Svm.oneClass(data, NU);
      case EPSILON_SVR -> Svm.regressor(data, TUBE).cost(COST);
      case NU_SVR -> Svm.nuRegressor(data, NU).cost(COST);
    };
  }

  private static Dataset dataFor(SvmType type, double[][] points) {
    return type.isRegression() ? curve(points) : dataset(points, 2);
  }

  private static double kernel(boolean linear, double[] x, double[] y) {
    double dot = 0;
    double distance = 0;
    for (int k = 0; k < x.length; k++) {
      dot += x[k] * y[k];
      distance += (x[k] - y[k]) * (x[k] - y[k]);
    }
    return linear ? dot : Math.exp(-GAMMA * distance);
  }

  static Stream<Object[]> machines() {
    return Stream.of(SvmType.NU_SVC, SvmType.ONE_CLASS, SvmType.EPSILON_SVR, SvmType.NU_SVR)
        .flatMap(
            type ->
                Stream.of(
                    new Object[] {type, false, 4},
                    new Object[] {type, true, 4},
                    new Object[] {type, true, 900}));
  }

  /** A feasible dual point and a primal one with the same value are both optimal. */
  @ParameterizedTest
  @MethodSource("machines")
  void theModelMeetsItsOwnDual(SvmType type, boolean linear, int features) {
    double[][] points = clouds(200, features, 4, 2);
    Dataset data = dataFor(type, points);
    Result<SvmModel> result =
        pose(type, data)
            .kernel(linear ? SvmKernel.linear() : SvmKernel.rbf(GAMMA))
            .epsilon(1e-7)
            .solve(options());
    SvmModel model = result.solution();
    int n = points.length;
    double[] beta = new double[n];
    int[] rows = model.supportRows();
    IntStream.range(0, rows.length).forEach(s -> beta[rows[s]] = model.coefficient(s, 0));
    double[] f = new double[n];
    Arrays.setAll(f, i -> sum(n, j -> beta[j] * kernel(linear, points[i], points[j])));
    double half = sum(n, i -> beta[i] * f[i]) / 2;
    double b = -model.rho()[0];
    double[] y = data.labels();
    double mass = sum(n, i -> Math.abs(beta[i]));
    double largest = Arrays.stream(beta).map(Math::abs).max().orElseThrow();
    double[] errors = new double[n];
    Arrays.setAll(errors, i -> Math.abs(y[i] - f[i] - b));
    double tube = Arrays.stream(errors).sorted().toArray()[(int) (n - NU * n)];
    double c = mass / (NU * n);
    double primal =
        switch (type) {
          case ONE_CLASS -> sum(n, i -> Math.max(0, -f[i] - b)) + NU * n * b;
          case EPSILON_SVR -> COST * sum(n, i -> Math.max(0, errors[i] - TUBE));
          case NU_SVR -> COST * (NU * n * tube + sum(n, i -> Math.max(0, errors[i] - tube)));
          default -> c * sum(n, i -> Math.max(0, 1 - (1 - 2 * y[i]) * (f[i] + b))) - mass;
        };
    double dual =
        !type.isRegression()
            ? 0
            : sum(n, i -> y[i] * beta[i]) - (type == SvmType.NU_SVR ? 0 : TUBE * mass);

    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(model.type()).isEqualTo(type);
    assertThat(sum(n, i -> beta[i]))
        .isCloseTo(type == SvmType.ONE_CLASS ? NU * n : 0, within(1e-9));
    assertThat(largest).isLessThanOrEqualTo((type.hasCost() ? COST : c) * (1 + 1e-12));
    assertThat(mass).isLessThanOrEqualTo(type == SvmType.NU_SVR ? COST * NU * n + 1e-9 : 1e9);
    double size = Math.max(1, Math.abs(dual - half));
    assertThat(half + primal).isCloseTo(dual - half, within(1e-5 * size));
    // A ν-SVR's model does not hold its tube, and the best one for it may beat the solver's.
    double leeway = type == SvmType.NU_SVR ? COST * n * 1e-7 : 0;
    assertThat(result.objective() - (half + primal)).isBetween(-1e-6 * size, 1e-6 * size + leeway);
    assertThat(result.lowerBound().orElseThrow()).isCloseTo(dual - half, within(1e-8 * size));
    try (Predictor predictor = model.predictor(options())) {
      assertThat(predictor.decisionValues(data.samples())[5][0]).isCloseTo(f[5] + b, within(1e-3));
    }
  }

  private static double sum(int count, IntToDoubleFunction term) {
    return IntStream.range(0, count).mapToDouble(term).sum();
  }

  @Test
  void aWeightOfTwoIsTheClassGivenTwice() {
    Dataset data = dataset(clouds(120, 4, 4, 2), 2);
    int[] doubled =
        IntStream.concat(IntStream.range(0, 120), IntStream.range(0, 60).map(i -> 2 * i + 1))
            .toArray();
    assertThat(
            Svm.classifier(data)
                .classWeights(Map.of(1, 2.0))
                .epsilon(1e-6)
                .solve(options())
                .objective())
        .isCloseTo(
            Svm.classifier(data.select(doubled)).epsilon(1e-6).solve(options()).objective(),
            withinPercentage(1e-4));
  }

  private static Samples kernelMatrix(double[][] rows, double[][] columns) {
    double[] values = new double[rows.length * columns.length];
    Arrays.setAll(
        values, i -> kernel(false, rows[i / columns.length], columns[i % columns.length]));
    return Samples.of(Tensor.wrap(values, rows.length, columns.length));
  }

  @ParameterizedTest
  @EnumSource
  void aPrecomputedKernelIsTheKernelItself(SvmType type) {
    double[][] points = clouds(90, 4, 4, 2);
    Dataset data = dataFor(type, points);
    Result<SvmModel> direct =
        pose(type, data).kernel(SvmKernel.rbf(GAMMA)).epsilon(1e-7).solve(options());
    Result<SvmModel> given =
        pose(type, Dataset.of(kernelMatrix(points, points), data.labels()))
            .kernel(SvmKernel.precomputed())
            .epsilon(1e-7)
            .solve(options());
    assertThat(given.lowerBound().orElseThrow())
        .isCloseTo(direct.objective(), withinPercentage(1e-3));
    double[][] test = Arrays.copyOfRange(clouds(110, 4, 4, 2), 90, 110);
    try (Predictor predictor = given.solution().predictor(options())) {
      assertThat(predictor.predict(kernelMatrix(test, points)))
          .containsExactly(direct.solution().predict(dataset(test, 2).samples()), within(1e-4));
      assertThatIllegalArgumentException()
          .isThrownBy(() -> predictor.predict(kernelMatrix(test, test)))
          .withMessageContaining("needs kernel values up to");
    }
  }

  private Result<SvmModel> onMatrix(double... values) {
    return Svm.classifier(Dataset.of(Samples.of(Tensor.wrap(values, 2, values.length / 2)), 1, -1))
        .kernel(SvmKernel.precomputed())
        .solve(options());
  }

  @Test
  void aMatrixThatIsNoKernelHasNoBoundOrIsRefused() {
    assertThat(onMatrix(1, 1, 1, 1).lowerBound()).isPresent();
    assertThat(onMatrix(1, 2, 2, 1).lowerBound()).isEmpty();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> onMatrix(1, 0.5, 0, 1))
        .withMessageContaining("not symmetric");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> onMatrix(1, 0, 0, 0, 1, 0))
        .withMessageContaining("2 x 3");
  }

  @ParameterizedTest
  @EnumSource
  void crossValidationIsTrainingWithoutEachFold(SvmType type) {
    double[][] points = clouds(90, 4, 4, 3);
    Dataset data = type.isRegression() ? curve(points) : dataset(points, 3);
    Classes classes = new Classes(type.isClassifier() ? data.labels() : new double[90]);
    Folds folds = Folds.stratified(classes, 3, 7);
    double[] predictions =
        pose(type, data).epsilon(1e-7).seed(7).crossValidate(3, options()).solution().predictions();
    for (int fold = 0; fold < 3; fold++) {
      SvmModel model =
          pose(type, data.select(folds.training(fold))).epsilon(1e-7).solve(options()).solution();
      assertThat(Arrays.stream(folds.heldOut(fold)).mapToDouble(i -> predictions[i]).toArray())
          .containsExactly(model.predict(data.samples().select(folds.heldOut(fold))), within(1e-4));
    }
  }

  /** The small cache has no room for the dot products. */
  @ParameterizedTest
  @CsvSource({"C_SVC, 100", "EPSILON_SVR, 100", "NU_SVR, 100", "EPSILON_SVR, 0.04"})
  void eachCellOfAGridIsItsOwnCrossValidation(SvmType type, double megabytes) {
    Svm problem =
        pose(type, dataFor(type, clouds(70, 4, 4, 2))).epsilon(1e-6).cacheMegabytes(megabytes);
    Tuning tuning =
        problem.tune(new double[] {8, 0.5, 8}, new double[] {0.5, 0.05}, 2, options()).solution();
    assertThat(tuning.cells()).extracting(Tuning.Cell::cost).containsExactly(0.5, 0.5, 8.0, 8.0);
    for (Tuning.Cell cell : tuning.cells()) {
      Svm alone = problem.cost(cell.cost()).kernel(SvmKernel.rbf(cell.gamma()));
      double error = alone.crossValidate(2, options()).solution().scores().meanSquaredError();
      assertThat(cell.scores().meanSquaredError()).isCloseTo(error, withinPercentage(0.01));
      assertThat(tuning.best().scores().meanSquaredError()).isLessThanOrEqualTo(error * 1.0001);
    }
  }

  @ParameterizedTest
  @EnumSource
  void shrinkingChangesThePathButNotTheOptimum(SvmType type) {
    Svm problem =
        pose(type, dataFor(type, clouds(400, 3, 3, 2))).kernel(SvmKernel.linear()).epsilon(1e-6);
    Result<SvmModel> shrunk = problem.solve(options());
    Result<SvmModel> plain = problem.shrinking(false).solve(options());
    assertThat(shrunk.objective()).isCloseTo(plain.objective(), withinPercentage(1e-3));
    assertThat(shrunk.residual().orElseThrow()).isLessThanOrEqualTo(1e-6);
  }

  /** SMO alone takes many millions of steps here. */
  @ParameterizedTest
  @EnumSource(names = {"C_SVC", "NU_SVR"})
  void unscaledFeaturesTakeFewRounds(SvmType type) {
    double[][] points = clouds(300, 4, 4, 2);
    Dataset labelled = dataFor(type, points);
    for (double[] point : points) {
      point[0] = 300 * point[0] + 500;
      point[3] *= 100;
    }
    Result<SvmModel> result =
        pose(type, Dataset.of(dataset(points, 2).samples(), labelled.labels()))
            .kernel(SvmKernel.linear())
            .solve(options().maxIterations(60));
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.gap().orElseThrow()).isLessThan(1e-3);
  }
}
