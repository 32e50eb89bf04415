package org.fenchel.simd.internal.matrix;

import java.util.Arrays;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.backend.RowKernels;
import org.fenchel.simd.internal.loop.Chunks;
import org.fenchel.simd.internal.vector.ArithmeticF32;
import org.fenchel.simd.internal.vector.FoldsF32;
import org.fenchel.simd.internal.vector.WideningF32;

/**
 * Work on a batch of rows. Most batches are tiny, so those bypass {@link Chunks} and its closures.
 * Each result is computed by one thread, in the order of the batch.
 */
public final class RowsF32 implements RowKernels {
  /** A load from a random place takes about as long as this many elements in a row. */
  private static final int LOOKUP_WEIGHT = 4;

  /** So few dense rows are added one by one, which saves two passes over a row of sums. */
  private static final int FEW_ROWS = 3;

  /** Threads share a sum of dense rows in strips of this many columns. */
  private static final int STRIP = 512;

  private final Chunks chunks;

  public RowsF32(Chunks chunks) {
    this.chunks = chunks;
  }

  @Override
  public void gather(Dense x, Indices rows, Dense out) {
    if (Chunks.isSmall(rows.length(), LOOKUP_WEIGHT)) {
      gatherRange(x, rows, 0, rows.length(), out);
    } else {
      chunks.forEach(
          rows.length(), LOOKUP_WEIGHT, (worker, from, to) -> gatherRange(x, rows, from, to, out));
    }
  }

  private static void gatherRange(Dense x, Indices rows, int from, int to, Dense out) {
    float[] source = x.floats();
    float[] target = out.floats();
    for (int k = from; k < to; k++) {
      target[out.offset() + k] = source[x.offset() + rows.get(k)];
    }
  }

  @Override
  public void scatter(Dense x, Indices rows, Dense out) {
    if (Chunks.isSmall(rows.length(), LOOKUP_WEIGHT)) {
      scatterRange(x, rows, 0, rows.length(), out);
    } else {
      chunks.forEach(
          rows.length(), LOOKUP_WEIGHT, (worker, from, to) -> scatterRange(x, rows, from, to, out));
    }
  }

  private static void scatterRange(Dense x, Indices rows, int from, int to, Dense out) {
    float[] source = x.floats();
    float[] target = out.floats();
    for (int k = from; k < to; k++) {
      target[out.offset() + rows.get(k)] = source[x.offset() + k];
    }
  }

  @Override
  public void times(Dense a, Indices rows, Dense x, Dense out) {
    if (Chunks.isSmall(rows.length(), x.length())) {
      denseDots(0, a, rows, 0, rows.length(), x, out);
    } else {
      chunks.forEach(
          (rows.length() + 3) / 4,
          4L * x.length(),
          (worker, from, to) ->
              denseDots(worker, a, rows, 4 * from, Math.min(4 * to, rows.length()), x, out));
    }
  }

  private void denseDots(int worker, Dense a, Indices rows, int from, int to, Dense x, Dense out) {
    int width = x.length();
    double[] lanes = chunks.scratch(worker, FourDotsF32.SCRATCH);
    int k = from;
    for (; k + 4 <= to; k += 4) {
      FourDotsF32.DOTS.run(
          a.floats(),
          a.offset() + rows.get(k) * width,
          a.offset() + rows.get(k + 1) * width,
          a.offset() + rows.get(k + 2) * width,
          a.offset() + rows.get(k + 3) * width,
          x.floats(),
          x.offset(),
          width,
          lanes);
      for (int r = 0; r < 4; r++) {
        out.set(k + r, lanes[r]);
      }
    }
    for (; k < to; k++) {
      int ai = a.offset() + rows.get(k) * width;
      out.set(k, FoldsF32.DOT.run(a.floats(), ai, x.floats(), x.offset(), width, lanes));
    }
  }

  @Override
  public void times(Csr a, Indices rows, Dense x, Dense out) {
    long weight = LOOKUP_WEIGHT * (1L + a.values().length() / Math.max(1, a.rows()));
    if (Chunks.isSmall(rows.length(), weight)) {
      sparseDots(a, rows, 0, rows.length(), x, out);
    } else {
      chunks.forEach(
          rows.length(), weight, (worker, from, to) -> sparseDots(a, rows, from, to, x, out));
    }
  }

