package org.fenchel.simd.internal.matrix;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Workspace;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Tag("native-width")
class SortedBandsTest {
  private static final int ROWS = 150_001;
  private static final int COLUMNS = 3_000_017;
  private static final int EACH = 8;
  private static final int STRETCH = COLUMNS / EACH;

  private final SplittableRandom random = new SplittableRandom(1);

  /** Every tenth row is empty. The others have one entry in each stretch of the columns. */
  private SparseMatrix matrix(IntUnaryOperator placeInStretch) {
    int[] starts = IntStream.rangeClosed(0, ROWS).map(row -> (row - row / 10) * EACH).toArray();
    int[] columns =
        IntStream.range(0, starts[ROWS])
            .map(entry -> entry % EACH * STRETCH + placeInStretch.applyAsInt(entry / EACH))
            .toArray();
    return SparseMatrix.wrap(COLUMNS, starts, columns, random.doubles(columns.length).toArray());
  }

  private static double[] product(
      Backend backend, int threads, Precision precision, SparseMatrix matrix, double[] x) {
    try (Workspace workspace = Router.open(backend, threads)) {
      Csr a = workspace.place(matrix, precision);
      workspace.hold(a);
      Dense shifted = workspace.place(Dense.wrap(x, Shape.of(x.length)), precision);
      Dense y = workspace.zeros(Shape.of(ROWS + 3), precision).slice(3, ROWS + 3);
      for (int i = 0; i <= HeldSparseF32.PRODUCTS_BEFORE_SORTING + 1; i++) {
        Products.sparse(0.25, a, shifted.slice(1, x.length), 0.5, y);
      }
      return y.toDoubleArray();
    }
  }

  @ParameterizedTest
  @EnumSource
  void agreesWithTheReferenceOnAnyNumberOfThreads(Precision precision) {
    SparseMatrix matrix = matrix(row -> random.nextInt(STRETCH));
    double[] x = random.doubles(COLUMNS + 1).toArray();

    double[] alone = product(Backend.SIMD, 1, precision, matrix, x);

    double[] expected = product(Backend.REFERENCE, 1, precision, matrix, x);
    assertThat(IntStream.range(0, ROWS).mapToDouble(i -> Math.abs(alone[i] - expected[i])).sum())
        .isLessThan(ROWS * (precision == Precision.F32 ? 1e-7 : 1e-15));
    assertThat(Arrays.mismatch(alone, product(Backend.SIMD, 4, precision, matrix, x)))
        .isEqualTo(-1);
  }

  @Test
  void onlyScatteredMatricesAreSorted() {
    try (Workspace workspace = Router.open(Backend.SIMD, 1)) {
      SparseMatrix scattered = matrix(row -> random.nextInt(STRETCH));
      assertThat(SortedBandsF32.suits(workspace.place(scattered, Precision.F32))).isTrue();
      assertThat(SortedBandsF32.suits(workspace.place(matrix(row -> row), Precision.F32)))
          .isFalse();
    }
  }
}
