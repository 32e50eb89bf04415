package org.fenchel.simd.internal.matrix;

import static org.fenchel.simd.internal.matrix.TileF32.COLUMNS;
import static org.fenchel.simd.internal.matrix.TileF32.ROWS;

import java.util.Arrays;
import org.fenchel.simd.internal.gram.NonzerosF32;
import org.fenchel.simd.internal.gram.SparseTileF32;

/**
 * One block of a matrix product, made of tiles in a thread's scratch space. The block stays in the
 * second-level cache, where its user scales it or turns it into kernel values.
 */
public final class BlockProductF32 {
  public static final int MAX_ROWS = 192;
  public static final int MAX_PANELS = 2048 / Float.BYTES / COLUMNS;

  /** The distance between the rows of a block. The slack spreads them over the cache's sets. */
  public static final int STRIDE = MAX_PANELS * COLUMNS + 64 / Float.BYTES;

  /**
   * This many rows of a panel stay in the second-level cache while the block's rows pass by. Slices
   * that fit the first level are slower, since each loads and stores the whole block.
   */
  private static final int DEPTH = (128 << 10) / Float.BYTES / COLUMNS;

  private final float[][] blocks;
  private final float[][] fourRows;
  private final int[][] rowStarts;

  public BlockProductF32(int workerCount) {
    blocks = new float[workerCount][0];
    fourRows = new float[workerCount][0];
    rowStarts = new int[workerCount][0];
  }

  /** Returns how many panels a task takes, so that the threads get equal shares of the columns. */
  public static int panelsPerTask(int panels, int threads) {
    int rounds = Math.max(1, (panels + MAX_PANELS * threads - 1) / (MAX_PANELS * threads));
    return Math.max(1, (panels + rounds * threads - 1) / (rounds * threads));
  }

  /** Returns the array in which to say where each row of the left operand begins. */
  public int[] rowStarts(int worker) {
    if (rowStarts[worker].length == 0) {
      rowStarts[worker] = new int[MAX_ROWS];
      blocks[worker] = new float[MAX_ROWS * STRIDE];
      fourRows[worker] = new float[4 * STRIDE];
    }
    return rowStarts[worker];
  }

  /** Returns room for four rows laid out like a block's. */
  public float[] fourRows(int worker) {
    return fourRows[worker];
  }

  /** Returns the product of the worker's rows of {@code a} with a range of panels. */
  public float[] multiply(
      int worker, float[] a, int rows, PanelsF32 b, int firstPanel, int endPanel) {
    int[] starts = rowStarts[worker];
    float[] block = blocks[worker];
    // The last tile repeats the last row.
    Arrays.fill(starts, rows, (rows + ROWS - 1) / ROWS * ROWS, starts[rows - 1]);
    int depth = b.depth();
    int slices = Math.max(1, (depth + DEPTH - 1) / DEPTH);
    for (int slice = 0; slice < slices; slice++) {
      int k0 = (int) ((long) depth * slice / slices);
      int k1 = (int) ((long) depth * (slice + 1) / slices);
      for (int panel = firstPanel; panel < endPanel; panel++) {
        column(
            a,
            starts,
            rows,
            b.values(),
            b.start(panel),
            k0,
            k1,
            block,
            (panel - firstPanel) * COLUMNS);
      }
    }
    return block;
  }

  /** Returns the product of this many listed rows, from an even one on, with a range of panels. */
  public float[] multiply(
      int worker, NonzerosF32 a, int top, int rows, PanelsF32 b, int firstPanel, int endPanel) {
    float[] block = blocks[worker];
    for (int panel = firstPanel; panel < endPanel; panel++) {
      column(a, top, rows, b.values(), b.start(panel), block, (panel - firstPanel) * COLUMNS);
    }
    return block;
  }

  private static void column(
      NonzerosF32 a, int top, int rows, float[] b, int panel, float[] block, int left) {
    for (int row = 0; row < rows; row += 2) {
      SparseTileF32.TILE.run(a, (top + row) / 2, b, panel, block, row * STRIDE + left, STRIDE);
    }
  }

  private static void column(
      float[] a,
      int[] starts,
      int rows,
      float[] b,
      int panel,
      int k0,
      int k1,
      float[] block,
      int left) {
    for (int row = 0; row < rows; row += ROWS) {
      TileF32.TILE.run(a, starts, row, b, panel, k0, k1, block, row * STRIDE + left, STRIDE);
    }
  }
}
