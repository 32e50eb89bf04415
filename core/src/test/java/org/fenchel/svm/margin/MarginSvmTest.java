package org.fenchel.svm.margin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.Tensor;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;
import org.fenchel.svm.Dataset;
import org.fenchel.svm.Samples;
import org.fenchel.svm.Svm;
import org.fenchel.svm.SvmKernel;
import org.fenchel.svm.SvmModel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class MarginSvmTest {
  private static final Options OPTIONS = Options.defaults().threads(1);

  /** Takes each point's label and then its two features. */
  private static Dataset points(double... rows) {
    int count = rows.length / 3;
    double[] labels = new double[count];
    double[] x = new double[2 * count];
    Arrays.setAll(labels, i -> rows[3 * i]);
    Arrays.setAll(x, k -> rows[k / 2 * 3 + 1 + k % 2]);
    return Dataset.of(Samples.of(Tensor.wrap(x, count, 2)), labels);
  }

  private static Dataset clouds(int count, int features, double apart, double stretch) {
    Random random = new Random(1);
    double[] x = new double[count * features];
    double[] labels = new double[count];
    Arrays.setAll(labels, i -> i % 3 == 0 ? 1 : -1);
    Arrays.setAll(
        x,
        k ->
            (5 + random.nextGaussian() + apart * labels[k / features])
                * (k % features == 0 ? stretch : 1));
    return Dataset.of(Samples.of(Tensor.wrap(x, count, features)), labels);
  }

  private static double[] margins(Hyperplane plane, Dataset data) {
    double[] values = plane.decisionValues(data.samples());
    double[] labels = data.labels();
    Arrays.setAll(values, i -> labels[i] == plane.labels()[0] ? values[i] : -values[i]);
    return values;
  }

  private static double softObjective(Hyperplane plane, Dataset data, double lambda) {
    return Arrays.stream(margins(plane, data)).map(u -> Math.max(0, 1 - u)).average().orElseThrow()
        + lambda / Math.pow(plane.margin(), 2);
  }

  @ParameterizedTest
  @EnumSource
  void theHardMarginBisectsTheShortestLineBetweenTheHulls(MarginMethod method) {
    // From (3, 3) to the middle of the edge from (2, 0) to (0, 2).
    Dataset data = points(7, 5, 4, 7, 3, 3, 2, 2, 0, 2, -1, 0, 2, 0, 2);
    Result<Hyperplane> result = MarginSvm.hardMargin(data).using(method).solve(OPTIONS);
    Hyperplane plane = result.solution();
    double accuracy = Math.sqrt(method.defaultTolerance());
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.method())
        .isEqualTo(method == MarginMethod.AUTO ? "interior-point" : "" + method);
    assertThat(0.25).isBetween(result.lowerBound().orElseThrow(), result.objective());
    assertThat(plane.w()).containsExactly(new double[] {0.5, 0.5}, within(accuracy));
    assertThat(plane.b()).isCloseTo(-2, within(4 * accuracy));
    assertThat(plane.margin()).isCloseTo(Math.sqrt(2), within(accuracy));
    assertThat(plane.labels()).containsExactly(7, 2);
    assertThat(plane.supportRows()).containsExactly(1, 2, 4);
    assertThat(Arrays.stream(margins(plane, data)).min().orElseThrow()).isGreaterThanOrEqualTo(1);
  }

  @ParameterizedTest
  @EnumSource
  void theBiasIsFree(MarginMethod method) {
    // The objective is 1 − w + 2w², far from the origin as near it.
    Dataset data = points(-1, 999, 0, 1, 1001, 0);
    Result<Hyperplane> result = MarginSvm.softMargin(data, 2).using(method).solve(OPTIONS);
    assertThat(result.objective()).isCloseTo(0.875, within(method.defaultTolerance()));
    assertThat(result.solution().predict(data.samples())).containsExactly(-1, 1);
  }

  @ParameterizedTest
  @EnumSource
  void hullsThatCrossOrTouchAreInfeasible(MarginMethod method) {
    for (Dataset data :
        List.of(
            points(1, 0, 0, 1, 1, 1, -1, 0, 1, -1, 1, 0),
            points(1, 0, 0, 1, 2, 0, 1, 1, 1, -1, 1, 0, -1, 1, -1),
            points(1, 3, 4, -1, 3, 4),
            points(1, 0, 0, -1, 0, 0),
            clouds(200, 3, 0.3, 1e6))) {
      Result<Hyperplane> result = MarginSvm.hardMargin(data).using(method).solve(OPTIONS);
      assertThat(result.status()).isEqualTo(Status.INFEASIBLE);
      assertThat(result.stopReasons().get(0).value()).isLessThanOrEqualTo(1e-9);
    }
  }

  @Test
  void aThinGapIsNoTouch() {
    Dataset data = points(1, 0, 1e-5, 1, 2, 1e-5, 1, 1, 1, -1, 1, 0, -1, 1, -1);
    Result<Hyperplane> result = MarginSvm.hardMargin(data).solve(OPTIONS);
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.solution().margin()).isCloseTo(5e-6, withinPercentage(1e-3));
  }

  @ParameterizedTest
  @CsvSource({"150, 4", "20, 40"})
  void allMethodsAgreeWithEachOtherAndWithTheKernelMachine(int count, int features) {
    Dataset data = clouds(count, features, 0.4, 1);
    double lambda = 0.05;
    Result<SvmModel> kernel =
        Svm.classifier(data)
            .kernel(SvmKernel.linear())
            .cost(1 / (2 * lambda * count))
            .solve(OPTIONS.precision(Precision.F64).tolerance(1e-9));
    for (MarginMethod method : MarginMethod.values()) {
      Result<Hyperplane> result = MarginSvm.softMargin(data, lambda).using(method).solve(OPTIONS);
      Hyperplane plane = result.solution();
      assertThat(result.status()).as("%s", method).isEqualTo(Status.CONVERGED);
      assertThat(result.objective())
          .isCloseTo(softObjective(plane, data, lambda), within(1e-12))
          .isCloseTo(
              2 * lambda * kernel.objective(), withinPercentage(101 * method.defaultTolerance()));
      assertThat(result.history())
          .allMatch(check -> check.lowerBound().orElseThrow() <= 2 * lambda * kernel.objective());
      assertThat(plane.toModel().predict(data.samples())).isEqualTo(plane.predict(data.samples()));
    }
  }

  @Test
  void theDefaultDoesNotMindUnscaledFeatures() {
    Result<Hyperplane> result = MarginSvm.softMargin(clouds(500, 4, 0.5, 1e6), 1e-3).solve(OPTIONS);
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.iterations()).isLessThan(40);
  }

  @ParameterizedTest
  @CsvSource({"1100, interior-point", "2000, forward-backward"})
  void sparseUnitVectorsAreAllSupportVectors(int count, String method) {
    // Each weight is ±1, however large its feature's index.
    SparseMatrix units =
        SparseMatrix.wrap(
            2_000_000_000,
            IntStream.rangeClosed(0, count).toArray(),
            IntStream.range(0, count).map(i -> 999_999 * i).toArray(),
            DoubleStream.generate(() -> 1).limit(count).toArray());
    Dataset data =
        Dataset.of(Samples.of(units), IntStream.range(0, count).mapToDouble(i -> i % 2).toArray());
    Result<Hyperplane> result = MarginSvm.hardMargin(data).solve(OPTIONS);
    assertThat(result.method()).isEqualTo(method);
    assertThat(result.objective()).isCloseTo(count / 2.0, withinPercentage(1e-4));
    assertThat(result.solution().supportRows()).hasSize(count);
  }

  @Test
  void badProblemsAreRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> MarginSvm.hardMargin(points(1, 0, 0, 2, 1, 1, 3, 2, 2)).solve())
        .withMessageContainingAll("has 3", "Dataset.select()");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> MarginSvm.hardMargin(points(1, 0, 0, 2, 1, Double.NaN)).solve())
        .withMessageContainingAll("Point 2", "feature 2");
    assertThatIllegalArgumentException().isThrownBy(() -> MarginSvm.softMargin(points(1, 0, 0), 0));
  }
}
