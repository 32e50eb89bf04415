package org.fenchel.gpu.internal;

import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.backend.RowKernels;

/** Launches {@code rows.cuh}. */
record CudaRows(Launcher launcher) implements RowKernels {
  /** A part with fewer rows would cost more to join than to sum. */
  private static final int FEWEST_ROWS = 32;

  /** A narrow sum of rows is split until it has about this many threads, on any GPU. */
  private static final int BUSY_THREADS = 1 << 17;

  @Override
  public void gather(Dense x, Indices rows, Dense out) {
    launcher.elements("GatherElements", rows.length(), x, rows, out);
  }

  @Override
  public void scatter(Dense x, Indices rows, Dense out) {
    launcher.elements("ScatterElements", rows.length(), x, rows, out);
  }

  @Override
  public void times(Dense a, Indices rows, Dense x, Dense out) {
    int count = rows.length();
    int lanes = CudaMatrices.lanesFor(x.length());
    launcher.threads("BatchTimes", (long) count * lanes, a, x.length(), rows, count, lanes, x, out);
  }

  @Override
  public void times(Csr a, Indices rows, Dense x, Dense out) {
    int count = rows.length();
    int lanes = CudaMatrices.lanesFor(a.values().length() / Math.max(1, a.rows()));
    launcher.threads("SparseBatchTimes", (long) count * lanes, a, rows, count, lanes, x, out);
  }

  @Override
  public void addScaled(double alpha, Dense a, Indices rows, Dense coefficients, Dense out) {
    int width = out.length();
    int count = rows.length();
    if (width == 0 || count == 0) {
      return;
    }
    int parts = Math.max(1, Math.min(BUSY_THREADS / width, count / FEWEST_ROWS));
    long sums = (long) parts * width;
    long partials = launcher.partials(sums);
    launcher.threads("SumBatch", sums, a, width, rows, count, coefficients, parts, partials);
    int joiners = CudaMatrices.lanesFor(parts / 4);
    launcher.threads(
        "FinishGemv", (long) width * joiners, partials, parts, joiners, width, alpha, 1.0, out);
  }

  @Override
  public void addScaled(double alpha, Csr a, Indices rows, Dense coefficients, Dense out) {
    int count = rows.length();
    launcher.blocks("AddSparseBatch", Math.min(1, count), a, rows, count, coefficients, alpha, out);
  }
}
