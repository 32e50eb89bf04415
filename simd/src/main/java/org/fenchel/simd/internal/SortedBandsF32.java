package org.fenchel.simd.internal;

import java.util.Arrays;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Dense;

/**
 * A copy of a large, scattered sparse matrix, in bands of rows whose entries are sorted by column.
 * Row by row, nearly every load from the vector would miss the cache. A band reads the vector from
 * front to back instead, and jumps about only in its own sums, which fit the cache.
 *
 * <p>The order of a row's terms does not depend on the bands, so neither do the bits of its sum.
 */
final class SortedBandsF32 {
  /** A row's place in its band is a {@code char}. */
  private static final int MAX_ROWS = 1 << 16;

  /** Columns within one page of memory need no order. */
  private static final int PAGE = 4096 / Float.BYTES;

  private static final int LINE = 64 / Float.BYTES;
  private static final int CACHE_LINES = 1 << 15;
  private static final int SAMPLE = 1 << 20;

  private final Chunks chunks;
  private final Band[] bands;

  SortedBandsF32(Csr a, Chunks chunks) {
    this.chunks = chunks;
    int threads = chunks.workers().threads();
    int count = ((a.rows() - 1) / MAX_ROWS / threads + 1) * threads;
    Band[] made = new Band[count];
    chunks.workers().run(count, (seat, b) -> made[b] = new Band(a, b, count));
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
    chunks
        .workers()
        .run(
            bands.length,
            (seat, b) -> {
              Band band = bands[b];
              double[] sums = chunks.scratch(seat, band.height);
              band.multiply(x.floats(), x.offset(), sums);
              SparseRowsF32.store(alpha, sums, beta, y, band.top, band.height);
            });
  }

  private static final class Band {
    final int top;
    final int height;
    private final char[] rows;
    private final int[] columns;
    private final float[] values;

    /** Sorts one of so many bands by counting. */
    Band(Csr a, int index, int count) {
      top = (int) ((long) a.rows() * index / count);
      height = (int) ((long) a.rows() * (index + 1) / count) - top;
      int first = a.rowStarts().get(top);
      int end = a.rowStarts().get(top + height);
      rows = new char[end - first];
      columns = new int[end - first];
      values = new float[end - first];
      int[] next = new int[a.columns() / PAGE + 2];
      for (int entry = first; entry < end; entry++) {
        next[a.columnIndices().get(entry) / PAGE + 1]++;
      }
      for (int page = 1; page < next.length; page++) {
        next[page] += next[page - 1];
      }
      for (int row = 0, entry = first; row < height; row++) {
        for (int stop = a.rowStarts().get(top + row + 1); entry < stop; entry++) {
          int column = a.columnIndices().get(entry);
          int place = next[column / PAGE]++;
          rows[place] = (char) row;
          columns[place] = column;
          values[place] = a.values().floats()[a.values().offset() + entry];
        }
      }
    }

    void multiply(float[] x, int xi, double[] sums) {
      Arrays.fill(sums, 0, height, 0);
      for (int e = 0; e < values.length; e++) {
        sums[rows[e]] = Math.fma(values[e], x[xi + columns[e]], sums[rows[e]]);
      }
    }
  }
}
