package org.fenchel.simd.internal.fourier;

import static org.fenchel.simd.internal.fourier.PanelTransformF32.ROW;
import static org.fenchel.simd.internal.loop.LanesF32.EXACT;
import static org.fenchel.simd.internal.loop.LanesF32.LANES;
import static org.fenchel.simd.internal.loop.LanesF32.SPECIES;

import java.util.function.IntConsumer;
import jdk.incubator.vector.FloatVector;
import org.fenchel.simd.internal.loop.LanesF32;
import org.fenchel.simd.internal.loop.Loop;

/** Moves one plane of numbers between an array and panels. */
public final class PanelCopyF32 extends Loop {
  public static final PanelCopyF32 COPY = new PanelCopyF32();

  /** Rows that are spread over more than this are taken to come from main memory. */
  private static final int CACHED_BYTES = 4 << 20;

  private static final int PER_CACHE_LINE = 64 / Float.BYTES;

  /** Few enough rows to stay in the second-level cache even at a stride that is a power of two. */
  private static final int FETCHED_ROWS = 64;

  private PanelCopyF32() {}

  static boolean isUncached(long length) {
    return length * Float.BYTES > CACHED_BYTES;
  }

  /** Copies the columns of an array's rows to panels that lie {@code span} apart. */
  void load(float[] x, int xi, int[] rows, float[] z, int zi, int span, int count, int width) {
    if (width == 0
        || width % LANES != 0
        || !isUncached(rows[count - 1])
        || !isWide((long) count * width)) {
      run(x, xi, rows, LANES, z, zi, ROW, span, count, width, 1);
      return;
    }
    for (int first = 0; first < count; first += FETCHED_ROWS) {
      int end = Math.min(count, first + FETCHED_ROWS);
      // Java has no prefetch. This short loop keeps more misses in flight than the copy can, and
      // storing its result, which the copy overwrites, stops the compiler from removing it.
      long bits = 0;
      for (int column = 0; column < width + PER_CACHE_LINE - 1; column += PER_CACHE_LINE) {
        int at = xi + Math.min(column, width - 1);
        for (int k = first; k < end; k++) {
          bits |= Float.floatToRawIntBits(x[at + rows[k]]);
        }
      }
      z[zi + first * ROW] = (float) bits;
      wide(x, xi, rows, LANES, z, zi, ROW, span, first, end, width / LANES, 1);
    }
  }

  /**
   * Copies and scales {@code count} rows of {@code width} numbers. Row k starts {@code rows[k]}
   * into the source and {@code k·step} into the target. On each side, the vectors that make up a
   * row lie {@code across} apart.
   */
  void run(
      float[] x,
      int xi,
      int[] rows,
      int xAcross,
      float[] out,
      int oi,
      int step,
      int outAcross,
      int count,
      int width,
      float scale) {
    int vectors = width >= LANES && isWide((long) count * width) ? width / LANES : 0;
    if (vectors > 0) {
      wide(x, xi, rows, xAcross, out, oi, step, outAcross, 0, count, vectors, scale);
    }
    for (int v = vectors; v * LANES < width; v++) {
      int lanes = Math.min(LANES, width - v * LANES);
      for (int k = 0; k < count; k++) {
        int from = xi + rows[k] + v * xAcross;
        int to = oi + k * step + v * outAcross;
        for (int lane = 0; lane < lanes; lane++) {
          out[to + lane] = x[from + lane] * scale;
        }
      }
    }
  }

  private static void wide(
      float[] x,
      int xi,
      int[] rows,
      int xAcross,
      float[] out,
      int oi,
      int step,
      int outAcross,
      int first,
      int count,
      int vectors,
      float scale) {
    for (int k = first, v = 0; k < count; ) {
      FloatVector u = EXACT.cast(FloatVector.fromArray(SPECIES, x, xi + rows[k] + v * xAcross));
      u.mul(scale).intoArray(out, oi + k * step + v * outAcross);
      if (++v == vectors) {
        v = 0;
        k++;
      }
    }
  }

  /** Sets one lane of a panel to zero. */
  static void clearLane(float[] z, int lane, int count) {
    for (int k = 0; k < count; k++) {
      z[lane + k * ROW] = 0;
    }
  }

  @Override
  public IntConsumer warmUp() {
    float[] z = LanesF32.warmUpArray();
    int[] rows = new int[WARM_UP_STEPS];
    return steps -> wide(z, 0, rows, LANES, z, 0, ROW, LANES, 0, steps, 2, 1);
  }
}
