package org.fenchel.simd.internal.fourier;

import static org.fenchel.simd.internal.fourier.PanelTransformF32.ROW;
import static org.fenchel.simd.internal.loop.LanesF32.EXACT;
import static org.fenchel.simd.internal.loop.LanesF32.LANES;
import static org.fenchel.simd.internal.loop.LanesF32.SPECIES;

import java.util.function.IntConsumer;
import jdk.incubator.vector.FloatVector;
import org.fenchel.simd.internal.loop.Loop;

/**
 * Moves lines that are contiguous in an array to and from the lanes of a panel. Whole tiles are
 * copied as vectors and transposed in the cache, which keeps more misses in flight than moving
 * single numbers does.
 *
 * <p>The lines are {@code pitch} apart. Each is in blocks of {@code LANES} numbers, which are
 * {@code across} apart.
 */
public final class PanelLinesF32 {
  public static final Gather GATHER = new Gather();
  public static final Scatter SCATTER = new Scatter();
  private static final int LANE_BITS = Integer.numberOfTrailingZeros(LANES);

  private PanelLinesF32() {}

  /** Turns lines of {@code count} numbers into lanes. */
  static void toLanes(
      PlanesF32 x, int at, int pitch, int across, int lines, int count, float[] z, int panel) {
    int whole = wholeRows(GATHER, lines, count);
    for (int k = 0; k < whole; k += TileTransposeF32.ROWS) {
      int rows = Math.min(TileTransposeF32.ROWS, whole - k);
      int from = at + k / LANES * across;
      Gather.wide(
          z, panel + k * ROW, x.re, x.reAt + from, x.im, x.imAt + from, pitch, across, rows);
      TileTransposeF32.run(z, panel + k * ROW, rows);
    }
    for (int k = whole; k < count; k += LANES) {
      int from = at + k / LANES * across;
      int rows = Math.min(LANES, count - k);
      plain(x.re, x.reAt + from, pitch, 1, z, panel + k * ROW, 1, ROW, lines, rows);
      plain(x.im, x.imAt + from, pitch, 1, z, panel + k * ROW + LANES, 1, ROW, lines, rows);
    }
  }

  /** The reverse of {@link #toLanes}. It overwrites the panel. */
  static void toLines(
      float[] z, int panel, int lines, int count, PlanesF32 out, int at, int pitch, int across) {
    int whole = wholeRows(SCATTER, lines, count);
    for (int k = 0; k < whole; k += TileTransposeF32.ROWS) {
      int rows = Math.min(TileTransposeF32.ROWS, whole - k);
      int to = at + k / LANES * across;
      TileTransposeF32.run(z, panel + k * ROW, rows);
      Scatter.wide(
          z, panel + k * ROW, out.re, out.reAt + to, out.im, out.imAt + to, pitch, across, rows);
    }
    for (int k = whole; k < count; k += LANES) {
      int to = at + k / LANES * across;
      int rows = Math.min(LANES, count - k);
      plain(z, panel + k * ROW, 1, ROW, out.re, out.reAt + to, pitch, 1, lines, rows);
      plain(z, panel + k * ROW + LANES, 1, ROW, out.im, out.imAt + to, pitch, 1, lines, rows);
    }
  }

  private static int wholeRows(Loop copy, int lines, int count) {
    long work = (long) count * ROW;
    boolean copies = lines == LANES && copy.isWide(work);
    return lines == LANES && TileTransposeF32.isWide(work) && copies ? count & -LANES : 0;
  }

  /** Copies part of a tile, given the steps between lines and along them on each side. */
  private static void plain(
      float[] x,
      int xi,
      int xLine,
      int xStep,
      float[] out,
      int oi,
      int line,
      int step,
      int lines,
      int count) {
    for (int j = 0; j < lines; j++) {
      for (int k = 0; k < count; k++) {
        out[oi + j * line + k * step] = x[xi + j * xLine + k * xStep];
      }
    }
  }

  /** Copies the blocks of lines to the rows of a panel, tile by tile. */
  static final class Gather extends Loop {
    static void wide(
        float[] z,
        int panel,
        float[] re,
        int reAt,
        float[] im,
        int imAt,
        int pitch,
        int across,
        int rows) {
      for (int row = 0; row < rows; row++) {
        int at = (row & (LANES - 1)) * pitch + (row >>> LANE_BITS) * across;
        int i = panel + row * ROW;
        EXACT.cast(FloatVector.fromArray(SPECIES, re, reAt + at)).intoArray(z, i);
        EXACT.cast(FloatVector.fromArray(SPECIES, im, imAt + at)).intoArray(z, i + LANES);
      }
    }

    @Override
    public IntConsumer warmUp() {
      float[] z = new float[WARM_UP_STEPS * ROW];
      return steps -> wide(z, 0, z, 0, z, 0, LANES, 0, steps);
    }
  }

  /** The reverse of {@link Gather}. */
  static final class Scatter extends Loop {
    static void wide(
        float[] z,
        int panel,
        float[] re,
        int reAt,
        float[] im,
        int imAt,
        int pitch,
        int across,
        int rows) {
      for (int row = 0; row < rows; row++) {
        int at = (row & (LANES - 1)) * pitch + (row >>> LANE_BITS) * across;
        int i = panel + row * ROW;
        EXACT.cast(FloatVector.fromArray(SPECIES, z, i)).intoArray(re, reAt + at);
        EXACT.cast(FloatVector.fromArray(SPECIES, z, i + LANES)).intoArray(im, imAt + at);
      }
    }

    @Override
    public IntConsumer warmUp() {
      float[] z = new float[WARM_UP_STEPS * ROW];
      return steps -> wide(z, 0, z, 0, z, 0, LANES, 0, steps);
    }
  }
}
