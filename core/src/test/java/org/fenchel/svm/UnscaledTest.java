package org.fenchel.svm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Random;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Tensor;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;
import org.fenchel.svm.linear.Linear;
import org.fenchel.svm.linear.LinearModel;
import org.fenchel.svm.linear.LinearType;
import org.fenchel.svm.linear.ParameterSearch;
import org.fenchel.svm.margin.MarginSvm;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Columns in raw units are solved, or get a warning. */
class UnscaledTest {
  private static final Options OPTIONS = Options.defaults().backend(Backend.REFERENCE);
  private static final int COUNT = 400;

  /** A sum of money, a year, and a small column that alone decides the class, but for a tenth. */
  private static Dataset customers(int classes, double money) {
    return customers(COUNT, classes, money);
  }

  private static Dataset customers(int count, int classes, double money) {
    Random random = new Random(3);
    double[] x = new double[3 * count];
    double[] labels = new double[count];
    for (int i = 0; i < count; i++) {
      int own = i % classes;
      x[3 * i] = Math.rint(money * (1 + random.nextDouble()));
      x[3 * i + 1] = 1990 + random.nextInt(30);
      x[3 * i + 2] = own - (classes - 1) / 2.0 + 0.6 * (random.nextDouble() - 0.5);
      labels[i] = i % 20 < 2 ? (own + 1) % classes : own;
    }
    return Dataset.of(Samples.of(Tensor.wrap(x, count, 3)), labels);
  }

  @ParameterizedTest
  @EnumSource(LinearType.class)
  void everyLinearTypeSolvesFewRawColumns(LinearType type) {
    for (int classes = 2; classes <= 3; classes++) {
      Linear problem = Linear.of(customers(classes, 3e5)).type(type).bias(1);
      Result<LinearModel> result = problem.solve(OPTIONS);
      assertThat(result.status()).isEqualTo(Status.CONVERGED);
      assertThat(result.warnings()).isEmpty();
      assertThat(result.gap().orElseThrow()).isLessThanOrEqualTo(0.05);
      assertThat(result.iterations()).isLessThan(60);
    }
  }

  @ParameterizedTest
  @EnumSource(LinearType.class)
  void soDoesCrossValidation(LinearType type) {
    Result<Validation> result =
        Linear.of(customers(2, 3e5)).type(type).bias(1).crossValidate(4, OPTIONS);
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.warnings()).isEmpty();
    if (type.isRegression()) {
      // The labels' variance is ¼.
      assertThat(result.solution().scores().meanSquaredError()).isLessThan(0.15);
    } else {
      assertThat(result.solution().scores().accuracy()).isGreaterThan(0.88);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"LOGISTIC", "SQUARED_HINGE"})
  void theSearchGoesOnUntilTheNarrowColumnCounts(LinearType type) {
    Result<ParameterSearch> result =
        Linear.of(customers(2, 3e5)).type(type).bias(1).search(4, OPTIONS);
    assertThat(result.warnings()).isEmpty();
    assertThat(result.solution().best().scores().accuracy()).isGreaterThan(0.88);
  }

  @Test
  void theLinearKernelAgreesWithTheInteriorPointMethod() {
    Dataset data = customers(2, 3e5);
    Result<SvmModel> result = Svm.classifier(data).kernel(SvmKernel.linear()).solve(OPTIONS);
    double optimum = COUNT * MarginSvm.softMargin(data, 0.5 / COUNT).solve(OPTIONS).objective();
    assertThat(result.warnings()).isEmpty();
    assertThat(result.objective()).isCloseTo(optimum, withinPercentage(1));
    assertThat(result.lowerBound().orElseThrow()).isBetween(0.95 * optimum, optimum);
  }

  @Test
  void aGapThatRoundingKeepsWideGetsAWarningFromEveryCall() {
    // Each call runs to the limit on SMO's steps, and a step costs less on few points.
    Svm problem = Svm.classifier(customers(100, 2, 3e8)).kernel(SvmKernel.linear()).epsilon(10);
    double[] one = {1};
    assertThat(
            Arrays.<Result<?>>asList(
                Svm.classifier(customers(40, 2, 3e9)).kernel(SvmKernel.linear()).solve(OPTIONS),
                problem.crossValidate(2, OPTIONS),
                problem.tune(one, one, 2, OPTIONS)))
        .allSatisfy(
            result -> assertThat(result.warnings()).anyMatch(w -> w.contains("scale them")));
  }

  @Test
  void aKernelMachineGoesOnWhereEpsilonIsCoarseBesideTheTargets() {
    // No target is as large as the default violation, so the rule holds at the start.
    double[] x = new Random(1).doubles(100).toArray();
    double[] targets = Arrays.stream(x).map(value -> 1e-4 * Math.sin(6 * value)).toArray();
    Dataset data = Dataset.of(Samples.of(Tensor.wrap(x, 100, 1)), targets);
    Result<SvmModel> result =
        Svm.regressor(data, 0).kernel(SvmKernel.rbf(10)).cost(1e-3).solve(OPTIONS);
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.warnings()).isEmpty();
    assertThat(result.gap().orElseThrow()).isLessThanOrEqualTo(0.05);
  }

  @Test
  void aLinearGapThatStaysWideGetsAWarningFromEveryCall() {
    // No β in f64 has a product with this column that is below 1 for certain.
    Linear problem = Linear.of(customers(2, 1e16)).type(LinearType.L1_LOGISTIC);
    assertThat(problem.solve(OPTIONS).warnings()).anyMatch(w -> w.contains("scale them"));
    assertThat(problem.crossValidate(2, OPTIONS).warnings())
        .anyMatch(w -> w.contains("scale them"));
  }
}
