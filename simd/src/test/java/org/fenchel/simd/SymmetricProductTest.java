package org.fenchel.simd;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.kernel.internal.Workspace;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SymmetricProductTest {
  /** The sizes cross a row block, a slab of columns and a slab of terms. */
  @ParameterizedTest
  @CsvSource({"70, 131, 0", "40, 1100, 0.5", "2100, 150, -2"})
  void halfOfAGramMatrixGivesTheBitsOfTheWholeProduct(int rows, int columns, double beta) {
    for (Precision precision : Precision.values()) {
      try (Workspace workspace = Router.open(Backend.SIMD, 2)) {
        Site site = new Site(workspace, precision);
        SplittableRandom random = new SplittableRandom(rows);
        Dense a = Dense.of(site.gaussian(Space.of(Shape.of(rows, columns)), random));
        // What is added to need not be symmetric.
        Dense half = Dense.of(site.gaussian(Space.of(Shape.of(columns, columns)), random));
        Dense whole = Dense.of(site.copy(half));
        Products.gemm(0.3, a, true, a, false, beta, half);
        Products.gemm(0.3, a, true, Dense.of(site.copy(a)), false, beta, whole);
        assertThat(Arrays.mismatch(half.toDoubleArray(), whole.toDoubleArray())).isEqualTo(-1);
      }
    }
  }
}
