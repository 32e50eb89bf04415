package org.fenchel.simd.internal;

import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Workers;
import org.fenchel.kernel.internal.backend.TvArrays;
import org.fenchel.kernel.internal.backend.TvSweep;

/** Total-variation iterations on a two-dimensional image, one band of rows per thread. */
final class TvSweepF32 implements TvSweep {
  private static final int MAX_DEPTH = 10;

  /** What a pass may keep in the second-level cache: six rows per iteration and channel. */
  private static final int CACHE_BYTES = 640 << 10;

  private static final int FEWEST_BAND_PIXELS = 1 << 13;

  private final Workers workers;
  private final int depth;
  private final TvBandF32[] bands;
  private final TvMeasure measure;

  TvSweepF32(TvArrays arrays, Workers workers) {
    this.workers = workers;
    Dense image = arrays.image().get(0);
    long levelBytes = 6L * Float.BYTES * image.columns() * arrays.image().size();
    depth = (int) Math.max(2, Math.min(MAX_DEPTH, CACHE_BYTES / levelBytes));
    // A band must be much taller than its halos to be worth a thread.
    int worthwhile = Math.min(image.rows() / (2 * depth), image.length() / FEWEST_BAND_PIXELS);
    bands = new TvBandF32[Math.max(1, Math.min(workers.threads(), worthwhile))];
    for (int b = 0; b < bands.length; b++) {
      int top = (int) ((long) image.rows() * b / bands.length);
      int bottom = (int) ((long) image.rows() * (b + 1) / bands.length);
      bands[b] = new TvBandF32(arrays, top, bottom, depth);
    }
    measure = new TvMeasure(arrays, workers);
  }

  @Override
  public void advance(int count, double[] tau, double[] theta, double[] sigma) {
    int passes = (count + depth - 1) / depth;
    for (int pass = 0; pass < passes; pass++) {
      int offset = count * pass / passes;
      int iterations = count * (pass + 1) / passes - offset;
      workers.run(bands.length, (seat, b) -> bands[b].copyHalos(iterations));
      workers.run(bands.length, (seat, b) -> bands[b].pass(iterations, offset, tau, theta, sigma));
    }
  }

  @Override
  public Sums measure() {
    return measure.sums();
  }
}
