package org.fenchel.svm.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import org.fenchel.data.internal.Folds;
import org.fenchel.data.internal.Ranges;
import org.fenchel.data.internal.RowCursor;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.Tensor;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;
import org.fenchel.svm.Dataset;
import org.fenchel.svm.Samples;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ReferenceLinearTest extends LinearContract {
  @Override
  protected Options options() {
    return Options.defaults().backend(Backend.REFERENCE);
  }

  private static Dataset sparse(Dataset data) {
    int[] all = Ranges.of(0, data.samples().count());
    return Dataset.of(Samples.indexed(RowCursor.select(data.samples(), all)), data.labels());
  }

  private static Dataset oneEntryEach(int columns, int[] indices, double... labels) {
    double[] ones = new double[indices.length];
    Arrays.fill(ones, 1);
    int[] starts = Ranges.of(0, indices.length + 1);
    return Dataset.of(Samples.indexed(SparseMatrix.wrap(columns, starts, indices, ones)), labels);
  }

  @ParameterizedTest
  @EnumSource(LinearType.class)
  void noBoundOfTheSparseMethodsIsAboveAnObjectiveOfTheDenseOnes(LinearType type) {
    for (int classes = 2; classes <= 3; classes++) {
      Dataset data = clouds(150, 40, 0.1, classes);
      Options tight = options().tolerance(1e-7);
      Result<LinearModel> dense = Linear.of(data).type(type).cost(3).bias(2).solve(tight);
      Result<LinearModel> sparse = Linear.of(sparse(data)).type(type).cost(3).bias(2).solve(tight);
      assertThat(sparse.status()).isEqualTo(Status.CONVERGED);
      double optimum = objective(dense.solution(), data, 3);
      assertThat(objective(sparse.solution(), data, 3))
          .isCloseTo(optimum, withinPercentage(2e-5))
          .isCloseTo(sparse.objective(), withinPercentage(1e-9));
      for (Checkpoint check : sparse.history()) {
        assertThat(check.lowerBound().orElseThrow()).isLessThanOrEqualTo(optimum * (1 + 1e-12));
      }
    }
  }

  @ParameterizedTest
  @EnumSource(LinearType.class)
  void anyNumberOfThreadsGivesTheSameBits(LinearType type) {
    Linear problem = Linear.of(sparse(clouds(600, 200, 0.03, 5))).type(type).bias(1);
    assertThat(problem.solve(options().threads(4)).solution().weights())
        .isEqualTo(problem.solve(options().threads(1)).solution().weights());
  }

  @ParameterizedTest
  @EnumSource(LinearType.class)
  void degenerateDataEnds(LinearType type) {
    Samples none = Samples.of(SparseMatrix.wrap(0, new int[4], new int[0], new double[0]));
    Dataset[] sets = {
      Dataset.of(none, 1, 2, 3),
      oneEntryEach(9, new int[] {1, 8}, 4, 4),
      oneEntryEach(9, new int[] {1, 1, 2, 3, 4, 5, 6, 7, 8}, 1, -1, 1, 1, 1, 1, 1, 1, 1)
    };
    for (Dataset data : sets) {
      Result<LinearModel> result = Linear.of(data).type(type).solve(options().tolerance(1e-6));
      assertThat(result.status()).isEqualTo(Status.CONVERGED);
      assertThat(result.objective()).isCloseTo(objective(result.solution(), data, 1), within(1e-9));
    }
  }

  @Test
  void crossValidationIsTrainingOnTheOtherFolds() {
    Dataset data = sparse(clouds(90, 30, 0.1, 3));
    Options tight = options().tolerance(1e-12);
    double[] predictions =
        Linear.of(data)
            .type(LinearType.SQUARED_SVR_DUAL)
            .crossValidate(18, tight)
            .solution()
            .predictions();
    Folds folds = Folds.random(90, 18, 1);
    for (int fold = 0; fold < 18; fold++) {
      LinearModel model =
          Linear.of(data.select(folds.training(fold)))
              .type(LinearType.SQUARED_SVR)
              .solve(tight)
              .solution();
      for (int point : folds.heldOut(fold)) {
        assertThat(predictions[point])
            .isCloseTo(model.predict(data.samples().select(point))[0], within(1e-4));
      }
    }
  }

  @Test
  void aWarmTrialScoresLikeAColdOne() {
    Linear problem = Linear.of(clouds(200, 6, 1, 3)).type(LinearType.LOGISTIC).epsilon(1e-7);
    ParameterSearch search = problem.search(4, options()).solution();
    ParameterSearch.Trial best = search.best();
    assertThat(search.trials()).allMatch(t -> t.scores().correct() <= best.scores().correct());
    assertThat(problem.cost(best.cost()).crossValidate(4, options()).solution().scores().correct())
        .isEqualTo(best.scores().correct());
  }

  @Test
  void featureZeroIsAFeature() {
    Dataset data = oneEntryEach(2, new int[] {0, 1}, -1, 1);
    LinearModel model = Linear.of(data).solve(options()).solution();
    assertThat(model.firstIndex()).isZero();
    assertThat(model.labels()).containsExactly(1, -1);
    // ½w² + (1 − w)² is least at ⅔.
    assertThat(model.weights()).containsExactly(new double[] {-2.0 / 3, 2.0 / 3}, within(1e-6));
  }

  @Test
  void probabilitiesSumToOneEvenFarFromAllClasses() {
    LinearModel model =
        LinearModel.of(LinearType.LOGISTIC, new int[] {1, 2, 3}, 1, -1, new double[] {-1, -1, -2});
    assertThat(model.probabilities(Samples.of(Tensor.wrap(new double[] {5000}, 1, 1)))[0])
        .containsExactly(new double[] {0.5, 0.5, 0}, within(1e-12));
  }

  @Test
  void whatCannotBeTrainedIsRefusedAtOnce() {
    Dataset wide = oneEntryEach(2_000_000_001, new int[] {1, 2_000_000_000}, 1, -1);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Linear.of(wide).solve(options()))
        .withMessageContaining("2000000000");
    Dataset nan = Dataset.of(Samples.of(Tensor.wrap(new double[] {1, Double.NaN}, 2, 1)), 1, 2);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Linear.of(nan).solve(options()))
        .withMessageContaining("not finite");
  }
}
