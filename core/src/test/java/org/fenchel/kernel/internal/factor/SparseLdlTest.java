package org.fenchel.kernel.internal.factor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.internal.reference.ReferenceProvider;
import org.fenchel.program.internal.ProblemData;
import org.fenchel.program.internal.Triplets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SparseLdlTest {
  private static final double NO_LIMIT = Double.POSITIVE_INFINITY;

  private static Ordering order(SparseMatrix matrix, BitSet first) {
    return Ordering.minimumDegree(matrix, first, NO_LIMIT, NO_LIMIT).orElseThrow();
  }

  private static void join(Triplets entries, int i, int j, double value) {
    entries.add(i, j, value);
    entries.add(j, i, value);
  }

  /** {@code [0 Aᵀ; A 0]}, which a diagonal of either sign makes quasi-definite. */
  private static SparseMatrix saddle(
      SplittableRandom random, int columns, int rows, double density) {
    Triplets entries = new Triplets();
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        if (random.nextDouble() < (i == 0 ? 0.9 : density)) {
          join(entries, columns + i, j, random.nextGaussian());
        }
      }
    }
    return entries.toMatrix(columns + rows, columns + rows);
  }

  private static SparseMatrix grid(int side) {
    Triplets entries = new Triplets();
    for (int i = 0; i < side * side; i++) {
      if (i % side > 0) {
        join(entries, i, i - 1, -1);
      }
      if (i >= side) {
        join(entries, i, i - side, -1);
      }
    }
    return entries.toMatrix(side * side, side * side);
  }

  private static void assertSolves(SparseMatrix matrix, SparseLdl factor, double[] shift) {
    assertThat(factor.factor(shift)).isZero();
    double[] x = new SplittableRandom(0).doubles(shift.length, -1, 1).toArray();
    double[] b = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      b[i] = shift[i] * x[i];
      for (int k = matrix.rowStarts()[i]; k < matrix.rowStarts()[i + 1]; k++) {
        b[i] += matrix.values()[k] * x[matrix.columnIndices()[k]];
      }
    }
    factor.solve(b);
    assertThat(b).containsExactly(x, within(1e-10));
  }

  @ParameterizedTest
  @CsvSource({
    "1,1,1",
    "7,3,0",
    "40,25,0.1",
    "300,200,0.01",
    "300,200,0.05",
    "250,230,1",
    "5,400,0.5"
  })
  void solvesQuasiDefiniteSystemsInEitherOrder(int columns, int rows, double density) {
    SplittableRandom random = new SplittableRandom(columns);
    SparseMatrix matrix = saddle(random, columns, rows, density);
    BitSet negative = new BitSet();
    negative.set(0, columns);
    for (BitSet first : List.of(negative, new BitSet())) {
      Ordering ordering = order(matrix, first);
      assertThat(IntStream.of(ordering.order()).sorted().toArray())
          .isEqualTo(IntStream.range(0, columns + rows).toArray());
      assertThat(IntStream.of(ordering.order()).limit(first.cardinality()).allMatch(first::get))
          .isTrue();
      SparseLdl factor = new SparseLdl(matrix, ordering, negative, new ReferenceProvider());
      for (int round = 0; round < 2; round++) {
        double[] shift = new double[columns + rows];
        Arrays.setAll(shift, i -> (i < columns ? -1 : 1) * random.nextDouble(0.5, 2));
        assertSolves(matrix, factor, shift);
      }
    }
  }

  @Test
  void aGridFillsFarLessThanItsBand() {
    SparseMatrix matrix = grid(100);
    Ordering ordering = order(matrix, new BitSet());
    // The band holds 1,000,000 entries, and nested dissection 31/4·n·log₂√n, about 515,000.
    assertThat(ordering.entries()).isLessThan(230_000);
    SparseLdl factor = new SparseLdl(matrix, ordering, new BitSet(), new ReferenceProvider());
    assertThat((double) factor.size()).isBetween(ordering.entries(), 1.5 * ordering.entries());
    assertSolves(matrix, factor, ProblemData.filled(10_000, 4.1));
    assertThat(Ordering.minimumDegree(matrix, new BitSet(), 100_000, NO_LIMIT)).isEmpty();
    assertThat(Ordering.minimumDegree(matrix, new BitSet(), NO_LIMIT, ordering.flops() / 2))
        .isEmpty();
  }

  @Test
  void aTreeHasNoFill() {
    SplittableRandom random = new SplittableRandom(3);
    Triplets entries = new Triplets();
    for (int i = 1; i < 500; i++) {
      join(entries, i, random.nextInt(i), 1);
    }
    assertThat(order(entries.toMatrix(500, 500), new BitSet()).entries()).isEqualTo(499);
  }

  @Test
  void pivotsOfTheWrongSignAreCountedAndLeaveAFiniteFactor() {
    SparseMatrix matrix = grid(12);
    SparseLdl factor =
        new SparseLdl(matrix, order(matrix, new BitSet()), new BitSet(), new ReferenceProvider());
    // The least eigenvalue is the shift less 4·cos(π/13), which is 3.8838.
    assertThat(factor.factor(ProblemData.filled(144, 3.884))).isZero();
    assertThat(factor.factor(ProblemData.filled(144, 3.883))).isEqualTo(1);
    double[] b = ProblemData.filled(144, 1);
    factor.solve(b);
    assertThat(DoubleStream.of(b).allMatch(Double::isFinite)).isTrue();
  }
}
