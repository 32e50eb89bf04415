package org.fenchel.machine.internal;

import java.util.Arrays;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.Matrix;
import org.fenchel.kernel.internal.RowProducts;

/** Mini-batches of rows. */
public final class RowScenarios {
  private RowScenarios() {}

  public static void elements(Scenarios.Sink sink) {
    for (int count : new int[] {0, 1, 33, 20_011}) {
      sink.check(
          "gather and scatter " + count,
          0,
          arena -> {
            Dense whole = arena.array(count + 40);
            Indices rows = batch(arena, count, whole.length());
            Dense part = arena.filled(Double.NaN, count);
            RowProducts.gather(whole, rows, part);
            arena.expect(part);
            RowProducts.scatter(arena.array(count), rows, whole);
            arena.expect(whole);
          });
    }
  }

  public static void products(Scenarios.Sink sink) {
    // Batch and columns: empty, each remainder of four rows, and enough for threads either way.
    int[][] sizes = {
      {0, 5},
      {2, 0},
      {1, 1},
      {1, 43},
      {3, 17},
      {4, 64},
      {5, 33},
      {6, 7},
      {7, 65},
      {597, 131},
      {43, 2053},
      {2, 33_001}
    };
    for (int[] size : sizes) {
      int height = size[0] + 5;
      double ulps = 8 + 2 * Math.sqrt(Math.max(size[0], size[1]));
      sink.check(
          "dense batch " + Arrays.toString(size),
          ulps,
          arena -> products(arena, arena.array(height, size[1]), size[0]));
      sink.check(
          "sparse batch " + Arrays.toString(size),
          ulps,
          arena -> {
            SparseMatrix a = arena.sparse(height, size[1], 0.3);
            products(arena, arena.workspace().place(a, arena.precision()), size[0]);
          });
    }
  }

  private static void products(Arena arena, Matrix a, int count) {
    Indices rows = batch(arena, count, a.rows());
    Dense x = arena.array(a.columns());
    Dense dots = arena.filled(Double.NaN, count);
    RowProducts.times(a, rows, x, dots);
    arena.expect(dots);
    RowProducts.addScaled(-0.75, a, rows, arena.array(count), x);
    arena.expect(x);
  }

  /** Returns distinct indices in random order, as a view that does not start at 0. */
  private static Indices batch(Arena arena, int count, int bound) {
    int[] distinct = arena.random().ints(0, bound).distinct().limit(count + 3L).toArray();
    return arena.workspace().place(distinct).slice(3, count + 3);
  }
}
