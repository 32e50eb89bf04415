package org.fenchel.machine.internal;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.Workspace;

/** Dense and sparse products. */
public final class MatrixScenarios {
  private MatrixScenarios() {}

  public static void gemm(Scenarios.Sink sink) {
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
      {67, 131, 33},
      // A tall matrix and a few vectors, on either side.
      {261, 11, 13},
      {10, 67, 391}
    };
    for (int[] size : sizes) {
      for (int mode = 0; mode < 4; mode++) {
        boolean transposeA = mode % 2 == 1;
        boolean transposeB = mode >= 2;
        sink.check(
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

  public static void gemv(Scenarios.Sink sink) {
    for (int[] size :
        new int[][] {{0, 4}, {4, 0}, {1, 1}, {7, 33}, {597, 43}, {43, 4099}, {30_011, 5}}) {
      for (boolean transpose : new boolean[] {false, true}) {
        sink.check(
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

  /** A held matrix may be copied once, so holding it again must bring the copy up to date. */
  public static void heldMatrices(Scenarios.Sink sink) {
    sink.check(
        "held matrices",
        32,
        arena -> {
          Dense a = arena.array(37, 19);
          Dense x = arena.array(19, 1);
          Dense y = arena.array(37, 1);
          for (int round = 0; round < 3; round++) {
            try (Workspace scope = arena.workspace().scope()) {
              for (int holding = 0; holding < round; holding++) {
                a.scale(-0.5, a);
                scope.hold(a);
              }
              Products.gemv(1, a, false, x, 0.5, y);
              Products.gemm(1, a.slice(2, 7), false, x, false, 1, y.slice(0, 5));
              arena.expect(y);
            }
            a.scale(2, a);
          }
          Products.gemv(1, a, false, x, 0, y);
          arena.expect(y);
        });
  }

  public static void sparse(Scenarios.Sink sink) {
    for (int taps : new int[] {1, 5, 9}) {
      sink.check("stencil of " + taps, 32, arena -> stencil(arena, 4001, taps));
    }
    for (int[] size :
        new int[][] {{1, 1, 1}, {597, 43, 1}, {1501, 301, 1}, {43, 597, 3}, {131, 67, 37}}) {
      sink.check(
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

  /** Bands of equal rows, between rows that differ by a value, by a column and in length. */
  private static void stencil(Arena arena, int rows, int taps) {
    double[] weights = arena.values(taps);
    int[] starts = new int[rows + 1];
    int[] columns = new int[rows * taps];
    double[] values = new double[rows * taps];
    for (int row = 0, entry = 0; row < rows; starts[++row] = entry) {
      for (int tap = row % 301 == 7 ? 1 : 0; tap < taps; tap++) {
        columns[entry] = row + 3 * tap + (row % 97 == 50 && tap == taps - 1 ? 1 : 0);
        values[entry++] = row % 211 == 9 ? 1 : weights[tap];
      }
    }
    int entries = starts[rows];
    SparseMatrix matrix =
        SparseMatrix.wrap(
            rows + 3 * taps,
            starts,
            Arrays.copyOf(columns, entries),
            Arrays.copyOf(values, entries));
    Csr a = arena.workspace().place(matrix, arena.precision());
    Dense x = arena.array(a.columns());
    Dense y = arena.filled(Double.NaN, rows);
    Products.sparse(1, a, x, 0, y);
    arena.expect(y);
    Products.sparse(0.5, a, x, -2, y);
    arena.expect(y);
  }

  public static void accumulate(Scenarios.Sink sink) {
    for (int[] size : new int[][] {{1, 1}, {3, 17}, {4, 64}, {9, 5003}}) {
      sink.check(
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

  /** Aligned factors, and a product with enough tiles for a GPU's large ones. */
  public static void alignedGemm(Scenarios.Sink sink) {
    for (int[] size : new int[][] {{68, 72, 36}, {12, 8, 1028}, {68, 49_156, 12}}) {
      for (boolean transposeA : new boolean[] {false, true}) {
        sink.check(
            "aligned gemm " + Arrays.toString(size) + " " + transposeA,
            8 + 2 * Math.sqrt((double) size[1] + size[2]),
            arena -> {
              Dense a =
                  arena.aligned(
                      transposeA ? arena.array(size[2], size[0]) : arena.array(size[0], size[2]));
              Dense b =
                  arena.aligned(
                      transposeA ? arena.array(size[2], size[1]) : arena.array(size[1], size[2]));
              Dense c = arena.workspace().zeros(Shape.of(size[0], size[1]), arena.precision());
              Dense projected = arena.array(size[0]);
              Products.gemm(1.5, a, transposeA, b, !transposeA, 0, c);
              Products.gemv(1, c, false, arena.array(size[1]), 0, projected);
              arena.expect(projected);
            });
      }
    }
  }

  /** Rows of every length from none to many thousands, side by side. */
  public static void unevenRows(Scenarios.Sink sink) {
    int[] lengths =
        IntStream.concat(
                IntStream.of(0, 9001, 1, 2048, 2049, 300),
                IntStream.range(0, 700).map(r -> r % 97 == 0 ? 150 : r % 4))
            .toArray();
    for (int width : new int[] {1, 3, 259}) {
      sink.check(
          "uneven sparse rows times " + width,
          128,
          arena -> {
            int[] starts = new int[lengths.length + 1];
            Arrays.setAll(starts, r -> r == 0 ? 0 : starts[r - 1] + lengths[r - 1]);
            int[] columns =
                Arrays.stream(lengths).flatMap(n -> IntStream.range(9001 - n, 9001)).toArray();
            Csr a =
                arena
                    .workspace()
                    .place(
                        SparseMatrix.wrap(9001, starts, columns, arena.values(columns.length)),
                        arena.precision());
            Dense b = arena.workspace().zeros(Shape.of(9001, width), arena.precision());
            Products.gemm(1, arena.array(9001, 1), false, arena.array(1, width), false, 0, b);
            Dense c = arena.filled(Double.NaN, lengths.length, width);
            Products.sparse(1.5, a, b, 0, c);
            Products.sparse(0.5, a, b, -2, c);
            arena.expect(c);
          });
    }
  }
}
