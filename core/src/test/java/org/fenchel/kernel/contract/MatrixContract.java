package org.fenchel.kernel.contract;

import java.util.Arrays;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Products;
import org.junit.jupiter.api.Test;

/** Dense and sparse products. */
public interface MatrixContract extends Subject {
  @Test
  default void gemmMatchesForEveryTransposition() {
    // Rows, columns and depth: empty, under and over a tile, and past each level of blocking.
    int[][] sizes = {
      {0, 3, 3},
      {3, 3, 0},
      {1, 1, 1},
      {4, 64, 16},
      {5, 65, 17},
      {3, 23, 7},
      {197, 43, 67},
      {5, 2053, 3},
      {3, 5, 2051},
      {67, 131, 33}
    };
    for (int[] size : sizes) {
      for (int mode = 0; mode < 4; mode++) {
        boolean transposeA = mode % 2 == 1;
        boolean transposeB = mode >= 2;
        check(
            "gemm " + Arrays.toString(size) + " in mode " + mode,
            8 + 2 * Math.sqrt(size[2]),
            arena -> {
              Dense a = transposeA ? arena.array(size[2], size[0]) : arena.array(size[0], size[2]);
              Dense b = transposeB ? arena.array(size[1], size[2]) : arena.array(size[2], size[1]);
              Dense c = arena.filled(Double.NaN, size[0], size[1]);
              Products.gemm(1.5, a, transposeA, b, transposeB, 0, c);
              arena.expect(c);
              Products.gemm(0.5, a, transposeA, b, transposeB, -2, c);
              arena.expect(c);
            });
      }
    }
  }

  @Test
  default void gemvMatchesInBothDirections() {
    for (int[] size :
        new int[][] {{0, 4}, {4, 0}, {1, 1}, {7, 33}, {597, 43}, {43, 4099}, {30_011, 5}}) {
      for (boolean transpose : new boolean[] {false, true}) {
        check(
            "gemv " + Arrays.toString(size) + " " + transpose,
            8 + 2 * Math.sqrt(size[transpose ? 0 : 1]),
            arena -> {
              Dense a = arena.array(size);
              Dense x = arena.array(size[transpose ? 0 : 1]);
              Dense y = arena.filled(Double.NaN, size[transpose ? 1 : 0]);
              Products.gemv(1.5, a, transpose, x, 0, y);
              arena.expect(y);
              Products.gemv(0.5, a, transpose, x, -2, y);
              arena.expect(y);
            });
      }
    }
  }

  @Test
  default void sparseProductsMatch() {
    for (int[] size :
        new int[][] {{1, 1, 1}, {597, 43, 1}, {1501, 301, 1}, {43, 597, 3}, {131, 67, 37}}) {
      check(
          "sparse product " + Arrays.toString(size),
          32,
          arena -> {
            Csr a = arena.workspace().place(arena.sparse(size[0], size[1], 0.2), arena.precision());
            Dense b = arena.array(size[1], size[2]);
            Dense c = arena.filled(Double.NaN, size[0], size[2]);
            Products.sparse(1.5, a, b, 0, c);
            arena.expect(c);
            Products.sparse(0.5, a, b, -2, c);
            arena.expect(c);
          });
    }
  }

  @Test
  default void rowsAccumulateIntoDoubles() {
    for (int[] size : new int[][] {{1, 1}, {3, 17}, {4, 64}, {9, 5003}}) {
      check(
          "accumulate " + Arrays.toString(size),
          16,
          arena -> {
            Dense sum = arena.of(arena.values(size[1]), Precision.F64, size[1]);
            Products.accumulate(
                Dense.blocksOf(arena.blocks(size[0], size[1])), arena.values(size[0]), sum);
            arena.expect(sum);
          });
    }
  }
}
