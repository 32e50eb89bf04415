package org.fenchel.svm.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Random;
import java.util.stream.IntStream;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;
import org.fenchel.svm.Dataset;
import org.fenchel.svm.Samples;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What training on dense data must do on every back end. */
public abstract class LinearContract {
  protected abstract Options options();

  /** Overlapping clouds round one centre per class, in which a feature is set with this chance. */
  public static Dataset clouds(int count, int features, double chance, int classes) {
    Random random = new Random(5);
    double[] points = new double[count * features];
    for (int i = 0; i < count; i++) {
      for (int j = 0; j < features; j++) {
        points[i * features + j] = random.nextDouble() < chance ? random.nextGaussian() : 0;
      }
      points[i * features + i % classes] += 2;
    }
    return Dataset.of(
        Samples.of(Tensor.wrap(points, count, features)),
        IntStream.range(0, count).mapToDouble(i -> i % classes).toArray());
  }

  /** The objective by its definition, with the default tube and no class weights. */
  public static double objective(LinearModel model, Dataset data, double cost) {
    int type = model.type().number();
    double sum = 0;
    for (double w : model.weights()) {
      sum += type == 5 || type == 6 ? Math.abs(w) : w * w / 2;
    }
    double[][] values = model.decisionValues(data.samples());
    double[] labels = data.labels();
    for (int i = 0; i < labels.length; i++) {
      sum += cost * loss(model, values[i], labels[i]);
    }
    return sum;
  }

  private static double loss(LinearModel model, double[] values, double label) {
    int type = model.type().number();
    if (type > 10) {
      return Math.pow(Math.max(0, Math.abs(label - values[0]) - 0.1), type == 13 ? 1 : 2);
    }
    int own = 0;
    while (model.labels()[own] != label) {
      own++;
    }
    double loss = 0;
    for (int m = 0; m < values.length; m++) {
      double margin = m == own ? values[m] : -values[m];
      loss =
          switch (type) {
            case 4 -> Math.max(loss, (m == own ? 0 : 1) + values[m] - values[own]);
            case 0, 6, 7 -> loss + Math.log1p(Math.exp(-margin));
            default -> loss + Math.pow(Math.max(0, 1 - margin), type == 3 ? 1 : 2);
          };
    }
    return loss;
  }

  @ParameterizedTest
  @EnumSource(LinearType.class)
  void theBoundClosesOnTheTrueObjective(LinearType type) {
    Dataset data = clouds(60, 5, 1, 3);
    Result<LinearModel> result =
        Linear.of(data).type(type).cost(0.5).bias(1).solve(options().tolerance(1e-6));
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    // Crammer and Singer's method has no matrix product to give to BLAS or a GPU, and says so.
    boolean served =
        type != LinearType.CRAMMER_SINGER
            || (options().backend() != Backend.BLAS && options().backend() != Backend.CUDA);
    assertThat(result.backend() == options().backend()).isEqualTo(served);
    assertThat(result.warnings()).hasSize(served ? 0 : 1).allMatch(w -> w.contains("cannot use"));
    assertThat(result.objective())
        .isCloseTo(objective(result.solution(), data, 0.5), withinPercentage(1e-9));
    assertThat(result.gap().orElseThrow()).isLessThanOrEqualTo(1e-6);
  }

  @Test
  void singlePrecisionProductsReachADoublePrecisionAnswer() {
    Dataset data = clouds(300, 9, 1, 3);
    Linear problem = Linear.of(data).type(LinearType.SQUARED_HINGE);
    Result<LinearModel> result = problem.solve(options().precision(Precision.F32).tolerance(1e-12));
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.precision()).isEqualTo(Precision.F32);
    assertThat(result.iterations()).isLessThanOrEqualTo(20);
    assertThat(result.objective())
        .isCloseTo(objective(result.solution(), data, 1), withinPercentage(1e-10));
  }

  @Test
  void aSolveCutShortOnEstimatedGradientsReportsItsExactObjective() {
    Dataset data = clouds(300, 9, 1, 3);
    Result<LinearModel> result =
        Linear.of(data)
            .type(LinearType.SQUARED_HINGE)
            .solve(options().precision(Precision.F32).tolerance(1e-12).maxIterations(2));
    assertThat(result.status()).isEqualTo(Status.ITERATION_LIMIT);
    assertThat(result.objective())
        .isCloseTo(objective(result.solution(), data, 1), withinPercentage(1e-10));
  }

  @Test
  void ridgeRegressionHasItsClosedForm() {
    // w = 2C·Σxy / (1 + 2C·Σx²)
    Dataset data = Dataset.of(Samples.of(Tensor.wrap(new double[] {1, 2, 3}, 3, 1)), 2, 3, 7);
    LinearModel model =
        Linear.of(data).type(LinearType.SQUARED_SVR).tube(0).solve(options()).solution();
    assertThat(model.weights()).containsExactly(new double[] {58.0 / 29}, within(1e-9));
  }
}
