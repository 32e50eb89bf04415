package org.fenchel.simd.internal.tv;

import static org.fenchel.simd.internal.loop.LanesF32.LANES;

import org.fenchel.simd.internal.loop.Loop;
import org.fenchel.simd.internal.matrix.PanelsF32;

/**
 * The few rows that a total-variation pass is working on, copied into one array.
 *
 * <p>The planes of an image all begin at the same place in a page. Worked on where they lie, they
 * compete for the same sets of the cache, and each load waits for an unrelated store. Here they are
 * staggered, and begin at cache lines. A channel's row is five planes in a fixed order, each
 * followed by zeros.
 */
final class TvWindowF32 {
  static final int DATA = 0;
  static final int IMAGE = 1;
  static final int ACROSS = 2;
  static final int DOWN = 3;
  static final int EXTRAPOLATED = 4;
  static final int PLANES = 5;

  private static final int LINE = 64 / Float.BYTES;

  /** The gap between wide planes, which spreads the five over a page. */
  private static final int STAGGER = 5 * LINE;

  final float[] values;
  final int width;

  /** The distance from one plane to the next. */
  final int plane;

  private final int channels;
  private final int rows;

  TvWindowF32(int width, int channels, int rows) {
    this.width = width;
    this.channels = channels;
    this.rows = rows;
    plane = (width + LINE - 1 & -LINE) + (width < 16 * LINE ? LINE : STAGGER);
    values =
        new float
            [Math.toIntExact(PanelsF32.ALIGNMENT + (long) plane * PLANES * (rows * channels + 1))];
  }

  /** Returns where a channel's row begins. Above the image lies a row of zeros. */
  int start(int row, int channel) {
    return PanelsF32.ALIGNMENT
        + plane * PLANES * (row < 0 ? 0 : 1 + row % rows * channels + channel);
  }

  static TvWindowF32 forWarmUp() {
    return new TvWindowF32(Loop.WARM_UP_STEPS * LANES, 1, 1);
  }
}
