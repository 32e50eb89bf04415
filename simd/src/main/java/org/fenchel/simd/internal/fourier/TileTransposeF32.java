package org.fenchel.simd.internal.fourier;

import static jdk.incubator.vector.VectorOperators.GT;
import static org.fenchel.simd.internal.fourier.PanelTransformF32.ROW;
import static org.fenchel.simd.internal.loop.LanesF32.EXACT;
import static org.fenchel.simd.internal.loop.LanesF32.LANES;
import static org.fenchel.simd.internal.loop.LanesF32.SPECIES;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShuffle;
import org.fenchel.simd.internal.loop.Loop;

/**
 * Transposes the square tiles of a panel in place, in one step for each bit of a lane's number. A
 * step pairs the rows that differ in that bit, and exchanges their lanes that differ in it the
 * other way.
 */
public final class TileTransposeF32 extends Loop {
  public static final TileTransposeF32 TRANSPOSE = new TileTransposeF32();

  /** From {@code bit·LANES} on, which lanes have that bit. */
  private static final float[] HAS_BIT = new float[LANES * LANES];

  /** By its logarithm, the exchange of the lanes that differ in a bit. */
  private static final List<VectorShuffle<Float>> EXCHANGES = new ArrayList<>();

  private static final Class<?> EXACT_SHUFFLE = SPECIES.iotaShuffle(0, 1, true).getClass();

  static {
    for (int bit = 1; bit < LANES; bit *= 2) {
      int[] partners = new int[LANES];
      for (int lane = 0; lane < LANES; lane++) {
        HAS_BIT[bit * LANES + lane] = lane & bit;
        partners[lane] = lane ^ bit;
      }
      EXCHANGES.add(VectorShuffle.fromArray(SPECIES, partners, 0));
    }
  }

  /** So many rows stay in the first-level cache through all steps. */
  static final int ROWS = 4 * LANES;

  private TileTransposeF32() {}

  /** Transposes the tiles in a whole number of {@code LANES} rows. */
  static void run(float[] z, int panel, int rows) {
    for (int step = 0; step < EXCHANGES.size(); step++) {
      wide(z, panel, 1 << step, EXCHANGES.get(step), rows * ROW / 2);
    }
  }

  @SuppressWarnings("unchecked")
  private static void wide(float[] z, int panel, int bit, VectorShuffle<Float> exchange, int half) {
    VectorShuffle<Float> shuffle = (VectorShuffle<Float>) EXACT_SHUFFLE.cast(exchange);
    FloatVector hasBit = EXACT.cast(FloatVector.fromArray(SPECIES, HAS_BIT, bit * LANES));
    int leg = bit * ROW;
    for (int q = 0; q < half; q += LANES) {
      int i = panel + q + (q & -leg);
      FloatVector a = EXACT.cast(FloatVector.fromArray(SPECIES, z, i));
      FloatVector b = EXACT.cast(FloatVector.fromArray(SPECIES, z, i + leg));
      VectorMask<Float> upper = hasBit.compare(GT, 0);
      FloatVector moved = EXACT.cast(EXACT.cast(b.blend(a, upper)).rearrange(shuffle));
      a.blend(moved, upper).intoArray(z, i);
      moved.blend(b, upper).intoArray(z, i + leg);
    }
  }

  @Override
  public IntConsumer warmUp() {
    float[] z = new float[(WARM_UP_STEPS + 2) * ROW];
    return steps -> wide(z, 0, 1, EXCHANGES.get(0), steps * LANES);
  }
}
