package org.fenchel.simd.internal.tv;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Workers;
import org.fenchel.kernel.internal.image.TvArrays;
import org.fenchel.kernel.internal.image.TvSweep;

/**
 * Total-variation iterations on an image or a volume. Channels that share no norm are separate
 * parts, so that a pass keeps only one of them in cache. Threads take whole parts if there are
 * many, and otherwise bands of rows, as they come free.
 */
public final class TvSweepF32 implements TvSweep {
  private static final int MAX_DEPTH = 16;
  private static final int MAX_VOLUME_DEPTH = 5;

  /** A deeper pass over a wide image still gains when its window spills into the next cache. */
  private static final int WINDOW_BYTES = 1400 << 10;

  /** What a pass may keep in the second-level cache. */
  static final int CACHE_BYTES = 640 << 10;

  private static final int FEWEST_BAND_PIXELS = 1 << 13;

  /** With fewer, threads that take whole parts would wait long for the last one. */
  private static final int FEWEST_PARTS_PER_THREAD = 4;

  /** The share of the remaining rows that a wave of bands takes. */
  private static final double WAVE_SHARE = 0.7;

  private final Workers workers;
  private final List<TvArrays> parts;
  private final boolean wholeParts;
  private final int depth;
  private final TvBand[] bands;

  public TvSweepF32(TvArrays arrays, Workers workers) {
    this.workers = workers;
    parts = arrays.parts();
    wholeParts = parts.size() >= (long) FEWEST_PARTS_PER_THREAD * workers.threads();
    Shape shape = arrays.image().get(0).shape();
    boolean volume = shape.rank() == 3;
    int height = shape.extent(shape.rank() - 2);
    depth = volume ? volumeDepth(shape) : imageDepth(shape, arrays.coupledChannels());
    // A band must be much taller than its halos to be worth a thread.
    int fewestRows =
        Math.max((volume ? 8 : 2) * depth, FEWEST_BAND_PIXELS / (shape.size() / height));
    int[] edges = wholeParts ? new int[] {0, height} : edges(height, fewestRows, workers.threads());
    bands = new TvBand[wholeParts ? workers.threads() : edges.length - 1];
    int users = Math.min(bands.length, workers.threads());
    TvWindowF32[] windows = new TvWindowF32[volume ? 0 : users];
    Arrays.setAll(windows, worker -> TvBandF32.window(parts.get(0), depth));
    float[][][] bars = new float[users][0][];
    for (int b = 0; b < bands.length; b++) {
      int top = edges[wholeParts ? 0 : b];
      int bottom = edges[wholeParts ? 1 : b + 1];
      bands[b] =
          volume
              ? new TvVolumeBandF32(parts.get(0), top, bottom, depth, bars)
              : new TvBandF32(parts.get(0), top, bottom, depth, windows);
    }
  }

  /**
   * Returns the first row of each band, and then the height. The bands come in waves of one per
   * thread, and each wave takes most of what is left (guided self-scheduling). So a slow core is
   * left with little to finish, at the cost of few halos.
   */
  static int[] edges(int height, int fewestRows, int threads) {
    IntStream.Builder edges = IntStream.builder().add(0);
    for (int top = 0; top < height; ) {
      int left = height - top;
      int count = Math.max(1, Math.min(threads, left / fewestRows));
      boolean last = threads == 1 || left * (1 - WAVE_SHARE) < 2.0 * count * fewestRows;
      int rows = last ? left : (int) (left * WAVE_SHARE);
      for (int b = 1; b <= count; b++) {
        edges.add(top + (int) ((long) rows * b / count));
      }
      top += rows;
    }
    return edges.build().toArray();
  }

  /** An iteration keeps one row of each channel in cache. */
  private static int imageDepth(Shape shape, int channels) {
    long levelBytes = (long) TvWindowF32.PLANES * Float.BYTES * shape.extent(1) * channels;
    return (int) Math.max(2, Math.min(MAX_DEPTH, WINDOW_BYTES / levelBytes));
  }

  /** An iteration holds a few rows of every slice, which must stay small beside the volume. */
  private static int volumeDepth(Shape shape) {
    return Math.max(1, Math.min(MAX_VOLUME_DEPTH, shape.extent(1) / 16));
  }

  @Override
  public void advance(int count, double[] tau, double[] theta, double[] sigma) {
    int passes = (count + depth - 1) / depth;
    for (int pass = 0; pass < passes; pass++) {
      int offset = count * pass / passes;
      int iterations = count * (pass + 1) / passes - offset;
      if (wholeParts) {
        workers.run(
            parts.size(),
            (worker, part) -> {
              bands[worker].load(parts.get(part), iterations);
              bands[worker].pass(worker, iterations, offset, tau, theta, sigma);
            });
      } else {
        for (TvArrays part : parts) {
          workers.run(bands.length, (worker, b) -> bands[b].load(part, iterations));
          workers.run(
              bands.length,
              (worker, b) -> bands[b].pass(worker, iterations, offset, tau, theta, sigma));
        }
      }
    }
  }
}
