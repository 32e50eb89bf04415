package org.fenchel.simd.internal.vector;

import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.backend.Triple;
import org.fenchel.kernel.internal.backend.WaveletLevel;
import org.fenchel.simd.internal.loop.Chunks;
import org.fenchel.simd.internal.loop.WorkerArraysF32;

/**
 * Wavelet steps as weighted sums. Across rows, an output row is a sum of input rows. Along a row,
 * the even and odd samples are kept apart, which makes each filter a sum of shifted copies.
 */
final class WaveletsF32 {
  private final Chunks chunks;
  private final WorkerArraysF32 scratch;
  private final int[][] offsets;

  /**
   * For analysis, h and g. For synthesis, h and g in turn at the even taps, and at the odd ones.
   */
  private final float[][] weights = new float[2][WaveletLevel.MAX_TAPS];

  WaveletsF32(Chunks chunks, WorkerArraysF32 scratch) {
    this.chunks = chunks;
    this.scratch = scratch;
    // The slack keeps two workers off one cache line.
    offsets = new int[chunks.workers().threads()][WaveletLevel.MAX_TAPS + 16];
  }

  void run(Dense x, WaveletLevel level, boolean transposed, Dense out) {
    int taps = level.lowPass().length;
    for (int k = 0; k < taps; k++) {
      weights[transposed ? k % 2 : 0][transposed ? k & ~1 : k] = (float) level.lowPass()[k];
      weights[transposed ? k % 2 : 1][transposed ? k | 1 : k] = (float) level.highPass(k);
    }
    Triple active = level.active();
    int n = active.columns();
    chunks.forEach(
        active.planes() * active.rows(),
        (long) n * (1 + taps / 4),
        (worker, from, to) -> {
          for (int line = from; line < to; line++) {
            int plane = line / active.rows();
            int row = line % active.rows();
            int at = level.whole().index(plane, row, 0);
            if (level.axis() < 2) {
              acrossRows(
                  x, level, transposed, level.axis() == 0 ? plane : row, at, offsets[worker], out);
            } else if (transposed) {
              synthesiseRow(
                  x.floats(), x.offset() + at, n, taps, worker, out.floats(), out.offset() + at);
            } else {
              analyseRow(
                  x.floats(), x.offset() + at, n, taps, worker, out.floats(), out.offset() + at);
            }
          }
        });
  }

  /** Writes the row at {@code at}, which is the j-th along the axis. */
  private void acrossRows(
      Dense x, WaveletLevel level, boolean transposed, int j, int at, int[] rows, Dense out) {
    int n = level.length();
    int m = n / 2;
    int taps = level.lowPass().length;
    int stride = level.stride();
    int start = x.offset() + at - j * stride;
    int columns = level.active().columns();
    if (n % 2 == 1 && j == (transposed ? n - 1 : m)) {
      int source = start + (transposed ? m : n - 1) * stride;
      System.arraycopy(x.floats(), source, out.floats(), out.offset() + at, columns);
      return;
    }
    for (int t = 0; t < taps; t++) {
      int source =
          transposed
              ? Triple.fold(j / 2 - t / 2, m, true) + t % 2 * (n - m)
              : Triple.fold(2L * (j < m ? j : j - (n - m)) + t, 2 * m, true);
      rows[t] = source * stride;
    }
    float[] w = weights[transposed ? j % 2 : j < m ? 0 : 1];
    WeightedSumF32.SUM.run(
        w, rows, taps, x.floats(), start, out.floats(), out.offset() + at, columns);
  }

  private void analyseRow(float[] x, int xi, int n, int taps, int worker, float[] out, int oi) {
    int m = n / 2;
    if (n % 2 == 1) {
      out[oi + m] = x[xi + n - 1];
    }
    if (m == 0) {
      return;
    }
    int span = m + taps / 2 - 1;
    float[] z = scratch.of(worker, 2 * span);
    for (int i = 0; i < m; i++) {
      z[i] = x[xi + 2 * i];
      z[span + i] = x[xi + 2 * i + 1];
    }
    for (int i = m; i < span; i++) {
      z[i] = z[i - m];
      z[span + i] = z[span + i - m];
    }
    for (int t = 0; t < taps; t++) {
      offsets[worker][t] = t % 2 * span + t / 2;
    }
    WeightedSumF32.SUM.run(weights[0], offsets[worker], taps, z, 0, out, oi, m);
    WeightedSumF32.SUM.run(weights[1], offsets[worker], taps, z, 0, out, oi + n - m, m);
  }

  private void synthesiseRow(float[] x, int xi, int n, int taps, int worker, float[] out, int oi) {
    int m = n / 2;
    if (n % 2 == 1) {
      out[oi + n - 1] = x[xi + m];
    }
    if (m == 0) {
      return;
    }
    int reach = taps / 2 - 1;
    int span = m + reach;
    int even = 2 * span;
    int odd = even + m;
    float[] z = scratch.of(worker, odd + m);
    FiltersF32.extend(x, xi, m, -reach, true, z, 0, span);
    FiltersF32.extend(x, xi + n - m, m, -reach, true, z, span, span);
    for (int t = 0; t < taps; t++) {
      offsets[worker][t] = t % 2 * span + reach - t / 2;
    }
    WeightedSumF32.SUM.run(weights[0], offsets[worker], taps, z, 0, z, even, m);
    WeightedSumF32.SUM.run(weights[1], offsets[worker], taps, z, 0, z, odd, m);
    for (int i = 0; i < m; i++) {
      out[oi + 2 * i] = z[even + i];
      out[oi + 2 * i + 1] = z[odd + i];
    }
  }
}
