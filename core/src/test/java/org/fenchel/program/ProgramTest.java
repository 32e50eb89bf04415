package org.fenchel.program;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.program.internal.Triplets;
import org.fenchel.solver.Options;
import org.fenchel.solver.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ProgramTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  /** Hillier and Lieberman's Wyndor Glass: 36 at (2, 6), with shadow prices 0, 1.5 and 1. */
  private static ProgramBuilder glass() {
    ProgramBuilder plan = Program.builder();
    var doors = plan.nonNegative("doors");
    var windows = plan.nonNegative("windows");
    var skylights = plan.nonNegative("skylights");
    plan.constraint("plant 1").plus(1, doors).atMost(4);
    plan.constraint("plant 2").plus(1, windows).plus(1, windows).plus(2, skylights).atMost(12);
    plan.constraint("plant 3").plus(3, doors).plus(2, windows).plus(3, skylights).atMost(18);
    plan.maximize().plus(3, doors).plus(5, windows).plus(4, skylights).plus(10);
    return plan;
  }

  @ParameterizedTest
  @EnumSource
  void aMaximumIsToldInItsOwnSense(ProgramMethod method) {
    ProgramResult result = glass().build().solve(method, Options.defaults().tolerance(1e-9));
    ProgramSolution best = result.solution();
    assertThat(result.objective()).isCloseTo(46, within(1e-7));
    assertThat(result.dualObjective().orElseThrow()).isCloseTo(46, within(1e-7));
    if (method != ProgramMethod.PDHG || result.upperBound().isPresent()) {
      assertThat(result.upperBound().orElseThrow()).isBetween(46.0, 46 + 1e-7);
    }
    assertThat(result.lowerBound()).isEmpty();
    assertThat(result.map(ProgramSolution::values).objective()).isEqualTo(result.objective());
    assertThat(best.values()).containsExactly(new double[] {2, 6, 0}, within(1e-6));
    assertThat(best.duals()).containsExactly(new double[] {0, 1.5, 1}, within(1e-6));
    assertThat(best.value("windows")).isEqualTo(best.values()[1]);
    assertThat(best.activity("plant 1")).isCloseTo(2, within(1e-6));
    assertThat(best.dual("plant 2")).isCloseTo(1.5, within(1e-6));
    assertThat(best.reducedCost("skylights")).isCloseTo(-2, within(1e-6));
    assertThat(best.farkasCertificate()).isEmpty();
    assertThat(best.ray()).isEmpty();
  }

  @Test
  void aProductIsTakenAsWritten() {
    ProgramBuilder bowl = Program.builder();
    var x = bowl.free("x");
    var y = bowl.free("y");
    bowl.minimize().plus(1, x, x).plus(1, x, y).plus(1, y, y).plus(-3, x);
    ProgramResult result = bowl.build().solve();
    assertThat(result.solution().value(x)).isCloseTo(2, within(1e-7));
    assertThat(result.solution().value(y)).isCloseTo(-1, within(1e-7));
    assertThat(result.objective()).isCloseTo(-3, within(1e-7));
  }

  @Test
  void constraintsFromArraysStack() {
    SparseMatrix sum =
        SparseMatrix.wrap(2, new int[] {0, 2}, new int[] {0, 1}, new double[] {1, 1});
    SparseMatrix first = SparseMatrix.wrap(2, new int[] {0, 1}, new int[] {0}, new double[] {1});
    Program program =
        Program.minimize(1, 2)
            .subjectTo(sum, new double[] {3}, new double[] {3})
            .subjectTo(first, new double[] {-INFINITY}, new double[] {1});
    assertThat(program.constraints()).containsExactly("r0", "r1");
    assertThat(program.solve().solution().value("x1")).isCloseTo(2, within(1e-7));
  }

  @Test
  void crossedBoundsAreInfeasibleAndNamed() {
    ProgramBuilder plan = glass();
    plan.variable("frames", 3, 2);
    ProgramResult result = plan.build().solve();
    assertThat(result.status()).isEqualTo(Status.INFEASIBLE);
    assertThat(result.warnings()).anyMatch(warning -> warning.contains("\"frames\""));
  }

  private static Program random(int rows, int columns, int perRow) {
    SplittableRandom random = new SplittableRandom(5);
    Triplets entries = new Triplets();
    for (int k = 0; k < rows * perRow; k++) {
      entries.add(k / perRow, random.nextInt(columns), random.nextGaussian());
    }
    return Program.minimize(random.doubles(columns, -1, 1).toArray())
        .subjectTo(entries.toMatrix(rows, columns), new double[rows], new double[rows])
        .within(-1, 1);
  }

  @Test
  void autoChoosesBySizeAndFill() {
    Options glance = Options.defaults().maxIterations(0);
    assertThat(random(50, 100, 5).solve(glance).method()).isEqualTo("simplex");
    assertThat(random(50, 100, 5).solve(glance.precision(Precision.F32)).method())
        .isEqualTo("pdhg");
    assertThat(random(9000, 90_000, 3).solve(glance).method()).isEqualTo("interior");
    ProgramResult filling = random(9000, 18_000, 20).solve(glance);
    assertThat(filling.method()).isEqualTo("pdhg");
    assertThat(filling.warnings()).anyMatch(warning -> warning.contains("pdhg"));
  }

  @Test
  void aShortfallOfOneInABillionIsProvedInWholeNumbers() {
    ProgramBuilder plan = Program.builder();
    var north = plan.nonNegative("north");
    var south = plan.nonNegative("south");
    plan.constraint("north supply").plus(1, north).atMost(3e8);
    plan.constraint("south supply").plus(1, south).atMost(7e8);
    plan.constraint("demand").plus(1, north).plus(1, south).atLeast(1e9 + 1);
    plan.minimize().plus(2, north).plus(3, south);
    assertThat(plan.build().solve().solution().farkasCertificate().orElseThrow())
        .containsExactly(-1, -1, 1);
  }

  @Test
  void aNearlyFlatBowlIsNotUnbounded() {
    ProgramBuilder bowl = Program.builder();
    var x = bowl.free("x");
    var y = bowl.free("y");
    bowl.minimize().plus(1 + 1e-9, x, x).plus(-2, x, y).plus(1, y, y).plus(-1, x);
    assertThat(bowl.build().solve().status()).isNotEqualTo(Status.UNBOUNDED);
  }

  private static Program pair(double sense, double coupling) {
    ProgramBuilder pair = Program.builder();
    var x = pair.variable("x", -1, 1);
    var y = pair.variable("y", -1, 1);
    (sense > 0 ? pair.minimize() : pair.maximize())
        .plus(1e6, x, x)
        .plus(1e-6, y, y)
        .plus(coupling, x, y);
    return pair.build();
  }

  @Test
  void onlyAConvexMinimumOrConcaveMaximumIsSolved() {
    assertThat(pair(1, 2).solve().status()).isEqualTo(Status.CONVERGED);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> pair(1, 2.00001).solve())
        .withMessageContaining("not convex");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> pair(-1, 0).solve())
        .withMessageContaining("not concave");
  }

  @Test
  void mistakesAreNamed() {
    ProgramBuilder plan = glass();
    var stranger = Program.builder().free("stranger");
    assertThatThrownBy(() -> plan.maximize().plus(1, stranger))
        .hasMessageContaining("another builder");
    assertThatThrownBy(plan::minimize).hasMessageContaining("both");
    assertThatThrownBy(() -> plan.variable("odd", Double.NaN, 1)).hasMessageContaining("\"odd\"");
    assertThatThrownBy(() -> plan.build().solve().solution().value("door"))
        .hasMessageContaining("\"door\"");
    var again = plan.free("doors");
    assertThatThrownBy(plan::build).hasMessageContaining("Two variables are named \"doors\"");
    plan.constraint("open").plus(1, again);
    assertThatThrownBy(plan::build).hasMessageContaining("\"open\" has no limits");
    assertThatThrownBy(() -> Program.minimize(1, INFINITY)).hasMessageContaining("finite");
    SparseMatrix triangle =
        SparseMatrix.wrap(2, new int[] {0, 2, 3}, new int[] {0, 1, 1}, new double[] {2, 1, 2});
    assertThatThrownBy(() -> Program.minimize(1, 1).quadratic(triangle))
        .hasMessageContaining("symmetric");
    assertThatThrownBy(() -> Program.minimize(1).quadratic(triangle))
        .hasMessageContaining("2 columns");
  }
}
