package org.fenchel.gpu.internal;

import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.backend.RowKernels;

/** Launches {@code rows.cuh}. */
record CudaRows(Launcher launcher) implements RowKernels {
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
    int lanes = Launcher.lanesFor(x.length());
    launcher.threads(
        "BatchTimes",
        (long) count * lanes,
        a,
        x.length(),
        rows,
        count,
        lanes,
        x,
        out,
        reading(a, count));
  }

  @Override
  public void times(Csr a, Indices rows, Dense x, Dense out) {
    int count = rows.length();
    int lanes = Launcher.lanesFor(a.values().length() / Math.max(1, a.rows()));
    launcher.threads("SparseBatchTimes", (long) count * lanes, a, rows, count, lanes, x, out);
  }

  @Override
  public void addScaled(double alpha, Dense a, Indices rows, Dense coefficients, Dense out) {
    int width = out.length();
    int count = rows.length();
    if (width == 0 || count == 0) {
      return;
    }
    int parts = Launcher.partsFor(width, count);
    long sums = (long) parts * width;
    long partials = launcher.partials(sums);
    launcher.threads(
        "SumBatch", sums, a, width, rows, count, coefficients, parts, partials, reading(a, count));
    launcher.join(partials, parts, alpha, 1, out);
  }

  private static Launcher.Work reading(Dense a, int rows) {
    return new Launcher.Work(0, (double) rows * a.columns() * a.precision().bytes());
  }

  @Override
  public void addScaled(double alpha, Csr a, Indices rows, Dense coefficients, Dense out) {
    int count = rows.length();
    launcher.blocks("AddSparseBatch", Math.min(1, count), a, rows, count, coefficients, alpha, out);
  }
}
