package org.fenchel.program;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import org.fenchel.solver.Options;
import org.fenchel.solver.Status;
import org.junit.jupiter.api.Test;

/** What every method for programs must do, on every back end. */
public abstract class ProgramContract {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  protected abstract ProgramMethod method();

  protected abstract Options options();

  /** Returns the number of programs of each kind. */
  protected int seeds() {
    return Integer.getInteger("fenchel.programs", 60);
  }

  private double tolerance() {
    return method() == ProgramMethod.PDHG ? 1e-4 : 1e-8;
  }

  private boolean isQuadratic(int seed) {
    return method() != ProgramMethod.SIMPLEX && seed % 2 == 1;
  }

  private ProgramResult solve(Program program) {
    return program.solve(method(), options());
  }

  private void forEachSeed(IntConsumer check) {
    List<String> failures = new ArrayList<>();
    for (int seed = 0; seed < seeds(); seed++) {
      try {
        check.accept(seed);
      } catch (AssertionError e) {
        failures.add("seed " + seed + ": " + e.getMessage().replaceAll("\\s+", " "));
      }
    }
    assertThat(failures).isEmpty();
  }

  private static void assertBoundHolds(RandomPrograms.Planted planted, ProgramResult result) {
    assertThat(planted.optimum())
        .isBetween(result.lowerBound().orElse(-INFINITY), result.upperBound().orElse(INFINITY));
  }

  private void assertSolves(RandomPrograms.Planted planted) {
    ProgramResult result = solve(planted.program());
    assertBoundHolds(planted, result);
    Certificates.assertOptimal(planted.program(), result, tolerance());
    assertThat(result.objective())
        .isCloseTo(
            planted.optimum(), within(10 * tolerance() * Math.max(1, Math.abs(planted.optimum()))));
  }

  @Test
  void findsThePlantedOptimum() {
    forEachSeed(seed -> assertSolves(RandomPrograms.feasible(seed, isQuadratic(seed))));
  }

  @Test
  void findsItInDegenerateProgramsToo() {
    forEachSeed(seed -> assertSolves(RandomPrograms.degenerate(seed, isQuadratic(seed))));
  }

  @Test
  void provesInfeasibility() {
    forEachSeed(
        seed -> {
          Program program = RandomPrograms.infeasible(seed, isQuadratic(seed));
          Certificates.assertInfeasible(program, solve(program));
        });
  }

  @Test
  void provesUnboundedness() {
    forEachSeed(
        seed -> {
          Program program = RandomPrograms.unbounded(seed, isQuadratic(seed));
          Certificates.assertUnbounded(program, solve(program), tolerance());
        });
  }

  @Test
  void aProgramWithARayAndNoFeasiblePointIsInfeasible() {
    ProgramBuilder both = Program.builder();
    var x = both.nonNegative("x");
    var y = both.nonNegative("y");
    both.constraint("ahead").plus(1, x).plus(-1, y).atLeast(1);
    both.constraint("behind").plus(1, x).plus(-1, y).atMost(-1);
    both.maximize().plus(1, x).plus(1, y);
    Certificates.assertInfeasible(both.build(), solve(both.build()));
  }

  @Test
  void takesProgramsWithoutRowsOrColumns() {
    assertThat(solve(Program.minimize(2, -1).within(-1, 3)).objective())
        .isCloseTo(-5, within(10 * tolerance()));
    Program open = Program.minimize(2, -1).within(0, INFINITY);
    Certificates.assertUnbounded(open, solve(open), tolerance());
    ProgramBuilder empty = Program.builder();
    empty.minimize().plus(7);
    Certificates.assertOptimal(empty.build(), solve(empty.build()), tolerance());
    empty.constraint("nothing").atLeast(1);
    Certificates.assertInfeasible(empty.build(), solve(empty.build()));
  }

  @Test
  void aLargeOptimumIsNeitherInfeasibleNorUnbounded() {
    ProgramBuilder far = Program.builder();
    var x = far.nonNegative("x");
    var y = far.nonNegative("y");
    far.constraint("at least").plus(1, x).atLeast(1e10);
    far.constraint("at most").plus(1e-3, y).atMost(1e8);
    far.minimize().plus(1, x).plus(-1, y);
    ProgramResult result = solve(far.build());
    Certificates.assertOptimal(far.build(), result, tolerance());
    assertThat(result.objective()).isCloseTo(-9e10, within(9e11 * tolerance()));
  }

  @Test
  void aCostOrLimitBelowTheToleranceIsNotIgnored() {
    double tiny = tolerance() / 2;
    Program cheap =
        Program.minimize(1, -tiny).within(new double[] {1, 0}, new double[] {2, 5 / tiny});
    ProgramResult result = solve(cheap);
    // Units that differ by 1e9 may stall the interior points, but must not fool them.
    if (method() != ProgramMethod.INTERIOR || result.status() != Status.STALLED) {
      assertThat(result.objective()).isCloseTo(-4, within(100 * tolerance()));
    }
    Program open = cheap.within(0, INFINITY);
    Certificates.assertUnbounded(open, solve(open), tolerance());
    ProgramBuilder dear = Program.builder();
    var x = dear.nonNegative("x");
    dear.constraint("trace").plus(1, x).atLeast(tiny);
    dear.minimize().plus(5 / tiny, x);
    assertThat(solve(dear.build()).objective()).isCloseTo(5, within(100 * tolerance()));
  }

  @Test
  void aRunCutShortIsNotCalledConverged() {
    Program program = RandomPrograms.feasible(4, false).program();
    ProgramResult result = program.solve(method(), options().maxIterations(1));
    assertThat(result.status()).isEqualTo(Status.ITERATION_LIMIT);
    assertThat(result.method()).isEqualTo(method().toString());
    assertThat(Math.max(result.residual().orElseThrow(), result.gap().orElse(0)))
        .isGreaterThan(tolerance());
  }

  @Test
  void theBoundOfARunCutShortHolds() {
    forEachSeed(
        seed -> {
          RandomPrograms.Planted planted = RandomPrograms.feasible(seed, isQuadratic(seed));
          ProgramResult result =
              planted.program().solve(method(), options().maxIterations(seed % 5));
          assertBoundHolds(planted, result);
          assertThat(result.gap().isEmpty() || result.primalResidual() <= tolerance()).isTrue();
        });
  }
}
