package org.fenchel.simd.internal.gram;

import static org.fenchel.simd.internal.loop.LanesF32.EXACT;
import static org.fenchel.simd.internal.loop.LanesF32.LANES;
import static org.fenchel.simd.internal.loop.LanesF32.SPECIES;
import static org.fenchel.simd.internal.matrix.TileF32.COLUMNS;
import static org.fenchel.simd.internal.matrix.TileF32.FOUR;
import static org.fenchel.simd.internal.matrix.TileF32.LAST;

import java.util.Arrays;
import java.util.function.IntConsumer;
import jdk.incubator.vector.FloatVector;
import org.fenchel.simd.internal.loop.LanesF32;
import org.fenchel.simd.internal.loop.Loop;
import org.fenchel.simd.internal.matrix.TileF32;

/**
 * Two rows that are mostly zeros, times a packed panel. It takes the other terms in the order of
 * {@link TileF32}, and so gives the same bits for a finite panel.
 */
public final class SparseTileF32 extends Loop {
  public static final SparseTileF32 TILE = new SparseTileF32();

  private SparseTileF32() {}

  /** Sets two rows of {@code c} to the product of a pair of rows and a panel of {@code b}. */
  public void run(NonzerosF32 a, int pair, float[] b, int panel, float[] c, int ci, int stride) {
    int from = a.starts[pair];
    int to = a.starts[pair + 1];
    if (from < to && isWideOrSoon((long) (to - from) * COLUMNS)) {
      wide(a.values, a.offsets, from, to, b, panel, c, ci, stride);
      return;
    }
    Arrays.fill(c, ci, ci + COLUMNS, 0);
    Arrays.fill(c, ci + stride, ci + stride + COLUMNS, 0);
    for (int e = from; e < to; e++) {
      plain(a.values[e], b, panel + a.offsets[e], c, ci + e % 2 * stride);
    }
  }

  private static void wide(
      float[] values,
      int[] offsets,
      int from,
      int to,
      float[] b,
      int panel,
      float[] c,
      int ci,
      int stride) {
    if (from == to) {
      return;
    }
    FloatVector c00 = FloatVector.broadcast(SPECIES, 0);
    FloatVector c01 = c00;
    FloatVector c02 = c00;
    FloatVector c03 = c00;
    FloatVector c10 = c00;
    FloatVector c11 = c00;
    FloatVector c12 = c00;
    FloatVector c13 = c00;
    for (int e = from; e < to; e += 2) {
      int even = panel + offsets[e];
      FloatVector x0 = EXACT.cast(FloatVector.broadcast(SPECIES, values[e]));
      c00 = x0.fma(EXACT.cast(FloatVector.fromArray(SPECIES, b, even)), EXACT.cast(c00));
      c03 = x0.fma(EXACT.cast(FloatVector.fromArray(SPECIES, b, even + LAST)), EXACT.cast(c03));
      c01 = x0.fma(EXACT.cast(FloatVector.fromArray(SPECIES, b, even + LANES)), EXACT.cast(c01));
      int odd = panel + offsets[e + 1];
      FloatVector x1 = EXACT.cast(FloatVector.broadcast(SPECIES, values[e + 1]));
      c10 = x1.fma(EXACT.cast(FloatVector.fromArray(SPECIES, b, odd)), EXACT.cast(c10));
      c13 = x1.fma(EXACT.cast(FloatVector.fromArray(SPECIES, b, odd + LAST)), EXACT.cast(c13));
      c11 = x1.fma(EXACT.cast(FloatVector.fromArray(SPECIES, b, odd + LANES)), EXACT.cast(c11));
      if (FOUR) {
        c02 =
            x0.fma(
                EXACT.cast(FloatVector.fromArray(SPECIES, b, even + 2 * LANES)), EXACT.cast(c02));
        c12 =
            x1.fma(EXACT.cast(FloatVector.fromArray(SPECIES, b, odd + 2 * LANES)), EXACT.cast(c12));
      }
    }
    EXACT.cast(c00).intoArray(c, ci);
    EXACT.cast(c03).intoArray(c, ci + LAST);
    EXACT.cast(c01).intoArray(c, ci + LANES);
    EXACT.cast(c10).intoArray(c, ci + stride);
    EXACT.cast(c13).intoArray(c, ci + stride + LAST);
    EXACT.cast(c11).intoArray(c, ci + stride + LANES);
    if (FOUR) {
      EXACT.cast(c02).intoArray(c, ci + 2 * LANES);
      EXACT.cast(c12).intoArray(c, ci + stride + 2 * LANES);
    }
  }

  private static void plain(float x, float[] b, int bi, float[] c, int ci) {
    for (int j = 0; j < COLUMNS; j++) {
      c[ci + j] = Math.fma(x, b[bi + j], c[ci + j]);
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
    int[] offsets = new int[2 * LONG_WARM_UP];
    return steps -> wide(in, offsets, 0, 2 * steps, in, 0, out, 0, COLUMNS);
  }
}
