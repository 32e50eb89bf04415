package org.fenchel.simd.internal.matrix;

import java.util.Arrays;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Workers;
import org.fenchel.simd.internal.loop.Chunks;

/**
 * A copy of a large, scattered sparse matrix, in bands of rows whose entries are sorted into blocks
 * of columns. Row by row, nearly every load from the vector would miss the cache. So a product
 * takes two passes, each of which jumps about only in what fits the cache: one hands each block of
 * the vector out to its entries, and one adds up each band.
 *
 * <p>The order of a row's terms does not depend on the bands, so neither do the bits of its sum.
 */
final class SortedBandsF32 {
  /** A band's sums take half of a small second-level cache, and a row's place is a {@code char}. */
  private static final int MAX_ROWS = (256 << 10) / Double.BYTES;

  /** The same goes for a block of the vector, and a column's place in it. */
  private static final int BLOCK = (256 << 10) / Float.BYTES;

  private static final int LINE = 64 / Float.BYTES;
  private static final int CACHE_LINES = 1 << 15;
  private static final int SAMPLE = 1 << 20;

  private final Chunks chunks;
  private final Band[] bands;
  private final int blocks;

  SortedBandsF32(Csr a, Chunks chunks) {
    this.chunks = chunks;
    int threads = chunks.workers().threads();
    int count = ((a.rows() - 1) / MAX_ROWS / threads + 1) * threads;
    blocks = (a.columns() - 1) / BLOCK + 1;
    Band[] made = new Band[count];
    chunks.workers().run(count, (worker, b) -> made[b] = new Band(a, b, count, blocks));
    bands = made;
  }

  /** Returns whether, row by row, half the loads from the vector would miss a cache of 2 MB. */
  static boolean suits(Csr a) {
    if (a.values().length() < SAMPLE || a.columns() <= CACHE_LINES * LINE) {
      return false;
    }
    int[] cached = new int[CACHE_LINES];
    int misses = 0;
    for (int entry = 0; entry < SAMPLE; entry++) {
      int line = a.columnIndices().get(entry) / LINE;
      misses += cached[line % CACHE_LINES] == line ? 0 : 1;
      cached[line % CACHE_LINES] = line;
    }
    return misses > SAMPLE / 2;
  }

  /** Sets {@code y = α·A·x + β·y}. */
  void times(double alpha, Dense x, double beta, Dense y) {
    Workers workers = chunks.workers();
    workers.run(
        blocks,
        (worker, block) -> {
          for (Band band : bands) {
            band.gather(block, x.floats(), x.offset() + block * BLOCK);
          }
        });
    workers.run(
        bands.length,
        (worker, b) -> {
          Band band = bands[b];
          double[] sums = chunks.scratch(worker, band.height);
          band.multiply(sums);
          SparseRowsF32.store(alpha, sums, beta, y, band.top, band.height);
        });
  }

  private static final class Band {
    final int top;
    final int height;

    /** Where each block's entries begin, and the last end. */
    private final int[] starts;

    private final char[] rows;
    private final char[] columns;
    private final float[] values;

    /** The element of the vector that each entry multiplies. */
    private final float[] factors;

    /** Sorts one of this many bands by counting. */
    Band(Csr a, int index, int count, int blocks) {
      top = (int) ((long) a.rows() * index / count);
      height = (int) ((long) a.rows() * (index + 1) / count) - top;
      int first = a.rowStarts().get(top);
      int end = a.rowStarts().get(top + height);
      rows = new char[end - first];
      columns = new char[end - first];
      values = new float[end - first];
      factors = new float[end - first];
      starts = new int[blocks + 1];
      for (int entry = first; entry < end; entry++) {
        starts[a.columnIndices().get(entry) / BLOCK + 1]++;
      }
      for (int block = 1; block <= blocks; block++) {
        starts[block] += starts[block - 1];
      }
      int[] next = starts.clone();
      for (int row = 0, entry = first; row < height; row++) {
        for (int stop = a.rowStarts().get(top + row + 1); entry < stop; entry++) {
          int column = a.columnIndices().get(entry);
          int place = next[column / BLOCK]++;
          rows[place] = (char) row;
          columns[place] = (char) (column % BLOCK);
          values[place] = a.values().floats()[a.values().offset() + entry];
        }
      }
    }

    void gather(int block, float[] x, int xi) {
      for (int e = starts[block], end = starts[block + 1]; e < end; e++) {
        factors[e] = x[xi + columns[e]];
      }
    }

    void multiply(double[] sums) {
      Arrays.fill(sums, 0, height, 0);
      for (int e = 0; e < values.length; e++) {
        sums[rows[e]] = Math.fma(values[e], factors[e], sums[rows[e]]);
      }
    }
  }
}
