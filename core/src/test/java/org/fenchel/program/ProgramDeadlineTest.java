package org.fenchel.program;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.fenchel.kernel.Backend;
import org.fenchel.program.internal.ProblemData;
import org.fenchel.program.internal.Triplets;
import org.fenchel.solver.Options;
import org.fenchel.solver.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A solve can be stopped in any phase, and what it then says is true. */
class ProgramDeadlineTest {
  private static final Options OPTIONS = Options.defaults().backend(Backend.REFERENCE);

  /** Returns {@code min 1ᵀAx} over {@code Ax ≥ A·1} and {@code x ≥ 0}, whose factor fills in. */
  private static RandomPrograms.Planted filling(int n, int perRow) {
    SplittableRandom random = new SplittableRandom(n);
    Triplets entries = new Triplets();
    double[] limits = new double[n];
    double[] costs = new double[n];
    double optimum = 0;
    for (int i = 0; i < n; i++) {
      for (int k = 0; k < perRow; k++) {
        int j = k == 0 ? i : random.nextInt(n);
        int entry = random.nextInt(1, 9);
        entries.add(i, j, entry);
        limits[i] += entry;
        costs[j] += entry;
        optimum += entry;
      }
    }
    return new RandomPrograms.Planted(
        Program.minimize(costs)
            .subjectTo(
                entries.toMatrix(n, n), limits, ProblemData.filled(n, Double.POSITIVE_INFINITY))
            .within(0, Double.POSITIVE_INFINITY),
        optimum);
  }

  @ParameterizedTest
  @EnumSource
  void aLimitOfZeroEndsTheSetUp(ProgramMethod method) {
    ProgramResult result =
        filling(10_000, 60).program().solve(method, OPTIONS.timeLimit(Duration.ZERO));
    assertThat(result.status()).isEqualTo(Status.TIME_LIMIT);
    assertThat(result.history()).isEmpty();
    assertThat(result.gap()).isEmpty();
    assertThat(result.primalResidual()).isGreaterThan(0.5);
  }

  @Test
  void anInterruptEndsTheOrdering() {
    Program program = filling(10_000, 60).program();
    Thread.currentThread().interrupt();
    ProgramResult result = program.solve(ProgramMethod.INTERIOR, OPTIONS);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(result.status()).isEqualTo(Status.CANCELLED);
    assertThat(result.history()).isEmpty();
  }

  @Test
  void aCancellationAtAnyPollLeavesATrueResult() {
    RandomPrograms.Planted planted = filling(500, 12);
    AtomicInteger asked = new AtomicInteger();
    Options counting = OPTIONS.cancellation(() -> asked.incrementAndGet() < 0);
    ProgramResult whole = planted.program().solve(ProgramMethod.INTERIOR, counting);
    assertThat(asked.get()).isGreaterThan(3 * whole.history().size());
    for (int calls = 1; calls <= 16; calls++) {
      AtomicInteger left = new AtomicInteger(calls);
      // It says so only once, which the solve must remember.
      Options once = OPTIONS.cancellation(() -> left.decrementAndGet() == 0);
      ProgramResult result = planted.program().solve(ProgramMethod.INTERIOR, once);
      assertThat(result.status()).isEqualTo(Status.CANCELLED);
      assertThat(result.objective()).isFinite();
      assertThat(result.lowerBound().orElse(0)).isLessThanOrEqualTo(planted.optimum());
    }
  }

  @Test
  void simplexGivesUpARefactorisation() {
    RandomPrograms.Planted planted = filling(450, 300);
    Options inElimination =
        OPTIONS.cancellation(
            () ->
                StackWalker.getInstance()
                    .walk(frames -> frames.anyMatch(f -> f.getClassName().endsWith("Markowitz"))));
    ProgramResult result = planted.program().solve(ProgramMethod.SIMPLEX, inElimination);
    assertThat(result.status()).isEqualTo(Status.CANCELLED);
    assertThat(result.objective()).isFinite();
    assertThat(result.lowerBound().orElse(0)).isLessThanOrEqualTo(planted.optimum());
  }

  @Test
  void threadsShareAProgramAndItsResult() {
    Program program = RandomPrograms.feasible(5, true).program();
    ProgramResult shared = program.solve(OPTIONS);
    List<Object> alone = readings(shared);
    assertThat(
            IntStream.range(0, 64)
                .parallel()
                .mapToObj(k -> readings(k % 2 == 0 ? shared : program.solve(OPTIONS)))
                .toList())
        .containsOnly(alone);
  }

  private static List<Object> readings(ProgramResult result) {
    return List.of(
        result.dualObjective(),
        result.lowerBound(),
        result.upperBound(),
        result.solution().value("x1"),
        result.solution().dual("r2"));
  }
}
