package org.fenchel.simd.internal.matrix;

import java.util.Arrays;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.simd.internal.vector.WideningF32;

/** Rows of a sparse matrix times a dense operand. */
final class SparseRowsF32 {
  private static final int SHORTEST_RUN = 16;

  private SparseRowsF32() {}

  /** Sets {@code y = α·A·x + β·y} for some rows, with room for as many sums. */
  static void times(
      double alpha, Csr a, int from, int to, Dense x, double beta, Dense y, double[] sums) {
    for (int row = from; row < to; ) {
      int run =
          a.repeats().get(row + 1) ? Math.min(to, a.repeats().nextClearBit(row + 1)) - row : 1;
      if (run >= SHORTEST_RUN) {
        stencil(a, row, run, x, sums, row - from);
      } else {
        // Up to the next run, nothing needs looking at.
        int next = a.repeats().nextSetBit(row + run);
        run = Math.max(run, (next < 0 ? to : Math.min(to, next - 1)) - row);
        dots(a, row, run, x, sums, row - from);
      }
      row += run;
    }
    store(alpha, sums, beta, y, from, to - from);
  }

  /** Sets {@code y = α·sums + β·y} for this many rows from {@code from} on. */
  static void store(double alpha, double[] sums, double beta, Dense y, int from, int count) {
    float[] out = y.floats();
    int oi = y.offset() + from;
    if (beta == 0) {
      for (int i = 0; i < count; i++) {
        out[oi + i] = (float) (alpha * sums[i]);
      }
    } else {
      for (int i = 0; i < count; i++) {
        out[oi + i] = (float) (alpha * sums[i] + beta * out[oi + i]);
      }
    }
  }

  /** Equal rows, each one column on, add up shifted copies of {@code x}. */
  private static void stencil(Csr a, int row, int run, Dense x, double[] sums, int si) {
    Arrays.fill(sums, si, si + run, 0);
    addRows(a, row, x, 1, sums, si, run);
  }

  private static void dots(Csr a, int first, int count, Dense x, double[] sums, int si) {
    int[] starts = a.rowStarts().ints();
    int ri = a.rowStarts().offset() + first;
    int[] columns = a.columnIndices().ints();
    float[] values = a.values().floats();
    float[] xs = x.floats();
    for (int k = 0; k < count; k++) {
      sums[si + k] =
          dot(
              values,
              a.values().offset(),
              columns,
              a.columnIndices().offset(),
              starts[ri + k],
              starts[ri + k + 1],
              xs,
              x.offset());
    }
  }

  /** Returns the row's product with a vector. */
  static double dot(Csr a, int row, Dense x) {
    return dot(
        a.values().floats(),
        a.values().offset(),
        a.columnIndices().ints(),
        a.columnIndices().offset(),
        a.rowStarts().get(row),
        a.rowStarts().get(row + 1),
        x.floats(),
        x.offset());
  }

  /** Gathers are no faster than these scalar loads. */
  private static double dot(
      float[] values, int vi, int[] columns, int ci, int start, int end, float[] xs, int xi) {
    int v = vi + start;
    int c = ci + start;
    // Two sums hide half the latency of the fused multiply-add.
    double even = 0;
    double odd = 0;
    // C2 would split a counted loop into three, which costs a short row more than its range checks
    // do.
    for (int left = end - start; left >= 4; left = vi + end - v) {
      even = Math.fma(values[v], xs[xi + columns[c]], even);
      odd = Math.fma(values[v + 1], xs[xi + columns[c + 1]], odd);
      even = Math.fma(values[v + 2], xs[xi + columns[c + 2]], even);
      odd = Math.fma(values[v + 3], xs[xi + columns[c + 3]], odd);
      v += 4;
      c += 4;
    }
    if (v + 1 < vi + end) {
      even = Math.fma(values[v++], xs[xi + columns[c++]], even);
      odd = Math.fma(values[v++], xs[xi + columns[c++]], odd);
    }
    if (v < vi + end) {
      even = Math.fma(values[v], xs[xi + columns[c]], even);
    }
    return even + odd;
  }

  /** Sets {@code sums} to the row's combination of the rows of {@code b}. */
  static void combine(Csr a, int row, Dense b, double[] sums) {
    int width = b.columns();
    Arrays.fill(sums, 0, width, 0);
    addRows(a, row, b, width, sums, 0, width);
  }

  /**
   * Adds each entry of a row times the {@code n} elements of {@code b} from its column times {@code
   * width} on.
   */
  private static void addRows(Csr a, int row, Dense b, int width, double[] sums, int si, int n) {
    int last = a.rowStarts().get(row + 1) - 1;
    for (int entry = a.rowStarts().get(row); entry <= last; entry += 4) {
      WideningF32.ADD_FOUR.run(
          value(a, entry, last),
          b.floats(),
          start(a, entry, last, b, width),
          value(a, entry + 1, last),
          b.floats(),
          start(a, entry + 1, last, b, width),
          value(a, entry + 2, last),
          b.floats(),
          start(a, entry + 2, last, b, width),
          value(a, entry + 3, last),
          b.floats(),
          start(a, entry + 3, last, b, width),
          sums,
          si,
          n);
    }
  }

  private static double value(Csr a, int entry, int last) {
    return entry > last ? 0 : a.values().get(entry);
  }

  private static int start(Csr a, int entry, int last, Dense b, int width) {
    return b.offset() + a.columnIndices().get(Math.min(entry, last)) * width;
  }
}
