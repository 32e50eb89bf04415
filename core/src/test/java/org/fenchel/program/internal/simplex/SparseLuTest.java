package org.fenchel.program.internal.simplex;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.fenchel.program.internal.ProblemData;
import org.junit.jupiter.api.Test;

class SparseLuTest {
  private final SplittableRandom random = new SplittableRandom(7);

  /** Columns, with those of the identity after them. */
  private static double[][] pool(double[]... columns) {
    int size = columns[0].length;
    double[][] pool = Arrays.copyOf(columns, columns.length + size);
    for (int i = 0; i < size; i++) {
      pool[columns.length + i] = new double[size];
      pool[columns.length + i][i] = 1;
    }
    return pool;
  }

  /** Sparse columns, of which the first {@code size} are independent. */
  private double[][] randomPool(int size, int count) {
    double[][] columns = new double[count][size];
    for (int j = 0; j < count; j++) {
      for (int k = random.nextInt(6); k > 0; k--) {
        columns[j][random.nextInt(size)] = random.nextDouble(-1, 1);
      }
      columns[j][size - 1 - j % size] = random.nextDouble(0.5, 1.5);
    }
    return pool(columns);
  }

  private static int[] first(int count) {
    return IntStream.range(0, count).toArray();
  }

  /** Both solves must leave residuals of the size of rounding errors. */
  private void assertSolves(SparseLu factors, double[][] pool, int[] chosen, double tolerance) {
    double[] b = random.doubles(chosen.length, -1, 1).toArray();
    double[] x = b.clone();
    double[] y = b.clone();
    factors.solve(x, 0);
    factors.solveTransposed(y, 0);
    double[] primal = b.clone();
    double[] dual = b.clone();
    for (int j = 0; j < b.length; j++) {
      for (int i = 0; i < b.length; i++) {
        primal[i] -= pool[chosen[j]][i] * x[j];
        dual[j] -= pool[chosen[j]][i] * y[i];
      }
    }
    assertThat(ProblemData.largest(primal) / ProblemData.largest(x)).isLessThan(tolerance);
    assertThat(ProblemData.largest(dual) / ProblemData.largest(y)).isLessThan(tolerance);
  }

  @Test
  void solvesWithAMatrixAndItsTranspose() {
    for (int size : new int[] {1, 2, 3, 17, 60, 211}) {
      double[][] pool = randomPool(size, size);
      SparseLu factors = new SparseLu(SmallPrograms.matrix(pool));
      int[] chosen = first(size);
      assertThat(factors.factorise(chosen)).isTrue();
      assertThat(chosen).containsExactlyInAnyOrder(first(size));
      assertSolves(factors, pool, chosen, 1e-13);
    }
  }

  @Test
  void updatesFollowTheChangingColumns() {
    double[][] pool = randomPool(40, 120);
    SparseLu factors = new SparseLu(SmallPrograms.matrix(pool));
    int[] chosen = first(40);
    factors.factorise(chosen);
    int renewals = 0;
    for (int update = 0; update < 600; update++) {
      int entering = random.nextInt(pool.length);
      double[] column = pool[entering].clone();
      factors.solveEntering(column, 0);
      int p = random.nextInt(40);
      while (Math.abs(column[p]) < 0.2 * ProblemData.largest(column)) {
        p = (p + 1) % 40;
      }
      assertThat(factors.replace(p, column[p])).isTrue();
      chosen[p] = entering;
      assertSolves(factors, pool, chosen, 1e-10);
      if (factors.isWorn()) {
        assertThat(factors.factorise(chosen)).isTrue();
        renewals++;
      }
    }
    assertThat(renewals).isBetween(3, 60);
  }

  @Test
  void anUpdateNoticesAWrongPivot() {
    double[][] pool = pool(new double[] {2, 1}, new double[] {1, 3}, new double[] {1, 1});
    SparseLu factors = new SparseLu(SmallPrograms.matrix(pool));
    factors.factorise(first(2));
    double[] column = pool[2].clone();
    factors.solveEntering(column, 0);
    assertThat(factors.replace(0, column[0] * (1 + 1e-6))).isFalse();
  }

  @Test
  void anArrowheadHasNoFill() {
    int size = 50;
    double[][] columns = new double[size][size];
    for (int j = 0; j < size; j++) {
      columns[0][j] = 1;
      columns[j][0] = 1;
      columns[j][j] = 0.5;
    }
    SparseLu factors = new SparseLu(SmallPrograms.matrix(pool(columns)));
    int[] chosen = first(size);
    factors.factorise(chosen);
    assertThat(factors.entries()).isEqualTo(3 * size - 2);
    assertSolves(factors, columns, chosen, 1e-13);
  }

  @Test
  void theSparsestPivotIsRefusedIfItIsTiny() {
    double[][] pool =
        pool(
            new double[] {1e-13, 1, 0, 0},
            new double[] {1, 1, 2, 3},
            new double[] {0, 2, 1, 5},
            new double[] {0, 3, 7, 1});
    SparseLu factors = new SparseLu(SmallPrograms.matrix(pool));
    int[] chosen = first(4);
    assertThat(factors.factorise(chosen)).isTrue();
    assertSolves(factors, pool, chosen, 1e-14);
  }

  @Test
  void justTheDependentColumnsAreReplaced() {
    double[][] pool = randomPool(30, 30);
    Arrays.setAll(pool[3], i -> 0.3 * pool[10][i] - 0.7 * pool[20][i]);
    Arrays.fill(pool[4], 0);
    pool[5] = pool[6];
    SparseLu factors = new SparseLu(SmallPrograms.matrix(pool));
    int[] chosen = first(30);
    assertThat(factors.factorise(chosen)).isFalse();
    assertThat(Arrays.stream(chosen).filter(j -> j >= 30)).hasSize(3);
    assertThat(chosen).doesNotHaveDuplicates().doesNotContain(4);
    assertSolves(factors, pool, chosen, 1e-13);
    assertThat(factors.factorise(chosen)).isTrue();
  }
}
