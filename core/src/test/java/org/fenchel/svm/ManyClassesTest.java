package org.fenchel.svm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fenchel.data.internal.Ranges;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.Tensor;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ManyClassesTest {
  private static final Options OPTIONS = Options.defaults().backend(Backend.REFERENCE).threads(2);

  /** An iteration limit has every pair solved by the working-set method. */
  private static final Options ONE_BY_ONE = OPTIONS.maxIterations(1L << 40);

  /** Forty classes of four to eleven points, and if asked, two of seventy among them. */
  private static Dataset classes(boolean someLarge) {
    Random random = new Random(3);
    List<Double> labels = new ArrayList<>();
    for (int c = 0; c < 40; c++) {
      labels.addAll(Collections.nCopies(someLarge && c % 20 == 3 ? 70 : 4 + c % 8, (double) c));
    }
    Collections.shuffle(labels, random);
    double[] points = new double[3 * labels.size()];
    Arrays.setAll(
        points,
        k -> 2 * Math.sin(labels.get(k / 3) * (1 + k % 3 * 2.3)) + 0.3 * random.nextGaussian());
    return Dataset.of(
        Samples.of(Tensor.wrap(points, labels.size(), 3)),
        labels.stream().mapToDouble(label -> label).toArray());
  }

  static Stream<Svm> problems() {
    return Stream.of(
        Svm.classifier(classes(false)),
        Svm.classifier(classes(true)).cost(5).classWeights(Map.of(7, 0.1)),
        Svm.classifier(classes(false)).kernel(SvmKernel.linear()).cost(100),
        // With no whole ν·n/2, each class has a free variable, and so the margin is unique.
        Svm.nuClassifier(classes(false), 0.37));
  }

  @ParameterizedTest
  @MethodSource("problems")
  void smallPairsGetTheFunctionsOfTheWorkingSetMethod(Svm problem) {
    Result<SvmModel> small = problem.solve(OPTIONS.tolerance(1e-8));
    Result<SvmModel> general = problem.solve(ONE_BY_ONE.tolerance(1e-8));

    assertThat(small.status()).isEqualTo(Status.CONVERGED);
    assertThat(small.gap().orElseThrow()).isLessThanOrEqualTo(1e-8);
    assertThat(small.objective()).isCloseTo(general.objective(), withinPercentage(1e-4));
    assertThat(small.iterations()).isLessThan(general.iterations() / 2);
    // Where a whole range of biases is best, both take its middle.
    assertThat(small.solution().rho()).containsExactly(general.solution().rho(), within(5e-3));
    Samples points = classes(false).samples();
    assertThat(small.solution().predict(points))
        .containsExactly(general.solution().predict(points));
  }

  @Test
  void aPrecomputedKernelGivesWhatItsFormulaDoes() {
    Dataset data = classes(false);
    double[] x = data.samples().dense().orElseThrow().toDoubleArray();
    int n = data.samples().count();
    double[] matrix = new double[n * n];
    Arrays.setAll(
        matrix,
        at -> IntStream.range(0, 3).mapToDouble(k -> x[at / n * 3 + k] * x[at % n * 3 + k]).sum());
    Dataset stored = Dataset.of(Samples.of(Tensor.wrap(matrix, n, n)), data.labels());
    Options tight = OPTIONS.tolerance(1e-8);

    assertThat(Svm.classifier(stored).kernel(SvmKernel.precomputed()).solve(tight).objective())
        .isCloseTo(
            Svm.classifier(data).kernel(SvmKernel.linear()).solve(tight).objective(),
            withinPercentage(1e-5));
  }

  @Test
  void theBoundHoldsAtLibsvmsToleranceAndTheHistoryHasOneCheckABlock() {
    Svm problem = Svm.classifier(classes(false));
    double optimum = problem.solve(ONE_BY_ONE.tolerance(1e-10)).objective();

    Result<SvmModel> result = problem.solve(OPTIONS);

    assertThat(optimum).isBetween(result.lowerBound().orElseThrow(), result.objective());
    assertThat(result.residual().orElseThrow()).isLessThanOrEqualTo(1e-3);
    assertThat(result.precision()).isEqualTo(Precision.F64);
    // 300 points make two groups.
    assertThat(result.history()).hasSize(3).extracting(Checkpoint::part).isSorted().endsWith(779);
    assertThat(result.history()).extracting(Checkpoint::parts).containsOnly(780);
  }

  @Test
  void largePairsKeepAllTheirChecksUnlessThereAreVeryManyProblems() {
    List<Checkpoint> checks = Svm.classifier(classes(true)).solve(OPTIONS).history();
    double[] costs = {1, 2, 3, 4, 5, 6, 7, 8, 9};
    List<Checkpoint> ofGrid =
        Svm.classifier(classes(false)).tune(costs, new double[] {1}, 3, OPTIONS).history();

    // Each of the two large classes meets 38 small ones and the other, from a gap of 1.
    assertThat(checks).filteredOn(check -> check.gap().orElseThrow() == 1).hasSize(77);
    // 21,060 problems come in three folds of three blocks.
    assertThat(ofGrid).extracting(Checkpoint::part).containsExactly(0, 1, 2, 3, 4, 5, 6, 7, 8);
  }

  @Test
  void foldsAndProbabilitiesAreThoseOfTheWorkingSetMethod() {
    Svm problem = Svm.classifier(classes(false)).epsilon(1e-7);
    double[] grid = {0.3, 3};

    assertThat(problem.tune(grid, grid, 2, OPTIONS).solution().cells())
        .zipSatisfy(
            problem.tune(grid, grid, 2, ONE_BY_ONE).solution().cells(),
            (small, general) ->
                assertThat(small.scores().correct())
                    .isEqualTo(general.scores().correct())
                    .isGreaterThan(50));
    assertThat(problem.probabilities(true).solve(OPTIONS).solution().sigmoids().orElseThrow())
        .zipSatisfy(
            problem.probabilities(true).solve(ONE_BY_ONE).solution().sigmoids().orElseThrow(),
            (small, general) -> assertThat(small.a()).isCloseTo(general.a(), within(1e-2)));
  }

  /** Random functions have many cycles and ties. */
  @ParameterizedTest
  @ValueSource(ints = {3, 6, 70})
  void theClassWithTheMostVotesWinsAndOfEqualsTheFirst(int classes) {
    Random random = new Random(classes);
    int[] counts = new int[classes];
    Arrays.fill(counts, 1);
    double[][] coefficients = new double[classes][];
    Arrays.setAll(coefficients, v -> random.doubles(classes - 1, -1, 1).toArray());
    int[] columns = Ranges.of(1, classes);
    SparseMatrix units =
        SparseMatrix.wrap(
            classes + 1,
            Ranges.of(0, classes + 1),
            columns,
            Arrays.stream(counts).asDoubleStream().toArray());
    double[] rho = random.doubles(classes * (classes - 1) / 2, -0.2, 0.2).toArray();
    SvmModel model =
        SvmModel.classifier(
            SvmKernel.linear(), Ranges.of(0, classes), counts, units, coefficients, rho);
    double[] points = random.ints(300L * classes, -8, 8).mapToDouble(k -> k / 8.0).toArray();

    double[] predictions = model.predict(Samples.of(Tensor.wrap(points, 300, classes)));

    for (int p = 0; p < 300; p++) {
      double[] x = Arrays.copyOfRange(points, p * classes, (p + 1) * classes);
      int[] votes = new int[classes];
      for (int i = 0, pair = 0; i < classes; i++) {
        for (int j = i + 1; j < classes; j++) {
          votes[coefficients[i][j - 1] * x[i] + coefficients[j][i] * x[j] > rho[pair++] ? i : j]++;
        }
      }
      int most = Arrays.stream(votes).max().orElseThrow();
      int winner =
          IntStream.range(0, classes).filter(c -> votes[c] == most).findFirst().orElseThrow();
      assertThat(predictions[p]).isEqualTo(winner).isEqualTo(model.predict(x));
    }
  }
}
