package org.fenchel.kernel.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.fenchel.kernel.contract.Formulas.binomial;
import static org.fenchel.kernel.contract.Formulas.hadamard;
import static org.fenchel.kernel.contract.Formulas.matrix;
import static org.fenchel.kernel.contract.Formulas.secondDifference;
import static org.fenchel.kernel.contract.Formulas.zeros;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Factorisations;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.Workspace;
import org.junit.jupiter.api.Test;

/** Factorisations that are known in closed form, at extreme scales too, and input that has none. */
public interface FactorValuesContract extends Subject {
  private static double[] scales() {
    return new double[] {1, 1e200, 1e-200};
  }

  @Test
  default void theCholeskyFactorOfPascalsMatrixIsPascalsTriangle() {
    try (Workspace w = open(1)) {
      for (double scale : new double[] {1, 0x1p664, 0x1p-664}) {
        Dense a = matrix(w, 12, 12, (i, j) -> j > i ? 7 : scale * binomial(i + j, j));
        assertThat(Factorisations.cholesky(a)).isTrue();
        Dense triangle = matrix(w, 12, 12, (i, j) -> Math.sqrt(scale) * binomial(i, j));
        assertThat(a.toDoubleArray()).containsExactly(triangle.toDoubleArray(), within(0.0));
      }
    }
  }

  @Test
  default void theInverseOfTheSecondDifferenceIsGreensFunction() {
    int n = 150;
    try (Workspace w = open(2)) {
      for (double scale : scales()) {
        Dense a = matrix(w, n, n, (i, j) -> scale * secondDifference(i, j));
        Dense x = matrix(w, n, n, (i, j) -> i == j ? scale : 0);
        assertThat(Factorisations.cholesky(a)).isTrue();
        Factorisations.solveCholesky(a, x);
        Dense green =
            matrix(w, n, n, (i, j) -> (Math.min(i, j) + 1.0) * (n - Math.max(i, j)) / (n + 1));
        assertThat(x.toDoubleArray()).containsExactly(green.toDoubleArray(), within(1e-9));
      }
    }
  }

  @Test
  default void theSecondDifferenceHasSinesForEigenvectors() {
    int n = 40;
    try (Workspace w = open(1)) {
      for (double scale : scales()) {
        Dense values = zeros(w, n);
        Dense vectors = zeros(w, n, n);
        Factorisations.eigen(
            matrix(w, n, n, (i, j) -> j > i ? 1e300 : scale * secondDifference(i, j)),
            values,
            vectors);
        double[] lambda = values.toDoubleArray();
        double[] v = vectors.toDoubleArray();
        for (int k = 0; k < n; k++) {
          double angle = Math.PI * (n - k) / (n + 1);
          assertThat(lambda[k] / scale).isCloseTo(2 - 2 * Math.cos(angle), within(2e-14));
          for (int j = 0; j < n; j++) {
            assertThat(Math.signum(v[k * n]) * v[k * n + j])
                .isCloseTo(Math.sqrt(2.0 / (n + 1)) * Math.sin(angle * (j + 1)), within(1e-12));
          }
        }
      }
    }
  }

  /** It is the inverse of the first difference, so σₖ = 1 / (2 sin((2k + 1)π / (4n + 2))). */
  @Test
  default void theRunningSumHasKnownSingularValues() {
    int n = 30;
    try (Workspace w = open(1)) {
      for (double scale : scales()) {
        for (int[] size : new int[][] {{n, n}, {3 * n, n}, {n, 3 * n}}) {
          Dense values = zeros(w, n);
          Factorisations.svd(
              matrix(w, size[0], size[1], (i, j) -> j <= i && i < n ? scale : 0),
              null,
              values,
              null);
          for (int k = 0; k < n; k++) {
            assertThat(values.toDoubleArray()[k] / scale)
                .isCloseTo(0.5 / Math.sin((2 * k + 1) * Math.PI / (4 * n + 2)), within(1e-13));
          }
        }
      }
    }
  }

  /** With one diagonal entry zero, a bidiagonal of ones falls into two first differences. */
  @Test
  default void aZeroOnTheDiagonalOfABidiagonalMatrixSplitsIt() {
    int n = 6;
    try (Workspace w = open(1)) {
      for (int position = 0; position < n; position++) {
        int zero = position;
        Dense a = matrix(w, n, n, (i, j) -> j == i + 1 || (i == j && i != zero) ? 1 : 0);
        Dense u = zeros(w, n, n);
        Dense values = zeros(w, n);
        Dense vt = zeros(w, n, n);
        Factorisations.svd(a, u, values, vt);
        double[] sigma = values.toDoubleArray();
        double[] expected = new double[n];
        for (int k = 1; k < n; k++) {
          expected[k] =
              2
                  * Math.sin(
                      Math.PI
                          / 2
                          * (k <= zero ? k / (zero + 1.0) : (k - zero) / (double) (n - zero)));
        }
        assertThat(Arrays.stream(sigma).sorted().toArray())
            .containsExactly(Arrays.stream(expected).sorted().toArray(), within(1e-14));
        u.multiply(u, matrix(w, n, n, (i, j) -> sigma[j]));
        Products.gemm(1, u, false, vt, false, -1, a);
        assertThat(a.normInfinity()).isLessThan(1e-14);
      }
    }
  }

