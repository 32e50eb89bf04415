package org.fenchel.solver.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Router;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;
import org.fenchel.solver.StopReason;
import org.fenchel.solver.StopRule;
import org.junit.jupiter.api.Test;

class DriverTest {
  /** Its objective is 1 + 2⁻ᵏ, its bound 1, and its residual 4⁻ᵏ. */
  private static class Halving implements Iteration {
    int steps;

    @Override
    public void step() {
      steps++;
    }

    @Override
    public Measurement measure() {
      return new Measurement(
          1 + Math.pow(2, -steps),
          OptionalDouble.of(1),
          0,
          OptionalDouble.of(Math.pow(4, -steps)),
          false);
    }
  }

  private static Result<String> solve(Iteration method, Options options) {
    Driver driver = new Driver(options, StopRule.gap(1e-3), 1000);
    return driver.result(
        "point", driver.run(method), "halving", Router.open(Backend.REFERENCE, 1), Precision.F64);
  }

  @Test
  void stopsAtTheFirstCheckThatMeetsTheRuleAndSaysWhy() {
    List<Checkpoint> seen = new ArrayList<>();
    Result<String> result = solve(new Halving(), Options.defaults().progress(seen::add));
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.iterations()).isEqualTo(10);
    assertThat(result.stopReasons()).containsExactly(new StopReason("gap", 1.0 / 1025, 1e-3));
    assertThat(result.history()).hasSize(11).isEqualTo(seen);
  }

  @Test
  void rulesCompose() {
    StopRule gap = StopRule.gap(1e-3);
    StopRule residual = StopRule.residual(1e-3);
    assertThat(solve(new Halving(), Options.defaults().stopRule(gap.or(residual))).iterations())
        .isEqualTo(5);
    Result<String> both = solve(new Halving(), Options.defaults().stopRule(residual.and(gap)));
    assertThat(both.iterations()).isEqualTo(10);
    assertThat(both.stopReasons()).extracting(StopReason::rule).containsExactly("residual", "gap");
  }

  @Test
  void theIterationLimitCutsTheLastBatchShort() {
    Halving method =
        new Halving() {
          @Override
          public int stepsBetweenChecks(long stepsTaken) {
            return 4;
          }
        };
    Result<String> result = solve(method, Options.defaults().maxIterations(6));
    assertThat(result.status()).isEqualTo(Status.ITERATION_LIMIT);
    assertThat(result.history()).extracting(Checkpoint::iteration).containsExactly(0L, 4L, 6L);
    assertThat(result.objective()).isEqualTo(1 + 1.0 / 64);
  }

  @Test
  void timeLimitCancellationAndInterruptEndTheSolve() {
    assertThat(solve(new Halving(), Options.defaults().timeLimit(Duration.ZERO)).status())
        .isEqualTo(Status.TIME_LIMIT);
    Halving method = new Halving();
    Result<String> cancelled =
        solve(method, Options.defaults().cancellation(() -> method.steps == 3));
    assertThat(cancelled.status()).isEqualTo(Status.CANCELLED);
    assertThat(cancelled.gap()).hasValue(1.0 / 9);
    Thread.currentThread().interrupt();
    Status status = solve(new Halving(), Options.defaults()).status();
    assertThat(Thread.interrupted()).isTrue();
    assertThat(status).isEqualTo(Status.CANCELLED);
  }

  @Test
  void nanIsNeverConvergedAndHasNoBound() {
    Result<String> result =
        solve(
            new Halving() {
              @Override
              public Measurement measure() {
                return new Measurement(
                    Double.NaN, OptionalDouble.of(1), 0, OptionalDouble.of(0), false);
              }
            },
            Options.defaults().stopRule(StopRule.residual(1)));
    assertThat(result.status()).isEqualTo(Status.DIVERGED);
    assertThat(result.lowerBound()).isEmpty();
  }

  @Test
  void anEstimateDoesNotEndASolveUnlessItIsCertified() {
    Result<String> result =
        solve(
            new Halving() {
              @Override
              public Measurement measure() {
                return new Measurement(1, OptionalDouble.of(1), 0, OptionalDouble.empty(), true);
              }

              @Override
              public Measurement certify() {
                return super.measure();
              }
            },
            Options.defaults());
    assertThat(result.iterations()).isEqualTo(10);
  }

  @Test
  void theGapOfZeroAndZeroIsZeroAndTheFloorBoundsItsDenominator() {
    assertThat(Measurement.of(0, 0).gap()).hasValue(0);
    assertThat(Measurement.of(1, -3).gap()).hasValue(4.0 / 3);
    assertThat(new Measurement(0.25, OptionalDouble.of(0), 1, OptionalDouble.empty(), false).gap())
        .hasValue(0.25);
  }
}
