package org.fenchel.svm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import org.fenchel.data.internal.Ranges;
import org.fenchel.data.internal.RowCursor;
import org.fenchel.kernel.Backend;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;
import org.fenchel.svm.linear.Linear;
import org.fenchel.svm.linear.LinearContract;
import org.fenchel.svm.linear.LinearModel;
import org.fenchel.svm.linear.LinearType;
import org.fenchel.svm.linear.ParameterSearch;
import org.fenchel.svm.margin.Hyperplane;
import org.fenchel.svm.margin.MarginSvm;
import org.junit.jupiter.api.Test;

/** Every phase ends when it is told to, and the result says what there is. */
class StoppingTest {
  private static final Options OPTIONS = Options.defaults().backend(Backend.REFERENCE).threads(2);
  private static final Options NO_TIME = OPTIONS.timeLimit(Duration.ZERO);

  /** Cancels once it has been asked so many times. */
  private static Options cancelledAfter(int questions) {
    AtomicInteger asked = new AtomicInteger();
    return OPTIONS.cancellation(() -> asked.incrementAndGet() > questions);
  }

  @Test
  void pairsThatAreNeverBegunCostNothingAndCountInFull() {
    Dataset data = LinearContract.clouds(120, 40, 1, 40);
    Result<SvmModel> result = Svm.classifier(data).cost(2).probabilities(true).solve(NO_TIME);
    assertThat(result.status()).isEqualTo(Status.TIME_LIMIT);
    assertThat(result.history()).hasSize(1);
    // Each point pays C in each of its 39 pairs.
    assertThat(result.objective()).isEqualTo(2.0 * 120 * 39);
    assertThat(result.lowerBound()).hasValue(0);
    assertThat(result.warnings()).anyMatch(w -> w.contains("1 of the 780 pairs"));
    assertThat(result.warnings()).anyMatch(w -> w.contains("calibrated"));
    assertThat(result.solution().predict(data.samples())).hasSize(120);
  }

  @Test
  void aMachineThatIsCutAnywhereReportsTheObjectiveOfItsModel() {
    Dataset data = LinearContract.clouds(3000, 3, 1, 2);
    Svm problem = Svm.classifier(data).kernel(SvmKernel.rbf(1));
    double optimum = problem.solve(OPTIONS).objective();
    for (int questions = 0; questions < 12; questions++) {
      Result<SvmModel> result = problem.solve(cancelledAfter(questions));
      assertThat(result.status()).isEqualTo(Status.CANCELLED);
      assertThat(result.lowerBound().orElseThrow()).isLessThanOrEqualTo(optimum);
      assertThat(result.objective())
          .isCloseTo(objective(result.solution(), data), withinPercentage(1e-3));
    }
  }

  private static double objective(SvmModel model, Dataset data) {
    try (Predictor predictor = model.predictor(OPTIONS)) {
      double[][] values = predictor.decisionValues(data.samples());
      double[] labels = data.labels();
      double sum = 0;
      for (int i = 0; i < labels.length; i++) {
        sum += Math.max(0, 1 - (labels[i] == model.labels()[0] ? 1 : -1) * values[i][0]);
      }
      int[] rows = model.supportRows();
      for (int v = 0; v < rows.length; v++) {
        sum += model.coefficient(v, 0) * (values[rows[v]][0] + model.rho()[0]) / 2;
      }
      return sum;
    }
  }

  @Test
  void theStartOfANuFormIsAbandoned() {
    Result<SvmModel> result =
        Svm.oneClass(LinearContract.clouds(4000, 3, 1, 2), 0.9).solve(NO_TIME);
    assertThat(result.status()).isEqualTo(Status.TIME_LIMIT);
    assertThat(result.solution().supportRows()).isEmpty();
    assertThat(result.lowerBound()).isEmpty();
  }

  @Test
  void foldsThatAreNeverBegunAreSaidToBeMissing() {
    Dataset data = LinearContract.clouds(300, 3, 1, 3);
    double[] grid = {1, 2, 4};
    assertThat(
            Arrays.<Result<?>>asList(
                Svm.classifier(data).crossValidate(300, NO_TIME),
                Svm.classifier(data).tune(grid, grid, 300, NO_TIME),
                Linear.of(data).crossValidate(300, NO_TIME),
                Linear.of(data).type(LinearType.LOGISTIC).search(300, NO_TIME)))
        .allSatisfy(
            result -> {
              assertThat(result.status()).isEqualTo(Status.TIME_LIMIT);
              assertThat(result.history()).hasSize(1);
              assertThat(result.lowerBound()).isEmpty();
              assertThat(result.warnings()).anyMatch(w -> w.contains("0 of the 300 folds"));
            });
  }

  @Test
  void aSearchThatIsCutKeepsOnlyItsFinishedTrials() {
    Linear problem = Linear.of(LinearContract.clouds(200, 4, 1, 2)).type(LinearType.LOGISTIC);
    ParameterSearch whole = problem.search(4, OPTIONS).solution();
    Result<ParameterSearch> cut = problem.search(4, cancelledAfter(8));
    assertThat(cut.status()).isEqualTo(Status.CANCELLED);
    assertThat(cut.warnings()).anyMatch(w -> w.contains("search was stopped"));
    assertThat(whole.trials().stream().map(trial -> trial.scores().correct()))
        .startsWith(
            cut.solution().trials().stream()
                .map(trial -> trial.scores().correct())
                .toArray(Long[]::new));
  }

  @Test
  void aLinearStepOnManyClassesIsCutShort() {
    Dataset dense = LinearContract.clouds(3000, 400, 0.1, 60);
    Dataset data =
        Dataset.of(
            Samples.indexed(RowCursor.select(dense.samples(), Ranges.of(0, 3000))), dense.labels());
    Thread.currentThread().interrupt();
    Result<LinearModel> unstarted = Linear.of(data).type(LinearType.SQUARED_HINGE).solve(OPTIONS);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(unstarted.status()).isEqualTo(Status.CANCELLED);
    assertThat(unstarted.objective()).isEqualTo(3000.0 * 60);

    Result<LinearModel> result = Linear.of(data).solve(cancelledAfter(3));
    assertThat(result.status()).isEqualTo(Status.CANCELLED);
    assertThat(result.iterations()).isEqualTo(1);
    double[] weights = result.solution().weights();
    assertThat(Arrays.copyOf(weights, 60)).endsWith(0);
    assertThat(weights[0]).isNotZero();
    assertThat(result.objective())
        .isCloseTo(LinearContract.objective(result.solution(), data, 1), withinPercentage(1e-9));
  }

  @Test
  void theSetUpOfTheTextbookMachineIsAbandoned() {
    Dataset data = LinearContract.clouds(200, 400, 1, 2);
    Result<Hyperplane> result = MarginSvm.softMargin(data, 0.1).solve(NO_TIME);
    assertThat(result.status()).isEqualTo(Status.TIME_LIMIT);
    assertThat(result.solution().w()).containsOnly(0);
    assertThat(result.objective()).isCloseTo(1, withinPercentage(1e-9));
  }

  @Test
  void componentsAreAbandonedOnlyByThoseWhoAsk() {
    Samples samples = LinearContract.clouds(3000, 200, 1, 2).samples();
    assertThat(Projection.tryFit(samples, 2, NO_TIME)).isEmpty();
    assertThat(Projection.tryFit(samples, 2, OPTIONS))
        .contains(Projection.fit(samples, 2, NO_TIME));
  }
}
