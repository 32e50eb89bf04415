package org.fenchel.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fenchel.function.Functions.l1;
import static org.fenchel.function.Functions.squaredDistance;
import static org.fenchel.solver.Examples.REFERENCE;

import java.time.Duration;
import java.util.Optional;
import java.util.Random;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.operator.Operators;
import org.junit.jupiter.api.Test;

/** Work outside the iterations stops at the deadline too. */
class DeadlineTest {
  private static final long MUCH = 1L << 30;

  private static Deadline cancelled(boolean cancelled) {
    return new Deadline(System.nanoTime(), Optional.empty(), () -> cancelled);
  }

  private static String polling(long operations) {
    Deadline.poll(operations);
    return "done";
  }

  @Test
  void onlyLongWorkInAnAttemptIsAbandoned() {
    assertThat(polling(MUCH)).isEqualTo("done");
    assertThat(cancelled(true).attempt(() -> polling(1))).contains("done");
    assertThat(cancelled(false).attempt(() -> polling(MUCH))).contains("done");
    assertThat(cancelled(true).attempt(() -> polling(MUCH))).isEmpty();
  }

  @Test
  void workIsAbandonedBackToTheAttemptWhoseDeadlineCame() {
    assertThat(cancelled(false).attempt(() -> cancelled(true).attempt(() -> polling(MUCH))))
        .contains(Optional.empty());
    assertThat(cancelled(true).attempt(() -> cancelled(false).attempt(() -> polling(MUCH))))
        .isEmpty();
  }

  @Test
  void anInterruptEndsTheSearchForANormAndStaysSet() {
    int side = 1000;
    Tensor matrix = Examples.gaussian(new Random(1), 1, side, side);
    Problem problem =
        Problem.minimize(squaredDistance(Tensor.wrap(new double[side])))
            .plus(l1(1), Operators.dense(matrix));
    Thread.currentThread().interrupt();
    Solution result = problem.solve(REFERENCE);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(result.status()).isEqualTo(Status.CANCELLED);
    assertThat(result.history()).isEmpty();
    assertThat(result.objective()).isNaN();
    assertThat(result.warnings()).singleElement().asString().contains("set-up");
    // Nothing half made is left in the operator.
    assertThat(problem.solve(REFERENCE).status()).isEqualTo(Status.CONVERGED);
  }

  @Test
  void solvesOnOneClockShareItsLimit() {
    Duration limit = Duration.ofMillis(1);
    Options options = REFERENCE.timeLimit(limit).startClock();
    while (System.nanoTime() - options.clockStart().orElseThrow() <= limit.toNanos()) {
      Thread.onSpinWait();
    }
    assertThat(options.startClock().clockStart()).isEqualTo(options.clockStart());
    Solution result = Examples.bowl(4, 1).problem().solve(options);
    assertThat(result.status()).isEqualTo(Status.TIME_LIMIT);
    assertThat(result.iterations()).isZero();
    assertThat(result.stopReasons().get(0).threshold()).isEqualTo(0.001);
  }
}
