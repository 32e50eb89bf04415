package org.fenchel.claims;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.stream.IntStream;
import org.fenchel.kernel.Backend;
import org.fenchel.program.Program;
import org.fenchel.program.ProgramBuilder;
import org.fenchel.program.ProgramMethod;
import org.fenchel.program.ProgramResult;
import org.fenchel.program.RandomPrograms;
import org.fenchel.solver.Options;
import org.fenchel.solver.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the methods for programs claim holds in any units. */
class ProgramClaimsTest {
  private static final Options OPTIONS =
      Options.defaults().backend(Backend.REFERENCE).maxIterations(20_000);

  @Test
  void plantedOptimaAreFoundOrNotClaimed() {
    Audit audit = new Audit();
    for (int seed : Audit.seeds(100)) {
      boolean quadratic = seed % 2 == 1;
      RandomPrograms.Planted planted =
          seed % 5 == 0
              ? RandomPrograms.degenerate(seed, quadratic)
              : RandomPrograms.feasible(seed, quadratic);
      Distortion distortion = Distortion.of(seed);
      DistortedProgram.Offset offset = DistortedProgram.Offset.values()[seed % 3];
      DistortedProgram problem = DistortedProgram.of(planted, distortion, offset);
      for (ProgramMethod method : ProgramMethod.values()) {
        if (method != ProgramMethod.SIMPLEX || !quadratic) {
          ProgramResult result = problem.program().solve(method, OPTIONS);
          audit.check(
              method + (quadratic ? " on QPs" : " on LPs"),
              "seed " + seed + ", " + distortion + " in " + offset,
              result,
              problem.objectiveAt(result.solution().values()),
              problem.optimum(),
              method == ProgramMethod.PDHG ? 1e-4 : 1e-8);
        }
      }
    }
    // Most of the rest converge with a warning, since an offset leaves them too few digits.
    audit.assertTruthful(0.85);
  }

  /** The least {@code ½(ax² + by²)} with {@code x + y = 1} is {@code ab/2(a + b)}. */
  @ParameterizedTest
  @ValueSource(doubles = {1e-14, 1e-8, 1, 1e12})
  void theSizeOfTheObjectiveDoesNotMatter(double size) {
    ProgramBuilder two = Program.builder();
    var x = two.nonNegative("x");
    var y = two.nonNegative("y");
    two.constraint("all").plus(1, x).plus(1, y).equalTo(1);
    two.minimize().plus(size, x, x).plus(size / 100, y, y);
    for (ProgramMethod method : List.of(ProgramMethod.INTERIOR, ProgramMethod.PDHG)) {
      ProgramResult result = two.build().solve(method, OPTIONS.tolerance(1e-8));
      assertThat(result.status()).isEqualTo(Status.CONVERGED);
      assertThat(result.warnings()).isEmpty();
      assertThat(result.objective()).isCloseTo(size / 101, withinPercentage(1e-5));
      assertThat(result.lowerBound().orElseThrow()).isBetween(size / 101.0001, size / 101);
    }
  }

  @ParameterizedTest
  @EnumSource
  void anOptimumOfZeroIsReached(ProgramMethod method) {
    for (int seed = 0; seed < 20; seed++) {
      boolean quadratic = method != ProgramMethod.SIMPLEX && seed % 2 == 1;
      RandomPrograms.Planted planted = RandomPrograms.feasible(seed, quadratic);
      Program program = planted.program();
      ProgramResult result =
          program.constant(program.constant() - planted.optimum()).solve(method, OPTIONS);
      assertThat(result.status()).as("seed %d", seed).isEqualTo(Status.CONVERGED);
      assertThat(result.objective()).isCloseTo(0, within(1e-9));
      assertThat(result.warnings()).singleElement().asString().contains("rounding");
      assertThat(0.0).isBetween(result.lowerBound().orElse(-1), result.upperBound().orElse(1));
    }
  }

  @ParameterizedTest
  @EnumSource
  void aProgramWithoutAnObjectiveNeedsOnlyAFeasiblePoint(ProgramMethod method) {
    Program given = RandomPrograms.feasible(3, false).program();
    ProgramResult result =
        Program.minimize(new double[given.variables().size()])
            .subjectTo(given.constraintMatrix(), given.lowerLimits(), given.upperLimits())
            .within(given.lowerBounds(), given.upperBounds())
            .solve(method, OPTIONS);
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.warnings()).isEmpty();
    assertThat(result.gap()).hasValue(0);
  }

  @ParameterizedTest
  @EnumSource(names = {"INTERIOR", "SIMPLEX"})
  void methodsThatFactoriseNormallyProveABoundWithinTheTolerance(ProgramMethod method) {
    int close = 0;
    for (int seed = 0; seed < 100; seed++) {
      boolean quadratic = method != ProgramMethod.SIMPLEX && seed % 2 == 1;
      RandomPrograms.Planted planted = RandomPrograms.feasible(seed, quadratic);
      ProgramResult result = planted.program().solve(method, OPTIONS);
      double bound = result.lowerBound().orElse(result.upperBound().orElse(Double.NaN));
      close += Math.abs(bound - planted.optimum()) <= 1e-7 * Math.abs(planted.optimum()) ? 1 : 0;
    }
    assertThat(close).isGreaterThanOrEqualTo(85);
  }

  /**
   * The convex sequence nearest to a concave one is its least-squares line. Second differences of
   * 1e-6 are within the tolerance, yet they add up to the whole curve.
   */
  @Test
  void violationsThatAddUpAreWarnedOf() {
    int n = 2000;
    ProgramBuilder fit = Program.builder();
    var x = IntStream.range(0, n).mapToObj(i -> fit.free("x" + i)).toList();
    var objective = fit.minimize();
    for (int i = 0; i < n; i++) {
      double t = (double) i / n;
      objective.plus(0.5, x.get(i), x.get(i)).plus(-t * (1 - t), x.get(i));
      if (i >= 2) {
        fit.constraint("r" + i)
            .plus(1, x.get(i - 2))
            .plus(-2, x.get(i - 1))
            .plus(1, x.get(i))
            .atLeast(0);
      }
    }
    ProgramResult result = fit.build().solve(ProgramMethod.PDHG, OPTIONS);
    // The line is at the mean of 1/6, and the curve's mean square is 1/30.
    double optimum = -0.5 * n / 36;
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.objective()).isLessThan(1.1 * optimum);
    assertThat(result.lowerBound().orElseThrow()).isLessThan(optimum);
    assertThat(result.warnings())
        .singleElement()
        .asString()
        .contains("slightly infeasible", "may be higher");
  }
}
