package org.fenchel.program.internal.simplex;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.fenchel.program.internal.simplex.SmallPrograms.INFINITY;
import static org.fenchel.program.internal.simplex.SmallPrograms.canonical;
import static org.fenchel.program.internal.simplex.SmallPrograms.end;
import static org.fenchel.program.internal.simplex.SmallPrograms.matrix;
import static org.fenchel.program.internal.simplex.SmallPrograms.objective;
import static org.fenchel.program.internal.simplex.SmallPrograms.tableau;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.fenchel.program.Program;
import org.fenchel.program.internal.ProblemData;
import org.junit.jupiter.api.Test;

/** The parts of an iteration, each against its definition. */
class PivotingTest {
  private static DualSimplex dual(Tableau tableau, SteepestEdge pricing) {
    return new DualSimplex(tableau, new Perturbation(tableau), pricing, Degeneracy.forRows(0));
  }

  private static PrimalSimplex primal(Tableau tableau) {
    return new PrimalSimplex(
        tableau, new Perturbation(tableau), new Devex(tableau), Degeneracy.forRows(0));
  }

  @Test
  void theWeightsStayTheSquaredLengthsOfTheRowsOfTheInverse() {
    Tableau tableau = tableau(SmallPrograms.covering(1, 60, 80));
    SteepestEdge pricing = new SteepestEdge(tableau);
    assertThat(end(dual(tableau, pricing))).isEqualTo(PivotResult.OPTIMAL);
    for (int r = 0; r < 60; r++) {
      tableau.computeRow(r);
      double squared = Arrays.stream(tableau.rho).map(v -> v * v).sum();
      assertThat(pricing.weight(tableau.basic[r])).isCloseTo(squared, withinPercentage(1e-5));
    }
  }

  @Test
  void boundFlipsFillAKnapsackInOnePivot() {
    double[] costs = IntStream.range(0, 100).mapToDouble(j -> 1 + 37 * j % 100).toArray();
    Tableau tableau =
        tableau(
            Program.minimize(costs)
                .subjectTo(
                    matrix(ProblemData.filled(100, 1)),
                    new double[] {40.5},
                    new double[] {INFINITY})
                .within(0, 1));
    assertThat(dual(tableau, new SteepestEdge(tableau)).step()).isEqualTo(PivotResult.MOVED);
    assertThat(tableau.largestViolation()).isZero();
    assertThat(objective(tableau)).isEqualTo(40 * 41 / 2.0 + 41 / 2.0);
  }

  @Test
  void bothRatioTestsPreferALargePivotThatIsWithinTheTolerance() {
    Program program = canonical(new double[] {-1}, new double[][] {{1e-6}, {1}}, 1e-6, 1.01);
    Tableau primal = tableau(program);
    primal(primal).step();
    assertThat(primal.basic).containsExactly(1, 0);
    Tableau dual = tableau(SmallPrograms.dualOf(program));
    dual(dual, new SteepestEdge(dual)).step();
    assertThat(dual.basic).containsExactly(1);
  }

  @Test
  void thePrimalAndTheDualMethodMeet() {
    for (int seed = 0; seed < 10; seed++) {
      Program cover = SmallPrograms.covering(seed, 40, 50);
      Tableau dual = tableau(cover);
      assertThat(end(dual(dual, new SteepestEdge(dual)))).isEqualTo(PivotResult.OPTIMAL);
      Tableau primal =
          tableau(
              Program.minimize(ProblemData.filled(40, -1))
                  .subjectTo(
                      cover.constraintMatrix().transpose(),
                      ProblemData.filled(50, -INFINITY),
                      cover.costs())
                  .within(0, INFINITY));
      assertThat(end(primal(primal))).isEqualTo(PivotResult.OPTIMAL);
      assertThat(objective(primal)).isCloseTo(-objective(dual), within(1e-10));
    }
  }

  @Test
  void aSolveGoesOnFromASingularBasis() {
    Tableau tableau =
        tableau(canonical(new double[] {-1, -3}, new double[][] {{1, 2}, {2, 4}}, 4, 10));
    for (int i = 0; i < 2; i++) {
      tableau.put(tableau.basic[i], VariableStatus.LOWER);
      tableau.basic[i] = i;
      tableau.places[i] = VariableStatus.BASIC;
    }
    tableau.moveBasics(0, new double[2]);
    assertThat(end(dual(tableau, new SteepestEdge(tableau)))).isEqualTo(PivotResult.OPTIMAL);
    assertThat(tableau.repairs()).isEqualTo(1);
    tableau.restore();
    assertThat(end(primal(tableau))).isEqualTo(PivotResult.OPTIMAL);
    assertThat(objective(tableau)).isEqualTo(-6);
  }
}
