package org.fenchel.program.internal.simplex;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.fenchel.program.internal.simplex.SmallPrograms.INFINITY;
import static org.fenchel.program.internal.simplex.SmallPrograms.canonical;
import static org.fenchel.program.internal.simplex.SmallPrograms.matrix;

import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.program.Certificates;
import org.fenchel.program.Program;
import org.fenchel.program.ProgramMethod;
import org.fenchel.program.ProgramResult;
import org.fenchel.program.RandomPrograms;
import org.fenchel.program.internal.ProblemData;
import org.fenchel.program.internal.VerifiedClaims;
import org.fenchel.solver.Options;
import org.fenchel.solver.Status;
import org.junit.jupiter.api.Test;

class SimplexTest {
  private static ProgramResult solve(Program program) {
    return program.solve(ProgramMethod.SIMPLEX, Options.defaults());
  }

  /**
   * The active sides span all that the sides do: the whole space, unless the feasible set holds a
   * line. Only a variable that is exactly on its bound counts as active.
   */
  private static void assertVertex(Program program, ProgramResult result) {
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    double[] x = result.solution().values();
    List<double[]> all = new ArrayList<>();
    List<double[]> active = new ArrayList<>();
    for (int j = 0; j < x.length; j++) {
      double[] normal = new double[x.length];
      normal[j] = 1;
      double distance = distance(x[j], program.lowerBounds()[j], program.upperBounds()[j]);
      all.addAll(distance < INFINITY ? List.of(normal) : List.of());
      active.addAll(distance == 0 ? List.of(normal) : List.of());
    }
    SparseMatrix a = program.constraintMatrix();
    for (int i = 0; i < a.rows(); i++) {
      double[] normal = new double[x.length];
      for (int k = a.rowStarts()[i]; k < a.rowStarts()[i + 1]; k++) {
        normal[a.columnIndices()[k]] = a.values()[k];
      }
      double activity = result.solution().activities()[i];
      double distance = distance(activity, program.lowerLimits()[i], program.upperLimits()[i]);
      all.addAll(distance < INFINITY ? List.of(normal) : List.of());
      if (distance < 1e-9) {
        active.add(normal);
      } else {
        assertThat(result.solution().duals()[i]).isZero();
      }
    }
    assertThat(rank(active)).isEqualTo(rank(all));
  }

  private static double distance(double value, double lower, double upper) {
    return Math.min(Math.abs(value - lower), Math.abs(value - upper));
  }

  /** By Gram and Schmidt, twice over. */
  private static int rank(List<double[]> vectors) {
    List<double[]> basis = new ArrayList<>();
    for (double[] vector : vectors) {
      double[] rest = vector.clone();
      for (int k = 0; k < 2 * basis.size(); k++) {
        double[] other = basis.get(k % basis.size());
        double share = dot(rest, other) / dot(other, other);
        Arrays.setAll(rest, j -> rest[j] - share * other[j]);
      }
      if (ProblemData.largest(rest) > 1e-9 * ProblemData.largest(vector)) {
        basis.add(rest);
      }
    }
    return basis.size();
  }

  private static double dot(double[] u, double[] v) {
    double sum = 0;
    for (int j = 0; j < u.length; j++) {
      sum += u[j] * v[j];
    }
    return sum;
  }

  @Test
  void theAnswerIsAVertexEvenWhereAWholeFaceIsOptimal() {
    for (int seed = 0; seed < 100; seed++) {
      Program program = RandomPrograms.degenerate(seed, false).program();
      assertVertex(program, solve(program));
    }
  }

  @Test
  void aLooseToleranceGivesTheSameVertex() {
    for (int seed = 0; seed < 30; seed++) {
      Program program = RandomPrograms.feasible(seed, false).program();
      ProgramResult loose = program.solve(ProgramMethod.SIMPLEX, Options.defaults().tolerance(0.5));
      assertVertex(program, loose);
      assertThat(loose.solution().values()).isEqualTo(solve(program).solution().values());
    }
  }

  @Test
  void freeVariablesWithoutACostGoToACorner() {
    Program diamond =
        Program.minimize(0, 0)
            .subjectTo(
                matrix(new double[] {1, 1}, new double[] {1, -1}),
                new double[] {-1, -1},
                new double[] {1, 1});
    double[] x = solve(diamond).solution().values();
    assertThat(new double[] {Math.abs(x[0]), Math.abs(x[1])}).containsExactlyInAnyOrder(0, 1);
  }

  @Test
  void anAssignmentComesOutInWholeNumbers() {
    int n = 12;
    double[][] a = new double[2 * n][n * n];
    double[] costs = new double[n * n];
    for (int k = 0; k < n * n; k++) {
      a[k / n][k] = 1;
      a[n + k % n][k] = 1;
      costs[k] = (k / n + k % n) % 3;
    }
    double[] ones = ProblemData.filled(2 * n, 1);
    ProgramResult result =
        solve(Program.minimize(costs).subjectTo(matrix(a), ones, ones).within(0, INFINITY));
    assertThat(result.objective()).isZero();
    assertThat(result.solution().values()).containsOnly(0, 1);
  }

