package org.fenchel.svm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.Tensor;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;
import org.fenchel.svm.linear.LinearContract;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What training and prediction must do on every back end. */
public abstract class SvmContract {
  protected abstract Options options();

  /** Overlapping clouds round one centre per class, with only so many features of a point set. */
  public static double[][] clouds(int count, int features, int present, int classes) {
    Random random = new Random(11);
    double[][] points = new double[count][features];
    for (int i = 0; i < count; i++) {
      for (int k = 0; k < present; k++) {
        points[i][present == features ? k : random.nextInt(features)] = random.nextGaussian();
      }
      points[i][i % classes] += 2;
    }
    return points;
  }

  public static Dataset dataset(double[][] points, int classes) {
    double[] flat = Arrays.stream(points).flatMapToDouble(Arrays::stream).toArray();
    return Dataset.of(
        Samples.of(Tensor.wrap(flat, points.length, points[0].length)),
        IntStream.range(0, points.length).mapToDouble(i -> i % classes).toArray());
  }

  private double[][] decisions(SvmModel model, Samples samples) {
    try (Predictor predictor = model.predictor(options())) {
      return predictor.decisionValues(samples);
    }
  }

  @Test
  void twoPointsHaveTheMidlineBetweenThem() {
    Dataset data = Dataset.of(Samples.of(Tensor.wrap(new double[] {1, 5}, 2, 1)), -1, 1);
    Result<SvmModel> result = Svm.classifier(data).kernel(SvmKernel.linear()).solve(options());
    // w = 1/2 and b = −3/2, with +1 as the first class although it comes second.
    assertThat(result.objective()).isCloseTo(0.125, within(1e-12));
    assertThat(result.backend()).isEqualTo(options().backend());
    assertThat(result.solution().labels()).containsExactly(1, -1);
    assertThat(result.solution().rho()).containsExactly(new double[] {1.5}, within(1e-12));
    assertThat(result.solution().predict(Samples.of(Tensor.wrap(new float[] {2.9f, 3.1f}, 2, 1))))
        .containsExactly(-1, 1);
  }

  static Stream<Object[]> problems() {
    return Stream.of(SvmKernel.linear(), SvmKernel.polynomial(3, 0.2, 1), SvmKernel.rbf(0.2))
        .flatMap(
            kernel ->
                Stream.of(
                    new Object[] {kernel, 6, 1000},
                    new Object[] {kernel, 900, 1000},
                    new Object[] {kernel, 6, 2}));
  }

  /** Weak duality then proves the bound, whatever the solver did. */
  @ParameterizedTest
  @MethodSource("problems")
  void theCertificateIsThatOfTheModelReturned(SvmKernel kernel, int features, int rounds) {
    double[][] points = clouds(400, features, 6, 2);
    Result<SvmModel> result =
        Svm.classifier(dataset(points, 2))
            .kernel(kernel)
            .cost(2)
            .solve(options().maxIterations(rounds));
    SvmModel model = result.solution();
    double[][] vectors = dense(model.supportVectors(), features);
    double squaredNorm = 0;
    double mass = 0;
    double balance = 0;
    for (int s = 0; s < vectors.length; s++) {
      assertThat(model.coefficient(s, 0) * (s < model.supportCounts()[0] ? 1 : -1))
          .isBetween(0.0, 2.0);
      squaredNorm += model.coefficient(s, 0) * score(model, vectors, vectors[s]);
      mass += Math.abs(model.coefficient(s, 0));
      balance += model.coefficient(s, 0);
    }
    double loss = 0;
    for (int i = 0; i < points.length; i++) {
      loss +=
          Math.max(
              0, 1 - (i % 2 == 0 ? 1 : -1) * (score(model, vectors, points[i]) - model.rho()[0]));
    }
    assertThat(balance).isCloseTo(0, within(1e-11));
    assertThat(result.objective()).isCloseTo(squaredNorm / 2 + 2 * loss, withinPercentage(1e-8));
    assertThat(result.lowerBound().orElseThrow())
        .isCloseTo(mass - squaredNorm / 2, withinPercentage(1e-6))
        .isLessThanOrEqualTo(mass - squaredNorm / 2);
    assertThat(result.status()).isEqualTo(rounds == 2 ? Status.ITERATION_LIMIT : Status.CONVERGED);
    assertThat(decisions(model, dataset(points, 2).samples())[7][0])
        .isCloseTo(score(model, vectors, points[7]) - model.rho()[0], within(1e-3));
  }

