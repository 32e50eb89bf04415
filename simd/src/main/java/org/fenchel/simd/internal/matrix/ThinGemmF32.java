package org.fenchel.simd.internal.matrix;

import static org.fenchel.simd.internal.loop.LanesF32.LANES;

import java.util.Arrays;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Workers;
import org.fenchel.simd.internal.vector.ArithmeticF32;
import org.fenchel.simd.internal.vector.ElementwiseF32;

/**
 * Products of a tall matrix with a few vectors, which memory limits. The tall one is read once,
 * where it lies or through a copy that stays in cache.
 */
final class ThinGemmF32 {
  private static final int MAX_VECTORS = 16;
  private static final int LEAST_HEIGHT = 256;
  private static final int MAX_WIDTH = 2048;
  private static final int ROWS_PER_TASK = 64;

  /** A transposed product is split by rows into at most this many partial sums. */
  private static final int MAX_BANDS = 8;

  /** This many rows of the tall matrix are packed at a time. */
  private static final int SLICE = 64;

  private final Workers workers;
  private final float[][] tiles;
  private final int[][] rowStarts;
  private final PanelsF32[] panels;
  private float[] packed = new float[0];
  private float[] partialSums = new float[0];

  ThinGemmF32(Workers workers) {
    this.workers = workers;
    tiles = new float[workers.threads()][MAX_VECTORS * Math.max(SLICE, LANES)];
    rowStarts = new int[workers.threads()][MAX_VECTORS];
    panels = new PanelsF32[workers.threads()];
    for (int worker = 0; worker < panels.length; worker++) {
      panels[worker] = new PanelsF32();
    }
  }

  static boolean suits(Dense tall, int vectors) {
    return vectors > 0
        && vectors <= MAX_VECTORS
        && tall.rows() >= LEAST_HEIGHT
        && tall.columns() > 0
        && tall.columns() <= MAX_WIDTH;
  }

  /** {@code C = α·A·op(B) + β·C} for a tall {@code A}. */
  void times(float alpha, Dense a, Dense b, boolean transposeB, float beta, Dense c) {
    int depth = a.columns();
    int columns = c.columns();
    int length = (columns + LANES - 1) / LANES * LANES * depth;
    if (packed.length < length) {
      packed = new float[length];
    }
    float[] source = b.floats();
    for (int j = 0; j < columns; j++) {
      int to = j / LANES * LANES * depth + j % LANES;
      for (int k = 0; k < depth; k++) {
        packed[to + k * LANES] =
            source[b.offset() + (transposeB ? j * depth + k : k * columns + j)];
      }
    }
    workers.run(
        (a.rows() + ROWS_PER_TASK - 1) / ROWS_PER_TASK,
        (worker, task) -> {
          int end = Math.min(a.rows(), (task + 1) * ROWS_PER_TASK);
          for (int top = task * ROWS_PER_TASK; top < end; top += NarrowTileF32.ROWS) {
            timesRows(worker, alpha, a, top, Math.min(NarrowTileF32.ROWS, end - top), beta, c);
          }
        });
  }

  private void timesRows(int worker, float alpha, Dense a, int top, int rows, float beta, Dense c) {
    int depth = a.columns();
    int columns = c.columns();
    int[] starts = rowStarts[worker];
    // The last tile repeats the last row.
    for (int r = 0; r < NarrowTileF32.ROWS; r++) {
      starts[r] = a.offset() + (top + Math.min(r, rows - 1)) * depth;
    }
    for (int left = 0; left < columns; left += LANES) {
      NarrowTileF32.TILE.run(
          a.floats(), starts, 0, packed, left * depth, depth, tiles[worker], 0, LANES);
      for (int r = 0; r < rows; r++) {
        int ci = c.offset() + (top + r) * columns + left;
        store(
            alpha, tiles[worker], r * LANES, beta, c.floats(), ci, Math.min(LANES, columns - left));
      }
    }
  }

  /** {@code C = α·Aᵀ·B + β·C} for a tall {@code B}. Its bands depend on the height alone. */
  void transposeTimes(float alpha, Dense a, Dense b, float beta, Dense c) {
    int bands = Math.min(MAX_BANDS, b.rows() / (2 * SLICE));
    int stride = (b.columns() + TileF32.COLUMNS - 1) / TileF32.COLUMNS * TileF32.COLUMNS;
    int size = (c.rows() + TileF32.ROWS - 1) / TileF32.ROWS * TileF32.ROWS * stride;
    if (partialSums.length < bands * size) {
      partialSums = new float[bands * size];
    }
    float[] sums = partialSums;
    workers.run(
        bands,
        (worker, band) -> {
          Arrays.fill(sums, band * size, (band + 1) * size, 0);
          int end = (int) ((long) b.rows() * (band + 1) / bands);
          for (int top = (int) ((long) b.rows() * band / bands); top < end; top += SLICE) {
            addSlice(worker, a, b, top, Math.min(SLICE, end - top), band * size, stride);
          }
        });
    for (int band = 1; band < bands; band++) {
      store(1, sums, band * size, 1, sums, 0, size);
    }
    for (int r = 0; r < c.rows(); r++) {
      store(alpha, sums, r * stride, beta, c.floats(), c.offset() + r * c.columns(), c.columns());
    }
  }

  private void addSlice(int worker, Dense a, Dense b, int top, int depth, int sum, int stride) {
    int vectors = a.columns();
    float[] source = a.floats();
    float[] left = tiles[worker];
    int[] starts = rowStarts[worker];
    for (int r = 0; r < MAX_VECTORS; r++) {
      starts[r] = Math.min(r, vectors - 1) * SLICE;
    }
    for (int k = 0; k < depth; k++) {
      for (int r = 0; r < vectors; r++) {
        left[r * SLICE + k] = source[a.offset() + (top + k) * vectors + r];
      }
    }
    PanelsF32 right = panels[worker];
    right.resize(depth, b.columns());
    right.packAllRows(b.floats(), b.offset() + top * b.columns());
    for (int panel = 0; panel < right.count(); panel++) {
      for (int r = 0; r < vectors; r += TileF32.ROWS) {
        int at = sum + r * stride + panel * TileF32.COLUMNS;
        TileF32.TILE.add(
            left, starts, r, right.values(), right.start(panel), depth, partialSums, at, stride);
      }
    }
  }

  private static void store(
      float alpha, float[] x, int xi, float beta, float[] c, int ci, int length) {
    ElementwiseF32 loop = beta == 0 ? ArithmeticF32.SCALE : ArithmeticF32.COMBINE;
    loop.run(alpha, beta, x, xi, c, ci, c, ci, length);
  }
}
