package org.fenchel.svm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.stream.IntStream;
import org.fenchel.data.internal.Ranges;
import org.fenchel.data.internal.RowCursor;
import org.fenchel.kernel.Tensor;
import org.fenchel.regression.completion.CompletedMatrix;
import org.fenchel.regression.completion.Completion;
import org.fenchel.regression.completion.Entries;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;
import org.fenchel.svm.margin.Hyperplane;
import org.fenchel.svm.margin.MarginMethod;
import org.fenchel.svm.margin.MarginSvm;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What every back end owes the textbook SVM, {@link Projection} and matrix completion. */
public abstract class LearningContract {
  protected abstract Options options();

  private static List<Samples> bothForms(Samples dense) {
    return List.of(dense, Samples.indexed(RowCursor.select(dense, Ranges.of(0, dense.count()))));
  }

  /** Rows and columns of the cosine transform are orthonormal. */
  static double cosine(int k, int i, int n) {
    return Math.sqrt((k == 0 ? 1.0 : 2.0) / n) * Math.cos(Math.PI * k * (i + 0.5) / n);
  }

  /** Returns {@code Σ σₖ·uₖ·vₖᵀ} with {@code σₖ = 1 / (k + 1)} and cosines for vectors. */
  static double[] withKnownVectors(int rows, int columns, int rank) {
    double[] a = new double[rows * columns];
    for (int k = 0; k < rank; k++) {
      for (int i = 0; i < a.length; i++) {
        a[i] += cosine(k, i / columns, rows) * cosine(k, i % columns, columns) / (k + 1);
      }
    }
    return a;
  }

  /** The nearest points are (±1, 0), so w = (±1, 0). The margins hold at no cost, and λ‖w‖² = λ. */
  @ParameterizedTest
  @EnumSource(MarginMethod.class)
  void theTextbookSvmFindsTheWidestMargin(MarginMethod method) {
    double[] points = {1, 0, 3, 1, 2, -1, -1, 0, -2, 2, -3, -1};
    double[] labels = {1, 1, 1, -1, -1, -1};
    for (Samples samples : bothForms(Samples.of(Tensor.wrap(points, 6, 2)))) {
      Result<Hyperplane> result =
          MarginSvm.softMargin(Dataset.of(samples, labels), 0.1)
              .using(method)
              .solve(options().tolerance(1e-2));
      assertThat(result.status()).isEqualTo(Status.CONVERGED);
      assertThat(result.objective()).isCloseTo(0.1, withinPercentage(1.1));
      assertThat(result.lowerBound().orElseThrow()).isBetween(0.098, 0.1);
      assertThat(result.solution().predict(samples)).isEqualTo(labels);
    }
  }

  @Test
  void aProjectionFindsTheSingularVectors() {
    Samples dense = Samples.of(Tensor.wrap(withKnownVectors(24, 10, 6), 24, 10));
    for (Samples samples : bothForms(dense)) {
      Projection projection = Projection.fit(samples, 2, options());
      double[] coordinates =
          projection.apply(samples, options()).dense().orElseThrow().toDoubleArray();
      for (int k = 0; k < 2; k++) {
        double sign = Math.signum(coordinates[k]);
        for (int i = 0; i < 24; i++) {
          assertThat(sign * coordinates[2 * i + k])
              .isCloseTo(cosine(k, i, 24) / (k + 1), within(1e-5));
        }
      }
    }
  }

  /** With every entry known, completion shrinks each singular value by λ. */
  @Test
  void completionThresholdsTheSingularValues() {
    double[] matrix = withKnownVectors(9, 7, 4);
    Entries.Builder entries = Entries.builder();
    IntStream.range(0, 63).forEach(i -> entries.add("r" + i / 7, "c" + i % 7, matrix[i]));
    Result<CompletedMatrix> result =
        Completion.of(entries.build()).lambda(0.4).solve(options().tolerance(1e-8));
    double optimum = (2 * 0.4 * 0.4 + 1.0 / 9 + 1.0 / 16) / 2 + 0.4 * (0.6 + 0.1);
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.lowerBound().orElseThrow()).isBetween((1 - 2e-8) * optimum, optimum);
    assertThat(result.solution().singularValues())
        .containsExactly(new double[] {0.6, 0.1}, within(1e-3));
  }
}
