package org.fenchel.simd.internal;

import java.util.Arrays;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Dense;

/** One row of a sparse matrix times a dense operand. */
final class SparseRowsF32 {
  private SparseRowsF32() {}

  /** Returns the row's product with a vector. Gathers are no faster than these scalar loads. */
  static double dot(Csr a, int row, Dense x) {
    int[] columns = a.columnIndices().ints();
    int ci = a.columnIndices().offset();
    float[] values = a.values().floats();
    int vi = a.values().offset();
    float[] xs = x.floats();
    int xi = x.offset();
    int entry = a.rowStarts().get(row);
    int end = a.rowStarts().get(row + 1);
    // Two sums hide half the latency of the fused multiply-add.
    double even = 0;
    double odd = 0;
    for (; entry + 1 < end; entry += 2) {
      even = Math.fma(values[vi + entry], xs[xi + columns[ci + entry]], even);
      odd = Math.fma(values[vi + entry + 1], xs[xi + columns[ci + entry + 1]], odd);
    }
    if (entry < end) {
      even = Math.fma(values[vi + entry], xs[xi + columns[ci + entry]], even);
    }
    return even + odd;
  }

  /** Sets {@code sums} to the row's combination of the rows of {@code b}. */
  static void combine(Csr a, int row, Dense b, double[] sums) {
    int width = b.columns();
    Arrays.fill(sums, 0, width, 0);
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
          0,
          width);
    }
  }

  private static double value(Csr a, int entry, int last) {
    return entry > last ? 0 : a.values().get(entry);
  }

  private static int start(Csr a, int entry, int last, Dense b, int width) {
    return b.offset() + a.columnIndices().get(Math.min(entry, last)) * width;
  }
}