  @Test
  void kleeAndMintysCubeIsCrossedWithoutVisitingItsCorners() {
    int n = 20;
    double[][] a = new double[n][n];
    double[] b = new double[n];
    double[] c = new double[n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        a[i][j] = j == i ? 1 : Math.pow(2, i - j + 1);
      }
      b[i] = Math.pow(5, i + 1);
      c[i] = -Math.pow(2, n - 1 - i);
    }
    ProgramResult result = solve(canonical(c, a, b));
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.objective()).isEqualTo(-Math.pow(5, n));
    assertThat(result.iterations()).isLessThan(5 * n);
  }

  @Test
  void aHugeBoundDoesNoHarmAndStillHolds() {
    Program program =
        canonical(new double[] {-1, -1}, new double[][] {{1, 2}, {3, 1}}, 4, 6).within(-1e15, 1e15);
    assertThat(solve(program).solution().values())
        .containsExactly(new double[] {1.6, 1.2}, within(1e-14));
    Program open = canonical(new double[] {-1, 0}, new double[][] {{1, -1}}, 1).within(0, 1e15);
    Certificates.assertOptimal(open, solve(open), 1e-8);
    assertThat(solve(open).objective()).isEqualTo(-1e15);
  }

  @Test
  void aDifferenceBelowTheFirstTolerancesIsStillFound() {
    double gain = 3e-8;
    for (double[] costs : new double[][] {{-1, -1 - gain}, {-1 - gain, -1}}) {
      Program program = canonical(costs, new double[][] {{1, 1}}, 1);
      assertThat(solve(program).objective()).isEqualTo(-1 - gain);
      assertThat(solve(SmallPrograms.dualOf(program)).objective()).isEqualTo(1 + gain);
    }
  }

  @Test
  void aPivotBelowTheUsualLeastIsTakenIfThereIsNoOther() {
    double[][] a = {{1, -1}, {-1, 1 + 0x1p-31}};
    Program program = canonical(new double[] {-1, 0}, a, 0, 1);
    SimplexRun run = new SimplexRun(new VerifiedClaims(SmallPrograms.form(program)), 1e-8);
    run.advance(10);
    assertThat(run.ray()).isEmpty();
    assertThat(run.primal()).containsExactly(0x1p31, 0x1p31);
  }

  @Test
  void checksDoNotChangeThePath() {
    Program program = SmallPrograms.covering(3, 200, 300);
    ProgramResult seldom = program.solve(ProgramMethod.SIMPLEX, Options.defaults().checkEvery(977));
    assertThat(seldom.solution().values()).isEqualTo(solve(program).solution().values());
    assertThat(seldom.solution().duals()).isEqualTo(solve(program).solution().duals());
  }

  @Test
  void pivotsAllocateOnlyWhenTheFactorsOutgrowTheirRoom() {
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    SimplexRun run =
        new SimplexRun(
            new VerifiedClaims(SmallPrograms.form(SmallPrograms.covering(5, 600, 900))), 1e-8);
    int allocating = 0;
    for (int i = 0; i < 400; i++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      run.step();
      allocating += threads.getCurrentThreadAllocatedBytes() > before ? 1 : 0;
    }
    assertThat(run.estimate()).isPresent();
    assertThat(allocating).isLessThan(50);
  }

  @Test
  void refusesAQuadraticProgram() {
    Program program = Program.minimize(1).quadratic(matrix(new double[] {1}));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> solve(program))
        .withMessageContainingAll("quadratic term", "interior");
  }

  @Test
  void takesProgramsUpToItsSizeAndNoLarger() {
    assertThat(solve(withEmptyRows(SimplexSolver.MOST_ROWS)).objective()).isEqualTo(2);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> solve(withEmptyRows(SimplexSolver.MOST_ROWS + 1)))
        .withMessageContainingAll("up to " + SimplexSolver.MOST_ROWS + " constraints", "interior");
    double[] ones = ProblemData.filled(SimplexSolver.MOST_ENTRIES + 1, 1);
    int[] indices = IntStream.range(0, ones.length).toArray();
    SparseMatrix row = SparseMatrix.wrap(ones.length, new int[] {0, ones.length}, indices, ones);
    Program wide = Program.minimize(ones).subjectTo(row, new double[1], new double[1]);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> solve(wide))
        .withMessageContainingAll("up to " + SimplexSolver.MOST_ENTRIES + " non-zeros", "interior");
  }

  private static Program withEmptyRows(int rows) {
    return Program.minimize(1)
        .subjectTo(ProblemData.zeros(rows, 1), new double[rows], new double[rows])
        .within(2, 3);
  }
}
