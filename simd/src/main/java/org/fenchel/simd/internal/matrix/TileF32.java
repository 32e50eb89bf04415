package org.fenchel.simd.internal.matrix;

import static org.fenchel.simd.internal.loop.LanesF32.EXACT;
import static org.fenchel.simd.internal.loop.LanesF32.LANES;
import static org.fenchel.simd.internal.loop.LanesF32.SPECIES;

import java.util.function.IntConsumer;
import jdk.incubator.vector.FloatVector;
import org.fenchel.simd.internal.loop.LanesF32;
import org.fenchel.simd.internal.loop.Loop;

/**
 * The micro-kernel of matrix products: a tile of the result, held in registers.
 *
 * <p>Each entry is one chain of fused multiply-adds in the order of {@code k}, so its bits do not
 * depend on where in a tile, a block or a thread it falls.
 */
public final class TileF32 extends Loop {
  public static final TileF32 TILE = new TileF32();

  static final int ROWS = 4;

  /** Sixteen sums need the 32 registers that come with 512-bit vectors; twelve fit in 16. */
  public static final boolean FOUR = SPECIES.vectorBitSize() >= 512;

  public static final int COLUMNS = (FOUR ? 4 : 3) * LANES;

  public static final int LAST = COLUMNS - LANES;

  /** Stands for the fourth column where there is none. A constant takes no register. */
  private static final FloatVector UNUSED = FloatVector.zero(SPECIES);

  private static final float[] ZEROS = new float[COLUMNS];

  private TileF32() {}

  /**
   * Sets a tile of {@code c} to the product of four rows of {@code a} and a packed panel of {@code
   * b}, over the terms {@code k0} to {@code k1 − 1}. Past the first terms it adds to the tile.
   */
  void run(
      float[] a,
      int[] rowStarts,
      int row,
      float[] b,
      int panel,
      int k0,
      int k1,
      float[] c,
      int ci,
      int stride) {
    float[] from = k0 == 0 ? ZEROS : c;
    int fi = k0 == 0 ? 0 : ci;
    int fromStride = k0 == 0 ? 0 : stride;
    if (k0 < k1 && isWideOrSoon((long) (k1 - k0) * COLUMNS)) {
      wide(a, rowStarts, row, b, panel, k0, k1, from, fi, fromStride, c, ci, stride);
    } else {
      for (int r = 0; r < ROWS; r++) {
        System.arraycopy(from, fi + r * fromStride, c, ci + r * stride, COLUMNS);
        plain(a, rowStarts[row + r], b, panel, k0, k1, c, ci + r * stride);
      }
    }
  }

  /** Adds the product of four rows of {@code a} and a whole panel to a tile. */
  void add(
      float[] a,
      int[] rowStarts,
      int row,
      float[] b,
      int panel,
      int depth,
      float[] c,
      int ci,
      int stride) {
    if (isWideOrSoon((long) depth * COLUMNS)) {
      wide(a, rowStarts, row, b, panel, 0, depth, c, ci, stride, c, ci, stride);
    } else {
      for (int r = 0; r < ROWS; r++) {
        plain(a, rowStarts[row + r], b, panel, 0, depth, c, ci + r * stride);
      }
    }
  }