  private static double[][] dense(SparseMatrix matrix, int features) {
    double[][] rows = new double[matrix.rows()][features];
    for (int row = 0; row < rows.length; row++) {
      for (int entry = matrix.rowStarts()[row]; entry < matrix.rowStarts()[row + 1]; entry++) {
        rows[row][matrix.columnIndices()[entry] - 1] = matrix.values()[entry];
      }
    }
    return rows;
  }

  private static double score(SvmModel model, double[][] vectors, double[] x) {
    double score = 0;
    for (int s = 0; s < vectors.length; s++) {
      double dot = 0;
      double distance = 0;
      for (int k = 0; k < x.length; k++) {
        dot += vectors[s][k] * x[k];
        distance += (vectors[s][k] - x[k]) * (vectors[s][k] - x[k]);
      }
      score +=
          model.coefficient(s, 0)
              * switch (model.kernel().type()) {
                case LINEAR -> dot;
                case POLYNOMIAL -> Math.pow(0.2 * dot + 1, 3);
                default -> Math.exp(-0.2 * distance);
              };
    }
    return score;
  }

  @Test
  void singlePrecisionRowsStillReachATightGap() {
    Result<SvmModel> result =
        Svm.classifier(dataset(clouds(300, 6, 6, 2), 2)).solve(options().tolerance(1e-10));
    assertThat(result.precision()).isEqualTo(Precision.F32);
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.gap().orElseThrow()).isLessThanOrEqualTo(1e-10);
  }

  @Test
  void anUnreachableToleranceEndsAsStalled() {
    assertThat(
            Svm.classifier(dataset(clouds(200, 6, 6, 2), 2)).solve(options().tolerance(0)).status())
        .isEqualTo(Status.STALLED);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.01, 0.15})
  void theCacheSizeDoesNotChangeTheOptimum(double megabytes) {
    Svm problem = Svm.classifier(dataset(clouds(240, 260, 260, 3), 3)).epsilon(1e-5);
    assertThat(problem.cacheMegabytes(megabytes).solve(options()).objective())
        .isCloseTo(problem.solve(options()).objective(), withinPercentage(1e-3));
  }

  @Test
  void manyClassesAreTheirPairs() {
    double[][] points = clouds(150, 5, 5, 3);
    Dataset all = dataset(points, 3);
    Result<SvmModel> whole = Svm.classifier(all).epsilon(1e-7).solve(options());
    double[][] lastTwo =
        IntStream.range(0, 150)
            .filter(i -> i % 3 != 0)
            .mapToObj(i -> points[i])
            .toArray(double[][]::new);
    SvmModel pair = Svm.classifier(dataset(lastTwo, 2)).epsilon(1e-7).solve(options()).solution();
    assertThat(whole.history()).extracting(Checkpoint::part).containsOnly(0, 1, 2);
    assertThat(
            Arrays.stream(decisions(whole.solution(), all.samples()))
                .mapToDouble(row -> row[2])
                .toArray())
        .containsExactly(
            Arrays.stream(decisions(pair, all.samples())).mapToDouble(row -> row[0]).toArray(),
            within(1e-4));
  }

  @Test
  void featuresNearAMillionDoNotCancel() {
    double[][] points = clouds(200, 4, 4, 2);
    double expected = Svm.classifier(dataset(points, 2)).solve(options()).objective();
    double[][] far =
        Arrays.stream(points)
            .map(row -> Arrays.stream(row).map(v -> v + 1e6).toArray())
            .toArray(double[][]::new);
    assertThat(
            Svm.classifier(dataset(far, 2)).solve(options().precision(Precision.F32)).objective())
        .isCloseTo(expected, withinPercentage(0.05));
  }

  /** Two copies of a problem, too far apart to feel each other, have twice its optimum. */
  @ParameterizedTest
  @ValueSource(ints = {6, 900})
  void aTimestampColumnDoesNotCancelTheOthers(int features) {
    double[][] points = clouds(100, features, 6, 2);
    Result<SvmModel> alone =
        Svm.classifier(dataset(points, 2))
            .kernel(SvmKernel.rbf(0.2))
            .epsilon(1e-6)
            .solve(options());
    double[][] stamped = new double[200][];
    for (int i = 0; i < 200; i++) {
      stamped[i] = Arrays.copyOf(points[i % 100], features + 1);
      stamped[i][features] = i < 100 ? 1.1e9 : 1.7e9;
    }
    Result<SvmModel> both =
        Svm.classifier(dataset(stamped, 2))
            .kernel(SvmKernel.rbf(0.2))
            .epsilon(1e-6)
            .solve(options());
    assertThat(both.lowerBound().orElseThrow())
        .isCloseTo(2 * alone.objective(), withinPercentage(1e-3));
    assertThat(decisions(both.solution(), dataset(stamped, 2).samples())[107][0])
        .isCloseTo(decisions(alone.solution(), dataset(points, 2).samples())[7][0], within(1e-4));
  }

  @Test
  void aFeatureThatTrainingNeverSawCountsAsDistance() {
    int billions = 2_000_000_000;
    SparseMatrix train =
        SparseMatrix.wrap(
            billions + 1, new int[] {0, 1, 2}, new int[] {0, billions}, new double[] {1, 1});
    SvmModel model =
        Svm.classifier(Dataset.of(Samples.indexed(train), 1, -1))
            .kernel(SvmKernel.rbf(0.5))
            .solve(options())
            .solution();
    SparseMatrix test =
        SparseMatrix.wrap(8, new int[] {0, 1, 3}, new int[] {0, 0, 7}, new double[] {1, 1, 2});
    double[][] values = decisions(model, Samples.indexed(test));
    assertThat(values[0][0]).isCloseTo(1 - Math.exp(-1), within(1e-6));
    assertThat(values[1][0]).isCloseTo(values[0][0] * Math.exp(-2), within(1e-6));
  }

  @Test
  void indefiniteKernelsHaveNoBound() {
    for (SvmKernel kernel :
        List.of(SvmKernel.sigmoid(0.3, -0.5), SvmKernel.polynomial(2, 0.3, -1))) {
      Result<SvmModel> result =
          Svm.classifier(dataset(clouds(200, 4, 4, 2), 2)).kernel(kernel).solve(options());
      assertThat(result.status()).isEqualTo(Status.CONVERGED);
      assertThat(result.lowerBound()).isEmpty();
      assertThat(result.gap()).isEmpty();
      assertThat(result.residual().orElseThrow()).isLessThanOrEqualTo(1e-3);
    }
  }

  @Test
  void oneClassAndContradictoryDuplicatesEnd() {
    Samples same = Samples.of(Tensor.wrap(new double[] {1, 1, 1, 1}, 4, 1));
    Result<SvmModel> single = Svm.classifier(Dataset.of(same, 7, 7, 7, 7)).solve(options());
    assertThat(single.solution().predict(same)).containsOnly(7);
    assertThat(single.warnings()).singleElement().asString().contains("one class");
    // No function separates them, so each of the four pays C.
    assertThat(Svm.classifier(Dataset.of(same, 1, 2, 1, 2)).cost(3).solve(options()).objective())
        .isCloseTo(12, within(1e-9));
  }

  @Test
  void badInputIsRefused() {
    Samples samples = Samples.of(Tensor.wrap(new double[] {1, Double.NaN}, 2, 1));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Svm.classifier(Dataset.of(samples, 1, 2)).solve(options()))
        .withMessageContaining("NaN");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Svm.classifier(Dataset.of(samples, 1, 2.5)).solve(options()))
        .withMessageContaining("whole numbers");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Svm.classifier(Dataset.of(samples, 1, 2)).cost(-1))
        .withMessageContaining("cost");
  }

  @Test
  void threadsMayShareAPredictor() throws InterruptedException, ExecutionException {
    Dataset data = LinearContract.clouds(200, 5, 1, 3);
    SvmModel model = Svm.classifier(data).solve(options()).solution();
    ExecutorService pool = Executors.newFixedThreadPool(4);
    try (Predictor shared = model.predictor(options().threads(2))) {
      List<Callable<double[]>> calls = new ArrayList<>();
      List<double[]> expected = new ArrayList<>();
      for (int call = 0; call < 2000; call++) {
        Samples point = data.samples().select(call % 200);
        calls.add(() -> shared.decisionValues(point)[0]);
        expected.add(shared.decisionValues(point)[0]);
      }
      List<Future<double[]>> answers = pool.invokeAll(calls);
      for (int call = 0; call < answers.size(); call++) {
        assertThat(answers.get(call).get()).isEqualTo(expected.get(call));
      }
    } finally {
      pool.shutdown();
    }
  }
}
