package org.fenchel.simd.internal.matrix;

import static org.fenchel.simd.internal.loop.LanesF32.EXACT;
import static org.fenchel.simd.internal.loop.LanesF32.LANES;
import static org.fenchel.simd.internal.loop.LanesF32.SPECIES;

import java.util.Arrays;
import java.util.function.IntConsumer;
import jdk.incubator.vector.FloatVector;
import org.fenchel.simd.internal.loop.LanesF32;
import org.fenchel.simd.internal.loop.Loop;

/**
 * The micro-kernel of products with few columns: eight rows by one vector, where {@link TileF32}
 * would compute mostly padding. Its entries are the same chains of fused multiply-adds.
 */
public final class NarrowTileF32 extends Loop {
  public static final NarrowTileF32 TILE = new NarrowTileF32();
  static final int ROWS = 8;

  private NarrowTileF32() {}

  /**
   * Sets a tile of {@code c} to the product of eight rows of {@code a} and a matrix one vector
   * wide, whose rows lie one after the other in {@code b}.
   */
  void run(
      float[] a,
      int[] rowStarts,
      int row,
      float[] b,
      int bi,
      int depth,
      float[] c,
      int ci,
      int stride) {
    if (depth > 0 && isWideOrSoon((long) depth * ROWS * LANES)) {
      wide(a, rowStarts, row, b, bi, depth, c, ci, stride);
    } else {
      for (int r = 0; r < ROWS; r++) {
        plain(a, rowStarts[row + r], b, bi, depth, c, ci + r * stride);
      }
    }
  }

  private static void wide(
      float[] a,
      int[] rowStarts,
      int row,
      float[] b,
      int bi,
      int depth,
      float[] c,
      int ci,
      int stride) {
    if (depth == 0) {
      return;
    }
    int a0 = rowStarts[row];
    int a1 = rowStarts[row + 1];
    int a2 = rowStarts[row + 2];
    int a3 = rowStarts[row + 3];
    int a4 = rowStarts[row + 4];
    int a5 = rowStarts[row + 5];
    int a6 = rowStarts[row + 6];
    int a7 = rowStarts[row + 7];
    FloatVector c0 = FloatVector.zero(SPECIES);
    FloatVector c1 = FloatVector.zero(SPECIES);
    FloatVector c2 = FloatVector.zero(SPECIES);
    FloatVector c3 = FloatVector.zero(SPECIES);
    FloatVector c4 = FloatVector.zero(SPECIES);
    FloatVector c5 = FloatVector.zero(SPECIES);
    FloatVector c6 = FloatVector.zero(SPECIES);
    FloatVector c7 = FloatVector.zero(SPECIES);
    for (int k = 0; k < depth; k++) {
      FloatVector y = EXACT.cast(FloatVector.fromArray(SPECIES, b, bi + k * LANES));
      c0 = EXACT.cast(FloatVector.broadcast(SPECIES, a[a0 + k])).fma(y, EXACT.cast(c0));
      c1 = EXACT.cast(FloatVector.broadcast(SPECIES, a[a1 + k])).fma(y, EXACT.cast(c1));
      c2 = EXACT.cast(FloatVector.broadcast(SPECIES, a[a2 + k])).fma(y, EXACT.cast(c2));
      c3 = EXACT.cast(FloatVector.broadcast(SPECIES, a[a3 + k])).fma(y, EXACT.cast(c3));
      c4 = EXACT.cast(FloatVector.broadcast(SPECIES, a[a4 + k])).fma(y, EXACT.cast(c4));
      c5 = EXACT.cast(FloatVector.broadcast(SPECIES, a[a5 + k])).fma(y, EXACT.cast(c5));
      c6 = EXACT.cast(FloatVector.broadcast(SPECIES, a[a6 + k])).fma(y, EXACT.cast(c6));
      c7 = EXACT.cast(FloatVector.broadcast(SPECIES, a[a7 + k])).fma(y, EXACT.cast(c7));
    }
    EXACT.cast(c0).intoArray(c, ci);
    EXACT.cast(c1).intoArray(c, ci + stride);
    EXACT.cast(c2).intoArray(c, ci + 2 * stride);
    EXACT.cast(c3).intoArray(c, ci + 3 * stride);
    EXACT.cast(c4).intoArray(c, ci + 4 * stride);
    EXACT.cast(c5).intoArray(c, ci + 5 * stride);
    EXACT.cast(c6).intoArray(c, ci + 6 * stride);
    EXACT.cast(c7).intoArray(c, ci + 7 * stride);
  }

  private static void plain(float[] a, int ai, float[] b, int bi, int depth, float[] c, int ci) {
    Arrays.fill(c, ci, ci + LANES, 0);
    for (int k = 0; k < depth; k++) {
      float x = a[ai + k];
      for (int j = 0; j < LANES; j++) {
        c[ci + j] = Math.fma(x, b[bi + k * LANES + j], c[ci + j]);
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
    float[] in = new float[LONG_WARM_UP * LANES];
    float[] out = LanesF32.warmUpArray();
    int[] rowStarts = new int[ROWS];
    return steps -> wide(in, rowStarts, 0, in, 0, steps, out, 0, LANES);
  }
}