  private static void wide(
      float[] a,
      int[] rowStarts,
      int row,
      float[] b,
      int panel,
      int k0,
      int k1,
      float[] from,
      int fi,
      int fromStride,
      float[] c,
      int ci,
      int stride) {
    if (k0 == k1) {
      return;
    }
    int a0 = rowStarts[row];
    int a1 = rowStarts[row + 1];
    int a2 = rowStarts[row + 2];
    int a3 = rowStarts[row + 3];
    FloatVector c00 = FloatVector.fromArray(SPECIES, from, fi);
    FloatVector c01 = FloatVector.fromArray(SPECIES, from, fi + LANES);
    FloatVector c02 = FloatVector.fromArray(SPECIES, from, fi + 2 * LANES);
    FloatVector c03 = FOUR ? FloatVector.fromArray(SPECIES, from, fi + LAST) : UNUSED;
    FloatVector c10 = FloatVector.fromArray(SPECIES, from, fi + fromStride);
    FloatVector c11 = FloatVector.fromArray(SPECIES, from, fi + fromStride + LANES);
    FloatVector c12 = FloatVector.fromArray(SPECIES, from, fi + fromStride + 2 * LANES);
    FloatVector c13 = FOUR ? FloatVector.fromArray(SPECIES, from, fi + fromStride + LAST) : UNUSED;
    FloatVector c20 = FloatVector.fromArray(SPECIES, from, fi + 2 * fromStride);
    FloatVector c21 = FloatVector.fromArray(SPECIES, from, fi + 2 * fromStride + LANES);
    FloatVector c22 = FloatVector.fromArray(SPECIES, from, fi + 2 * fromStride + 2 * LANES);
    FloatVector c23 =
        FOUR ? FloatVector.fromArray(SPECIES, from, fi + 2 * fromStride + LAST) : UNUSED;
    FloatVector c30 = FloatVector.fromArray(SPECIES, from, fi + 3 * fromStride);
    FloatVector c31 = FloatVector.fromArray(SPECIES, from, fi + 3 * fromStride + LANES);
    FloatVector c32 = FloatVector.fromArray(SPECIES, from, fi + 3 * fromStride + 2 * LANES);
    FloatVector c33 =
        FOUR ? FloatVector.fromArray(SPECIES, from, fi + 3 * fromStride + LAST) : UNUSED;
    // Counting along the panel frees its loads of bounds checks. The factors keep theirs, and so
    // their places in the loop: loading all four at once would spill sums to make room.
    int end = panel + k1 * COLUMNS;
    for (int at = panel + k0 * COLUMNS, k = k0; at < end; at += COLUMNS, k++) {
      // With the panel's row held and one factor at a time, even sixteen registers are enough.
      FloatVector y0 = EXACT.cast(FloatVector.fromArray(SPECIES, b, at));
      FloatVector y3 = EXACT.cast(FloatVector.fromArray(SPECIES, b, at + LAST));
      FloatVector y1 = EXACT.cast(FloatVector.fromArray(SPECIES, b, at + LANES));
      FloatVector y2 = FOUR ? EXACT.cast(FloatVector.fromArray(SPECIES, b, at + 2 * LANES)) : y3;
      FloatVector x0 = EXACT.cast(FloatVector.broadcast(SPECIES, a[a0 + k]));
      c00 = x0.fma(y0, EXACT.cast(c00));
      c01 = x0.fma(y1, EXACT.cast(c01));
      c02 = x0.fma(y2, EXACT.cast(c02));
      c03 = FOUR ? x0.fma(y3, EXACT.cast(c03)) : c03;
      FloatVector x1 = EXACT.cast(FloatVector.broadcast(SPECIES, a[a1 + k]));
      c10 = x1.fma(y0, EXACT.cast(c10));
      c11 = x1.fma(y1, EXACT.cast(c11));
      c12 = x1.fma(y2, EXACT.cast(c12));
      c13 = FOUR ? x1.fma(y3, EXACT.cast(c13)) : c13;
      FloatVector x2 = EXACT.cast(FloatVector.broadcast(SPECIES, a[a2 + k]));
      c20 = x2.fma(y0, EXACT.cast(c20));
      c21 = x2.fma(y1, EXACT.cast(c21));
      c22 = x2.fma(y2, EXACT.cast(c22));
      c23 = FOUR ? x2.fma(y3, EXACT.cast(c23)) : c23;
      FloatVector x3 = EXACT.cast(FloatVector.broadcast(SPECIES, a[a3 + k]));
      c30 = x3.fma(y0, EXACT.cast(c30));
      c31 = x3.fma(y1, EXACT.cast(c31));
      c32 = x3.fma(y2, EXACT.cast(c32));
      c33 = FOUR ? x3.fma(y3, EXACT.cast(c33)) : c33;
    }
    EXACT.cast(c00).intoArray(c, ci);
    EXACT.cast(c10).intoArray(c, ci + stride);
    EXACT.cast(c20).intoArray(c, ci + 2 * stride);
    EXACT.cast(c30).intoArray(c, ci + 3 * stride);
    EXACT.cast(c01).intoArray(c, ci + LANES);
    EXACT.cast(c11).intoArray(c, ci + stride + LANES);
    EXACT.cast(c21).intoArray(c, ci + 2 * stride + LANES);
    EXACT.cast(c31).intoArray(c, ci + 3 * stride + LANES);
    EXACT.cast(c02).intoArray(c, ci + 2 * LANES);
    EXACT.cast(c12).intoArray(c, ci + stride + 2 * LANES);
    EXACT.cast(c22).intoArray(c, ci + 2 * stride + 2 * LANES);
    EXACT.cast(c32).intoArray(c, ci + 3 * stride + 2 * LANES);
    if (FOUR) {
      EXACT.cast(c03).intoArray(c, ci + 3 * LANES);
      EXACT.cast(c13).intoArray(c, ci + stride + 3 * LANES);
      EXACT.cast(c23).intoArray(c, ci + 2 * stride + 3 * LANES);
      EXACT.cast(c33).intoArray(c, ci + 3 * stride + 3 * LANES);
    }
  }

  private static void plain(
      float[] a, int ai, float[] b, int panel, int k0, int k1, float[] c, int ci) {
    for (int k = k0; k < k1; k++) {
      float x = a[ai + k];
      int at = panel + k * COLUMNS;
      for (int j = 0; j < COLUMNS; j++) {
        c[ci + j] = Math.fma(x, b[at + j], c[ci + j]);
      }
    }
  }

  @Override
  protected int emptyCalls() {
    return MANY_EMPTY_CALLS;
  }

  @Override
  protected int typicalSteps() {
    return LONG_WARM_UP;
  }

  @Override
  public IntConsumer warmUp() {
    float[] in = new float[LONG_WARM_UP * COLUMNS];
    float[] out = LanesF32.warmUpArray();
    int[] rowStarts = new int[ROWS];
    return steps -> wide(in, rowStarts, 0, in, 0, 0, steps, ZEROS, 0, 0, out, 0, COLUMNS);
  }
}