  /** The determinant of Hilbert's matrix of order 5 is 1 / 266 716 800 000. */
  @Test
  default void everySpectrumOfHilbertsMatrixMultipliesToItsDeterminant() {
    try (Workspace w = open(1)) {
      Dense a = matrix(w, 5, 5, (i, j) -> 1.0 / (i + j + 1));
      Dense eigenvalues = zeros(w, 5);
      Dense singularValues = zeros(w, 5);
      Factorisations.eigen(a, eigenvalues, null);
      Factorisations.svd(a, null, singularValues, null);
      for (Dense values : List.of(eigenvalues, singularValues)) {
        assertThat(Arrays.stream(values.toDoubleArray()).reduce(266_716_800_000.0, (x, y) -> x * y))
            .isCloseTo(1, within(1e-9));
      }
    }
  }

  @Test
  default void qrOrdersGradedColumnsAndKeepsTheDigitsOfEach() {
    double[] lengths = {1e-200, 1, 1e200, 1e-100, 1e100};
    try (Workspace w = open(1)) {
      Dense r = zeros(w, 5, 5);
      int[] pivots = new int[5];
      Factorisations.qr(
          matrix(w, 16, 5, (i, j) -> hadamard(i, j) * lengths[j] / 4), zeros(w, 16, 5), r, pivots);
      assertThat(pivots).containsExactly(2, 4, 1, 3, 0);
      for (int j = 0; j < 5; j++) {
        assertThat(Math.abs(r.toDoubleArray()[6 * j]) / lengths[pivots[j]])
            .isCloseTo(1, within(1e-14));
      }
    }
  }

  /**
   * The first step cancels every norm to nothing, so down-dating alone could not order the rest.
   */
  @Test
  default void qrOrdersColumnsThatAreNearlyParallel() {
    double[] offsets = {0, 1e-12, 1e-10, 1e-13, 3e-11, 1e-9, 3e-12, 1e-11};
    try (Workspace w = open(1)) {
      int[] pivots = new int[8];
      Dense a = matrix(w, 8, 8, (i, j) -> (j == 0 ? 2 : 1) + offsets[j] * hadamard(i, j));
      Factorisations.qr(a, zeros(w, 8, 8), zeros(w, 8, 8), pivots);
      assertThat(pivots).containsExactly(0, 5, 2, 4, 7, 6, 1, 3);
    }
  }

  /** The data of Wampler's first problem: y = 1 + x + … + x⁵ at x = 0, …, 20. */
  @Test
  default void qrFitsAnIllConditionedPolynomial() {
    try (Workspace w = open(1)) {
      Dense a = matrix(w, 21, 6, (i, j) -> Math.pow(i, j));
      Dense y = zeros(w, 21);
      Products.gemv(1, a, false, matrix(w, 6, 1, (i, j) -> 1), 0, y);
      Dense q = zeros(w, 21, 6);
      Dense r = zeros(w, 6, 6);
      Dense x = zeros(w, 6);
      Factorisations.qr(a, q, r, new int[6]);
      Products.gemv(1, q, true, y, 0, x);
      Factorisations.solveTriangular(r, false, false, x);
      assertThat(x.toDoubleArray()).containsExactly(new double[] {1, 1, 1, 1, 1, 1}, within(1e-8));
    }
  }

  @Test
  default void choleskyRefusesASingularMatrixAndOneThatOverflows() {
    double[] overflowing = {1e-300, 0, 1e200, 0, 1, 0, 1e200, 0, 1};
    try (Workspace w = open(1)) {
      assertThat(Factorisations.cholesky(matrix(w, 3, 3, (i, j) -> 1))).isFalse();
      assertThat(Factorisations.cholesky(matrix(w, 3, 3, (i, j) -> overflowing[3 * i + j])))
          .isFalse();
    }
  }

  @Test
  default void inputThatIsNotFiniteGivesNotANumber() {
    try (Workspace w = open(1)) {
      for (double bad : new double[] {Double.NaN, Double.POSITIVE_INFINITY}) {
        for (int column : new int[] {0, 2}) {
          Dense a = matrix(w, 4, 4, (i, j) -> i == 2 && j == column ? bad : secondDifference(i, j));
          List<Dense> out = Stream.generate(() -> zeros(w, 4, 4)).limit(6).toList();
          List<Dense> vectors = Stream.generate(() -> zeros(w, 4)).limit(3).toList();
          int[] pivots = new int[4];
          Factorisations.qr(a, out.get(0), out.get(1), pivots);
          Factorisations.eigen(a, vectors.get(0), out.get(2));
          Factorisations.svd(a, out.get(3), vectors.get(1), out.get(4));
          Factorisations.solveTriangular(a, true, false, out.get(5));
          Factorisations.solveCholesky(a, vectors.get(2));
          assertThat(Stream.concat(out.stream(), vectors.stream()))
              .allMatch(array -> Arrays.stream(array.toDoubleArray()).allMatch(Double::isNaN));
          assertThat(pivots).containsExactly(0, 1, 2, 3);
          assertThat(Factorisations.cholesky(a)).isFalse();
        }
      }
    }
  }
}
