package org.fenchel.program.internal.simplex;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.fenchel.program.internal.simplex.SmallPrograms.canonical;
import static org.fenchel.program.internal.simplex.SmallPrograms.dualOf;
import static org.fenchel.program.internal.simplex.SmallPrograms.end;
import static org.fenchel.program.internal.simplex.SmallPrograms.objective;
import static org.fenchel.program.internal.simplex.SmallPrograms.tableau;

import org.fenchel.program.Certificates;
import org.fenchel.program.Program;
import org.fenchel.program.ProgramMethod;
import org.fenchel.program.ProgramResult;
import org.fenchel.solver.Options;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The textbook examples on which Dantzig's rule goes round for ever. */
class CyclingTest {
  private static final int NEVER = Integer.MAX_VALUE;

  /** It is unbounded, and cycles even if ties go to the largest pivot, as they do here. */
  private static final Program HALL_MCKINNON =
      canonical(
          new double[] {-2.3, -2.15, 13.55, 0.4},
          new double[][] {{0.4, 0.2, -1.4, -0.2}, {-7.8, -1.4, 7.8, 0.4}},
          0,
          0);

  enum Example {
    BEALE,
    CHVATAL,
    KUHN;

    Program program() {
      return switch (this) {
        case BEALE ->
            canonical(
                new double[] {-0.75, 150, -0.02, 6},
                new double[][] {{0.25, -60, -0.04, 9}, {0.5, -90, -0.02, 3}, {0, 0, 1, 0}},
                0,
                0,
                1);
        case CHVATAL ->
            canonical(
                new double[] {-10, 57, 9, 24},
                new double[][] {{0.5, -5.5, -2.5, 9}, {0.5, -1.5, -0.5, 1}, {1, 0, 0, 0}},
                0,
                0,
                1);
        case KUHN ->
            canonical(
                new double[] {-2, -3, 1, 12},
                new double[][] {{-2, -9, 1, 9}, {1.0 / 3, 1, -1.0 / 3, -2}, {2, 3, -1, -12}},
                0,
                0,
                2);
      };
    }

    double optimum() {
      return switch (this) {
        case BEALE -> -0.05;
        case CHVATAL -> -1;
        case KUHN -> -2;
      };
    }
  }

  /** Weights that stay at 1 make either pricing Dantzig's. */
  private static PivotResult primal(Tableau tableau, Degeneracy degeneracy) {
    Devex dantzig =
        new Devex(tableau) {
          @Override
          void update(int r, int q) {}
        };
    return end(new PrimalSimplex(tableau, new Perturbation(tableau), dantzig, degeneracy));
  }

  private static PivotResult dual(Tableau tableau, Degeneracy degeneracy) {
    SteepestEdge dantzig =
        new SteepestEdge(tableau) {
          @Override
          void update(int r, int q) {}
        };
    return end(new DualSimplex(tableau, new Perturbation(tableau), dantzig, degeneracy));
  }

  @Test
  void eitherRemedyAloneEndsACycleOfThePrimalMethod() {
    assertThat(primal(tableau(HALL_MCKINNON), new Degeneracy(NEVER, NEVER)))
        .isEqualTo(PivotResult.MOVED);
    assertThat(primal(tableau(HALL_MCKINNON), new Degeneracy(NEVER, 30)))
        .isEqualTo(PivotResult.BLOCKED);
    assertThat(primal(tableau(HALL_MCKINNON), new Degeneracy(30, NEVER)))
        .isEqualTo(PivotResult.BLOCKED);
  }

  @Test
  void eitherRemedyAloneEndsACycleOfTheDualMethod() {
    Program program = dualOf(HALL_MCKINNON);
    assertThat(dual(tableau(program), new Degeneracy(NEVER, NEVER))).isEqualTo(PivotResult.MOVED);
    assertThat(dual(tableau(program), new Degeneracy(NEVER, 30))).isEqualTo(PivotResult.BLOCKED);
    assertThat(dual(tableau(program), new Degeneracy(30, NEVER))).isEqualTo(PivotResult.BLOCKED);
  }

  @ParameterizedTest
  @EnumSource
  void blandsRuleReachesTheOptimumFromBothSides(Example example) {
    for (int after : new int[] {0, 30}) {
      Tableau primal = tableau(example.program());
      assertThat(primal(primal, new Degeneracy(NEVER, after))).isEqualTo(PivotResult.OPTIMAL);
      assertThat(objective(primal)).isCloseTo(example.optimum(), within(1e-13));
      Tableau dual = tableau(dualOf(example.program()));
      assertThat(dual(dual, new Degeneracy(NEVER, after))).isEqualTo(PivotResult.OPTIMAL);
      assertThat(objective(dual)).isCloseTo(-example.optimum(), within(1e-13));
    }
  }

  @ParameterizedTest
  @EnumSource
  void aWholeSolveTakesAFewPivots(Example example) {
    ProgramResult result = solve(example.program());
    Certificates.assertOptimal(example.program(), result, 1e-12);
    assertThat(result.objective()).isCloseTo(example.optimum(), within(1e-13));
    assertThat(result.iterations()).isLessThan(12);
  }

  @Test
  void aWholeSolveProvesWhatTheCycleHid() {
    Certificates.assertUnbounded(HALL_MCKINNON, solve(HALL_MCKINNON), 1e-12);
    Certificates.assertInfeasible(dualOf(HALL_MCKINNON), solve(dualOf(HALL_MCKINNON)));
  }

  private static ProgramResult solve(Program program) {
    return program.solve(ProgramMethod.SIMPLEX, Options.defaults());
  }
}
