package org.fenchel.regression.completion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Factorisations;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.linalg.internal.HostVectors;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CompletionTest {
  private static final Options TIGHT = Options.defaults().tolerance(1e-7);

  /** A random matrix of low rank. */
  private record Planted(double[][] u, double[][] v) {
    static Planted of(int rows, int columns, int rank) {
      Random random = new Random(1);
      return new Planted(gaussian(rows, rank, random), gaussian(columns, rank, random));
    }

    private static double[][] gaussian(int rows, int rank, Random random) {
      double[][] factor = new double[rows][rank];
      for (double[] row : factor) {
        Arrays.setAll(row, k -> random.nextGaussian());
      }
      return factor;
    }

    Entries sample(double share, double noise, double scale, long seed) {
      SplittableRandom random = new SplittableRandom(seed);
      Entries.Builder entries = Entries.builder();
      for (int i = 0; i < u.length; i++) {
        for (int j = 0; j < v.length; j++) {
          if (random.nextDouble() < share) {
            entries.add(
                "r" + i,
                "c" + j,
                scale * (HostVectors.dot(u[i], v[j]) + noise * random.nextGaussian()));
          }
        }
      }
      return entries.build();
    }

    /** The entries have variance equal to the rank. */
    double relativeError(CompletedMatrix fit) {
      return fit.rmse(sample(Math.min(1, 5e4 / u.length / v.length), 0, 1, 99))
          / Math.sqrt(u[0].length);
    }
  }

  private static double[] singularValues(Entries entries) {
    SparseMatrix sparse = entries.matrix();
    Dense dense = Dense.onHost(Shape.of(sparse.rows(), sparse.columns()), Precision.F64);
    for (int entry = 0; entry < entries.size(); entry++) {
      dense.set(
          entries.findRow(entries.row(entry)) * sparse.columns() + sparse.columnIndices()[entry],
          entries.value(entry));
    }
    Dense values = Dense.onHost(Shape.of(Math.min(sparse.rows(), sparse.columns())), Precision.F64);
    Factorisations.svd(dense, null, values, null);
    return values.toDoubleArray();
  }

  @ParameterizedTest
  @CsvSource({
    "30,20,3",
    "20,45,0.5",
    "1,9,0.5",
    "9,1,0.5",
    "1,1,0.01",
    "2,2,0.001",
    "12,12,1000",
    "40,40,0.01"
  })
  void withAllEntriesKnownItShrinksTheSingularValues(int rows, int columns, double lambda) {
    Entries entries = Planted.of(rows, columns, 3).sample(1, 0.5, 1, 2);
    double optimum = 0;
    int rank = 0;
    for (double value : singularValues(entries)) {
      optimum += value > lambda ? lambda * (value - lambda / 2) : value * value / 2;
      rank += value > lambda ? 1 : 0;
    }
    Result<CompletedMatrix> fit = Completion.of(entries).lambda(lambda).solve(TIGHT);
    assertThat(fit.status()).isEqualTo(Status.CONVERGED);
    assertThat(fit.objective()).isCloseTo(optimum, withinPercentage(1e-5));
    assertThat(fit.solution().rank()).isEqualTo(rank);
    for (Checkpoint check : fit.history()) {
      assertThat(check.lowerBound().orElseThrow()).isLessThanOrEqualTo(optimum * (1 + 1e-12));
    }
  }

  @Test
  void aRankLimitTruncatesTheSvdOfAFullMatrix() {
    Entries entries = Planted.of(30, 20, 5).sample(1, 0.5, 1, 2);
    Result<CompletedMatrix> fit = Completion.of(entries).rank(3).lambda(0).solve();
    assertThat(fit.status()).isEqualTo(Status.CONVERGED);
    assertThat(fit.lowerBound()).isEmpty();
    assertThat(fit.solution().singularValues())
        .containsExactly(Arrays.copyOf(singularValues(entries), 3), within(1e-3));
  }

  @Test
  void theCornerOfLeastNuclearNormIsFound() {
    // The nuclear norm of [1 1; 1 x] is least at x = 1, where it is 2.
    Entries entries = Entries.builder().add("a", "p", 1).add("a", "q", 1).add("b", "p", 1).build();
    Result<CompletedMatrix> fit = Completion.of(entries).lambda(0.01).solve();
    assertThat(fit.lowerBound().orElseThrow()).isBetween(0.0198, 0.02);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void rankFiveIsRecoveredFromFivePerCent(boolean convex) {
    Planted truth = Planted.of(2000, 2000, 5);
    Completion problem = Completion.of(truth.sample(0.05, 0, 1, 2));
    Result<CompletedMatrix> fit = (convex ? problem.lambda(0.01) : problem.rank(5)).solve();
    assertThat(fit.status()).isEqualTo(Status.CONVERGED);
    assertThat(fit.iterations()).isLessThan(40);
    assertThat(fit.solution().rank()).isEqualTo(5);
    assertThat(truth.relativeError(fit.solution())).isLessThan(1e-3);
    assertThat(fit.solution().boundRisk() > 0).isEqualTo(convex);
  }

  @Test
  void theChosenLambdaPredictsAboutAsWellAsAny() {
    Planted truth = Planted.of(100, 80, 3);
    Completion problem = Completion.of(truth.sample(0.4, 1, 1, 2));
    double best = Double.POSITIVE_INFINITY;
    for (double lambda = 24; lambda > 2; lambda /= 2) {
      best = Math.min(best, truth.relativeError(problem.lambda(lambda).solve().solution()));
    }
    assertThat(truth.relativeError(problem.solve().solution())).isLessThan(1.1 * best);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-50, 1e-6, 1e6, 1e50})
  void rescalingChangesNothing(double scale) {
    Planted truth = Planted.of(40, 30, 2);
    Result<CompletedMatrix> plain = Completion.of(truth.sample(0.5, 0.3, 1, 2)).lambda(2).solve();
    Result<CompletedMatrix> scaled =
        Completion.of(truth.sample(0.5, 0.3, scale, 2)).lambda(2 * scale).solve();
    assertThat(scaled.objective() / scale / scale)
        .isCloseTo(plain.objective(), withinPercentage(1e-4));
    assertThat(scaled.iterations()).isCloseTo(plain.iterations(), within(3L));
  }

  @Test
  void threadsChangeNoBit() {
    Completion problem = Completion.of(Planted.of(300, 200, 4).sample(0.3, 0.1, 1, 2)).lambda(5);
    assertThat(problem.solve(Options.defaults().threads(3)).solution().rowFactor("r7"))
        .isEqualTo(problem.solve(Options.defaults().threads(1)).solution().rowFactor("r7"));
  }

  @ParameterizedTest
  @CsvSource({"60,40,0.3", "25,90,0.1", "50,50,1", "3,2,1"})
  void theSpectralBoundsAreAboveTheNormAndClose(int rows, int columns, double share) {
    Entries entries = Planted.of(rows, columns, 1).sample(share, 20, 1, 2);
    double norm = singularValues(entries)[0];
    try (Workspace workspace = Router.open(Backend.REFERENCE, 1)) {
      SpectralBound bound =
          new SpectralBound(new ResidualMatrix(entries.matrix(), 0, 1, workspace), workspace);
      bound.estimate();
      for (double tolerance : new double[] {0.5, 1e-2, 1e-8}) {
        assertThat(bound.probable(norm, tolerance)).isBetween(norm, norm * (1 + tolerance));
        assertThat(bound.proved()).isBetween(norm, norm * (1 + tolerance));
      }
    }
  }

  @Test
  void aHugeSparseMatrixIsNeverFormed() {
    Entries.Builder entries = Entries.builder();
    for (int i = 0; i < 60_000; i++) {
      entries.add("r" + i, "c" + i, i == 0 ? 5 : 0.5);
    }
    // A diagonal is soft-thresholded. Dense, it would take 29 GB.
    Result<CompletedMatrix> fit = Completion.of(entries.build()).lambda(1).solve();
    assertThat(fit.status()).isEqualTo(Status.CONVERGED);
    assertThat(fit.solution().predict("r0", "c0")).isCloseTo(4, within(1e-2));
  }

  @Test
  void repeatsAreAveragedAndNewIdsGetMeans() {
    Entries entries =
        Entries.builder()
            .add("a", "p", 1)
            .add("b", "p", 6)
            .add("a", "q", 4)
            .add("a", "p", 3)
            .build();
    assertThat(List.of(entries.size(), entries.repeats())).containsExactly(3, 1);
    CompletedMatrix fit = Completion.of(entries).center(true).lambda(100).solve().solution();
    assertThat(fit.predict("b", "q")).isEqualTo(4);
    assertThat(fit.predict("a", "new")).isEqualTo(3);
    assertThat(fit.predict("b", "new")).isEqualTo(6);
    assertThat(fit.predict("new", "new")).isEqualTo(4);
    assertThatThrownBy(() -> Completion.of(entries).lambda(0).solve())
        .hasMessageContaining("positive lambda");
  }

  @Test
  void constantEntriesLeaveNothingToFitOnceCentred() {
    Completion problem =
        Completion.of(Entries.builder().add("a", "p", 2).add("b", "q", 2).build()).center(true);
    for (Result<CompletedMatrix> fit : List.of(problem.solve(), problem.rank(4).solve())) {
      assertThat(fit.status()).isEqualTo(Status.CONVERGED);
      assertThat(fit.solution().predict("a", "q")).isEqualTo(2);
    }
  }
}
