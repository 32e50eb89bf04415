package org.fenchel.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import org.fenchel.kernel.Backend;
import org.fenchel.regression.completion.CompletedMatrix;
import org.fenchel.regression.completion.Completion;
import org.fenchel.regression.completion.Entries;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;
import org.junit.jupiter.api.Test;

/** Wherever a solve is stopped, it ends there and tells the truth about what it has. */
class StoppedFitTest {
  private static final Options OPTIONS = Options.defaults().backend(Backend.REFERENCE).threads(1);

  /** Cancels at looks that are spread over the whole solve, and returns the warnings met. */
  private static <T> String cancelThroughout(
      Function<Options, Result<T>> solve, int leastLooks, Consumer<Result<T>> check) {
    AtomicInteger looks = new AtomicInteger();
    Result<T> whole = solve.apply(OPTIONS.cancellation(() -> looks.incrementAndGet() < 0));
    int all = looks.get();
    assertThat(all).as("looks at the deadline").isGreaterThanOrEqualTo(leastLooks);
    Set<String> warnings = new HashSet<>();
    for (int last = 1; last < 0.8 * all; last += 1 + last / 2) {
      int stop = last;
      looks.set(0);
      Result<T> result = solve.apply(OPTIONS.cancellation(() -> looks.incrementAndGet() >= stop));
      assertThat(result.status()).as("look %d of %d", stop, all).isEqualTo(Status.CANCELLED);
      assertThat(result.iterations()).isLessThanOrEqualTo(whole.iterations());
      check.accept(result);
      warnings.addAll(result.warnings());
    }
    return String.join("\n", warnings);
  }

  private static String cancelThroughout(Planted data, Regression problem, int leastLooks) {
    double optimum = problem.solve(OPTIONS).objective();
    return cancelThroughout(
        problem::solve,
        leastLooks,
        result -> {
          assertThat(result.objective())
              .isCloseTo(data.objective(result.solution()), withinPercentage(1e-9));
          assertThat(result.lowerBound().orElse(0)).isLessThanOrEqualTo(optimum);
        });
  }

  @Test
  void aFactorisationOrGramMatrixIsAbandoned() {
    Planted data = Planted.of(1500, 150, 1, Loss.squared());
    // Each takes one iteration, between two checks.
    cancelThroughout(data, data.dense(), 8);
    cancelThroughout(data, data.dense().penalty(Penalty.ridge()).alpha(0.1), 4);
  }

  @Test
  void aSetUpThatIsCutGivesTheConstantModel() {
    Planted data = Planted.of(1200, 120, 1, Loss.logistic());
    assertThat(cancelThroughout(data, data.dense().loss(Loss.logistic()), 15))
        .contains("only a constant");
  }

  @Test
  void aZeroLimitOrAnInterruptEndsTheSetUpOfAPath() {
    Planted data = Planted.of(4000, 300, 1, Loss.squared());
    Regression lasso = data.dense().penalty(Penalty.lasso());
    Result<RegressionPath> limited = lasso.crossValidate(3, 0, OPTIONS.timeLimit(Duration.ZERO));
    Thread.currentThread().interrupt();
    Result<RegressionPath> interrupted = lasso.path(OPTIONS);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(limited.status()).isEqualTo(Status.TIME_LIMIT);
    assertThat(interrupted.status()).isEqualTo(Status.CANCELLED);
    for (Result<RegressionPath> result : List.of(limited, interrupted)) {
      assertThat(result.history()).isEmpty();
      assertThat(result.warnings()).singleElement().asString().contains("no alpha was chosen");
      assertThat(result.objective())
          .isCloseTo(data.objective(result.solution().model(0)), withinPercentage(1e-9));
    }
  }

  @Test
  void crossValidationKeepsOnlyWholeFolds() {
    Planted data = Planted.of(60, 20, 1, Loss.squared());
    Regression lasso = data.dense().penalty(Penalty.lasso()).pathLength(10);
    String warnings =
        cancelThroughout(
            options -> lasso.crossValidate(4, 0, options),
            50,
            result -> {
              RegressionPath path = result.solution();
              assertThat(path.folds()).isLessThan(path.size() < 10 ? 1 : 4);
              assertThat(result.objective())
                  .isCloseTo(data.objective(path.model(path.chosen())), withinPercentage(1e-9));
            });
    assertThat(warnings).contains("0 of 4 folds", "1 of 4 folds");
  }

  /** At such close values of α each fit is solved before its first step. */
  @Test
  void aPathOfFitsThatNeedNoStepIsStoppedToo() {
    Result<RegressionPath> result =
        Planted.of(30, 5, 1, Loss.squared())
            .dense()
            .penalty(Penalty.lasso())
            .pathRatio(1 - 1e-9)
            .path(OPTIONS.timeLimit(Duration.ZERO));
    assertThat(result.status()).isEqualTo(Status.TIME_LIMIT);
    assertThat(result.solution().size()).isOne();
  }

  private static Entries ratings() {
    Random random = new Random(1);
    double[] u = random.doubles(3 * 400, -1, 1).toArray();
    Entries.Builder entries = Entries.builder();
    for (int i = 0; i < 240; i++) {
      for (int j = 240; j < 400; j++) {
        double value = u[i] * u[j] + u[400 + i] * u[400 + j] + u[800 + i] * u[800 + j];
        entries.add("r" + i, "c" + j, value + 0.2 * random.nextGaussian());
      }
    }
    return entries.build();
  }

  @Test
  void aCompletionReturnsItsLastWholeStep() {
    Entries entries = ratings();
    Completion problem = Completion.of(entries).lambda(4.5);
    double optimum = problem.solve(OPTIONS).objective();
    cancelThroughout(
        problem::solve,
        30,
        result -> {
          assertObjective(entries, result);
          assertThat(result.lowerBound().orElse(0)).isLessThanOrEqualTo(optimum);
        });
  }

  @Test
  void theChoiceOfLambdaIsStoppedAndSaysSo() {
    Entries entries = ratings();
    assertThat(
            cancelThroughout(
                Completion.of(entries).rank(4)::solve,
                20,
                result -> assertObjective(entries, result)))
        .contains("lambda was not validated", "a smaller one may predict better");
  }

  private static void assertObjective(Entries entries, Result<CompletedMatrix> result) {
    CompletedMatrix fit = result.solution();
    double objective = entries.size() * Math.pow(fit.rmse(entries), 2) / 2;
    for (double value : fit.singularValues()) {
      objective += fit.lambda() * value;
    }
    assertThat(result.objective()).isCloseTo(objective, withinPercentage(1e-9));
  }
}
