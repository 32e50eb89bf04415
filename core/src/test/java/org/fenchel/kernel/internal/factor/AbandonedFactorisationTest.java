package org.fenchel.kernel.internal.factor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.BitSet;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.reference.ReferenceProvider;
import org.fenchel.program.internal.ProblemData;
import org.fenchel.program.internal.Triplets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every long routine gives way to a deadline, and can be used again afterwards. */
class AbandonedFactorisationTest {
  private static final double NO_LIMIT = Double.POSITIVE_INFINITY;

  private final ComposedFactors factors = new ComposedFactors(new ReferenceProvider());

  private static <T> Optional<T> cancelled(Supplier<T> work) {
    return new Deadline(System.nanoTime(), Optional.empty(), () -> true).attempt(work);
  }

  private static void assertAbandonsAndRecovers(Supplier<double[]> work) {
    double[] expected = work.get();
    assertThat(cancelled(work)).isEmpty();
    assertThat(work.get()).isEqualTo(expected);
  }

  private static Dense dominant(int n) {
    double[] entries = new SplittableRandom(n).doubles((long) n * n, -1, 1).toArray();
    for (int i = 0; i < n; i++) {
      entries[i * n + i] = n;
    }
    return Dense.wrap(entries, Shape.of(n, n));
  }

  private static Dense zeros(int rows, int columns) {
    return Dense.wrap(new double[rows * columns], Shape.of(rows, columns));
  }

  @Test
  void cholesky() {
    assertAbandonsAndRecovers(
        () -> {
          Dense a = dominant(450);
          assertThat(factors.cholesky(a)).isTrue();
          return a.doubles();
        });
  }

  @Test
  void qr() {
    assertAbandonsAndRecovers(
        () -> {
          Dense r = zeros(320, 320);
          factors.qr(dominant(320), zeros(320, 320), r, new int[320]);
          return r.doubles();
        });
  }

  @Test
  void eigenvaluesAndSingularValues() {
    Dense values = zeros(260, 1);
    assertAbandonsAndRecovers(
        () -> {
          factors.eigen(dominant(260), values, null);
          return values.toDoubleArray();
        });
    assertAbandonsAndRecovers(
        () -> {
          factors.svd(dominant(260), null, values, null);
          return values.toDoubleArray();
        });
  }

  @Test
  void orderingLayoutAndSparseFactor() {
    int n = 2500;
    SplittableRandom random = new SplittableRandom(1);
    Triplets entries = new Triplets();
    for (int k = 0; k < 6 * n; k++) {
      int i = random.nextInt(n);
      int j = random.nextInt(n);
      entries.add(i, j, 1);
      entries.add(j, i, 1);
    }
    SparseMatrix matrix = entries.toMatrix(n, n);
    Supplier<Ordering> order =
        () -> Ordering.minimumDegree(matrix, new BitSet(), NO_LIMIT, NO_LIMIT).orElseThrow();
    assertThat(cancelled(order)).isEmpty();
    Ordering ordering = order.get();
    Supplier<SparseLdl> layOut =
        () -> new SparseLdl(matrix, ordering, new BitSet(), new ReferenceProvider());
    assertThat(cancelled(layOut)).isEmpty();
    SparseLdl factor = layOut.get();
    assertAbandonsAndRecovers(
        () -> {
          double[] b = ProblemData.filled(n, 1);
          factor.factor(ProblemData.filled(n, 100));
          factor.solve(b);
          return b;
        });
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void productInBlocksIsTheWholeProduct(boolean transpose) {
    int m = 70;
    int n = 53;
    int depth = 91;
    double[] a = new SplittableRandom(1).ints(m * depth, -9, 10).asDoubleStream().toArray();
    double[] b = new SplittableRandom(2).ints(depth * n, -9, 10).asDoubleStream().toArray();
    double[] expected = new double[m * n];
    for (int at = 0; at < m * n; at++) {
      for (int k = 0, i = at / n; k < depth; k++) {
        expected[at] -= a[transpose ? k * m + i : i * depth + k] * b[k * n + at % n];
      }
    }
    double[] c = new double[m * n];
    new Primitives(new ReferenceProvider(), 5000)
        .subtractProduct(
            transpose ? new Window(a, 0, depth, m, m) : new Window(a, 0, m, depth, depth),
            transpose,
            new Window(b, 0, depth, n, n),
            new Window(c, 0, m, n, n));
    assertThat(c).containsExactly(expected, within(0.0));
  }
}
