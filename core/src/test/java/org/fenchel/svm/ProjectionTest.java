package org.fenchel.svm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.fenchel.svm.LearningContract.cosine;

import java.util.List;
import org.fenchel.data.internal.Ranges;
import org.fenchel.data.internal.RowCursor;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.Tensor;
import org.fenchel.solver.Options;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProjectionTest {
  private static final Options OPTIONS = Options.defaults().threads(2);

  private static Samples withKnownVectors(int rows, int columns, int rank) {
    double[] a = LearningContract.withKnownVectors(rows, columns, rank);
    return Samples.of(Tensor.wrap(a, rows, columns));
  }

  @ParameterizedTest
  @CsvSource({"90, 7, 7, 7", "120, 40, 40, 3", "50, 300, 50, 2", "40, 300, 40, 30", "9, 1, 1, 1"})
  void findsTheSingularVectorsOfDenseAndSparsePoints(int rows, int columns, int rank, int count) {
    Samples dense = withKnownVectors(rows, columns, rank);
    Samples sparse = Samples.indexed(RowCursor.select(dense, Ranges.of(0, rows)));
    for (Samples samples : List.of(dense, sparse)) {
      Projection projection = Projection.fit(samples, count, OPTIONS);
      double[] weights = projection.weights().toDoubleArray();
      double[] coordinates = projection.apply(samples).dense().orElseThrow().toDoubleArray();
      for (int k = 0; k < count; k++) {
        double sign = Math.signum(weights[k]);
        for (int j = 0; j < columns; j++) {
          assertThat(sign * weights[j * count + k]).isCloseTo(cosine(k, j, columns), within(1e-5));
        }
        for (int i = 0; i < rows; i++) {
          assertThat(sign * coordinates[i * count + k])
              .isCloseTo(cosine(k, i, rows) / (k + 1), within(1e-5));
        }
      }
    }
  }

  @Test
  void aSlowlyFallingSparseSpectrumConvergesToPositiveDirections() {
    int n = 600;
    int[] columns = new int[n];
    double[] values = new double[n];
    for (int i = 0; i < n; i++) {
      columns[i] = 100_000 * i;
      values[i] = (i % 2 == 0 ? -1 : 1) * (2 - (double) i / n);
    }
    Samples diagonal =
        Samples.indexed(SparseMatrix.wrap(100_000 * n, Ranges.of(0, n + 1), columns, values));
    Projection projection = Projection.fit(diagonal, 3, OPTIONS);
    assertThat(projection.features()).isEqualTo(columns);
    assertThat(projection.weights().slice(0, 3).toDoubleArray())
        .containsExactly(new double[] {1, 0, 0, 0, 1, 0, 0, 0, 1}, within(1e-5));
    assertThat(Projection.fit(diagonal, 3, OPTIONS.threads(1))).isEqualTo(projection);
  }

  @Test
  void componentsBeyondTheRankAreOrthonormalAndCarryNothing() {
    Samples samples = withKnownVectors(30, 100, 2);
    Projection projection = Projection.fit(samples, 4, OPTIONS);
    assertThat(projection.weights().norm2()).isCloseTo(2, within(1e-12));
    double[] coordinates = projection.apply(samples).dense().orElseThrow().toDoubleArray();
    for (int i = 0; i < 30; i++) {
      assertThat(Math.hypot(coordinates[4 * i + 2], coordinates[4 * i + 3])).isLessThan(1e-9);
    }
  }

  @Test
  void unknownFeaturesAreDroppedAndAbsentOnesAreZero() {
    Projection projection =
        Projection.of(new int[] {0, 2, 9}, Tensor.wrap(new double[] {1, 10, 100}, 3, 1));
    Samples points = Samples.of(Tensor.wrap(new float[] {1, 2, 3, 4, 5, 6}, 2, 3));
    assertThat(projection.apply(points).dense().orElseThrow().toDoubleArray())
        .containsExactly(20, 50);
  }

  @Test
  void impossibleRequestsAreRefused() {
    assertThatThrownBy(() -> Projection.fit(withKnownVectors(5, 3, 3), 4, OPTIONS))
        .hasMessageContaining("at most 3 components");
    Samples huge = Samples.of(Tensor.wrap(new double[] {1e200, 1, 2, 3}, 2, 2));
    assertThatThrownBy(() -> Projection.fit(huge, 1, OPTIONS)).hasMessageContaining("too large");
  }
}
