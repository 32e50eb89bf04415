package org.fenchel.gpu.internal;

import org.fenchel.kernel.Precision;

/**
 * How a matrix product is cut into tiles, parts and launches. It depends on the sizes alone, so
 * every GPU adds in the same order.
 */
final class ProductTiles {
  /** So many blocks give the largest GPUs several for each multiprocessor. */
  static final int BUSY_BLOCKS = 1024;

  static final int SMALL = 64;
  private static final int LARGE = 128;

  /**
   * A launch has at most about so much arithmetic, in {@code f32} and in {@code f64}. By its peak
   * rates, a small GPU then ends it well within the two seconds that a display's watchdog allows.
   */
  private static final double LONGEST_F32 = 0x1p38;

  private static final double LONGEST_F64 = 0x1p35;

  private ProductTiles() {}

  /** Returns the side of a tile. Large ones need registers, and enough of them to fill a GPU. */
  static int side(int rows, int columns, Precision precision) {
    boolean large =
        precision == Precision.F32
            && Math.min(rows, columns) > SMALL
            && Launcher.tiles(rows, columns, LARGE) >= BUSY_BLOCKS * 3 / 8;
    return large ? LARGE : SMALL;
  }

  /** Returns how many rows one launch may take, given the arithmetic of each. */
  static int rowsAtOnce(int rows, double flopsPerRow, Precision precision) {
    double longest = precision == Precision.F32 ? LONGEST_F32 : LONGEST_F64;
    double launches = Math.max(1, Math.ceil(rows * flopsPerRow / longest));
    return (int) Math.min(rows, LARGE * Math.ceil(rows / launches / LARGE));
  }
}
