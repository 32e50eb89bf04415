package org.fenchel.solver.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntConsumer;
import org.fenchel.solver.Options;
import org.fenchel.solver.Status;
import org.fenchel.solver.StopRule;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SideBySideTest {
  /** Halves its residual at each step. */
  private static final class Halving implements Iteration {
    private double residual;

    Halving(int steps) {
      residual = Math.pow(2, steps);
    }

    @Override
    public void step() {
      residual /= 2;
    }

    @Override
    public Measurement measure() {
      return Measurement.of(0).withResidual(residual, false);
    }
  }

  /**
   * Runs six tasks, of which each takes as many steps as its number unless the rule is never met.
   */
  private static List<Status> run(Options options, int lanes, StopRule rule, IntConsumer onTask) {
    List<Status> statuses = new ArrayList<>();
    new SideBySide(new Driver(options, rule, Long.MAX_VALUE), 6, false)
        .run(
            6,
            lanes,
            new SideBySide.Tasks<Status>() {
              @Override
              public Status solve(int lane, int task, Function<StopRule, Driver> newDriver) {
                onTask.accept(task);
                return newDriver.apply(rule).run(new Halving(task)).status();
              }

              @Override
              public void finish(Status status) {
                statuses.add(status);
              }
            });
    return statuses;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void checksReachTheSolvingThreadInTheOrderOfTheTasks(int lanes) {
    List<String> expected = new ArrayList<>();
    for (int task = 0; task < 6; task++) {
      for (int step = 0; step <= task; step++) {
        expected.add(Thread.currentThread() + " " + task + " " + (task * (task - 1) / 2 + step));
      }
    }
    List<String> seen = new ArrayList<>();
    Options options =
        Options.defaults()
            .progress(
                check ->
                    seen.add(
                        Thread.currentThread() + " " + check.part() + " " + check.iteration()));

    assertThat(run(options, lanes, StopRule.residual(1), task -> {}))
        .hasSize(6)
        .containsOnly(Status.CONVERGED);
    assertThat(seen).isEqualTo(expected);
  }

  @Test
  void anInterruptCancelsEveryLaneAndStaysSet() {
    Thread solving = Thread.currentThread();

    List<Status> statuses =
        run(Options.defaults(), 2, history -> List.of(), task -> solving.interrupt());

    assertThat(Thread.interrupted()).isTrue();
    assertThat(statuses).hasSize(6).containsOnly(Status.CANCELLED);
  }

  @Test
  void aFailureOnOneLaneEndsTheOthersAndIsThrown() {
    IntConsumer failing =
        task -> {
          if (task == 1) {
            throw new IllegalStateException("one");
          }
        };

    assertThatThrownBy(() -> run(Options.defaults(), 2, history -> List.of(), failing))
        .hasMessage("one");
  }
}