  private static void sparseDots(Csr a, Indices rows, int from, int to, Dense x, Dense out) {
    for (int k = from; k < to; k++) {
      out.set(k, SparseRowsF32.dot(a, rows.get(k), x));
    }
  }

  @Override
  public void addScaled(double alpha, Dense a, Indices rows, Dense coefficients, Dense out) {
    int width = out.length();
    if (rows.length() > FEW_ROWS) {
      addMany(alpha, a, rows, coefficients, out);
    } else if (Chunks.isSmall(width, rows.length())) {
      addFew(alpha, a, rows, coefficients, 0, width, out);
    } else {
      chunks.forEach(
          width,
          rows.length(),
          (worker, from, to) -> addFew(alpha, a, rows, coefficients, from, to, out));
    }
  }

  /** Sparse rows may meet in any column, so they are added on one thread. */
  @Override
  public void addScaled(double alpha, Csr a, Indices rows, Dense coefficients, Dense out) {
    int[] columns = a.columnIndices().ints();
    int ci = a.columnIndices().offset();
    float[] values = a.values().floats();
    int vi = a.values().offset();
    float[] target = out.floats();
    for (int k = 0; k < rows.length(); k++) {
      double factor = alpha * coefficients.get(k);
      int row = rows.get(k);
      int end = a.rowStarts().get(row + 1);
      for (int entry = a.rowStarts().get(row); entry < end; entry++) {
        int oi = out.offset() + columns[ci + entry];
        target[oi] = (float) Math.fma(factor, values[vi + entry], target[oi]);
      }
    }
  }

  private static void addFew(
      double alpha, Dense a, Indices rows, Dense coefficients, int from, int to, Dense out) {
    float[] target = out.floats();
    int oi = out.offset() + from;
    for (int k = 0; k < rows.length(); k++) {
      float factor = (float) (alpha * coefficients.get(k));
      int ai = a.offset() + rows.get(k) * out.length() + from;
      ArithmeticF32.COMBINE.run(factor, 1, a.floats(), ai, target, oi, target, oi, to - from);
    }
  }

  private void addMany(double alpha, Dense a, Indices rows, Dense coefficients, Dense out) {
    int width = out.length();
    if (Chunks.isSmall(width, rows.length())) {
      addSum(0, alpha, a, rows, coefficients, 0, width, out);
      return;
    }
    chunks.forEach(
        (width - 1) / STRIP + 1,
        (long) STRIP * rows.length(),
        (worker, first, end) -> {
          int to = (int) Math.min(width, (long) end * STRIP);
          addSum(worker, alpha, a, rows, coefficients, first * STRIP, to, out);
        });
  }

  /** Sums these columns of the batch in {@code double}, and rounds each once. */
  private void addSum(
      int worker,
      double alpha,
      Dense a,
      Indices rows,
      Dense coefficients,
      int from,
      int to,
      Dense out) {
    int width = out.length();
    int n = to - from;
    double[] sums = chunks.scratch(worker, n);
    Arrays.fill(sums, 0, n, 0);
    float[] values = a.floats();
    int ai = a.offset() + from;
    int last = rows.length() - 1;
    for (int k = 0; k <= last; k += 4) {
      WideningF32.ADD_FOUR.run(
          coefficients.get(k),
          values,
          ai + rows.get(k) * width,
          k + 1 > last ? 0 : coefficients.get(k + 1),
          values,
          ai + rows.get(Math.min(k + 1, last)) * width,
          k + 2 > last ? 0 : coefficients.get(k + 2),
          values,
          ai + rows.get(Math.min(k + 2, last)) * width,
          k + 3 > last ? 0 : coefficients.get(k + 3),
          values,
          ai + rows.get(Math.min(k + 3, last)) * width,
          sums,
          0,
          n);
    }
    float[] target = out.floats();
    int oi = out.offset() + from;
    for (int j = 0; j < n; j++) {
      target[oi + j] = (float) Math.fma(alpha, sums[j], target[oi + j]);
    }
  }
}
