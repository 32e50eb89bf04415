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
public final class TileTransposeF32 {
  private static final TwoSteps TWO_STEPS = new TwoSteps();
  private static final OneStep ONE_STEP = new OneStep();

  private static final int STEPS = Integer.numberOfTrailingZeros(LANES);

  /** From {@code bit·LANES} on, which lanes have that bit. */
  private static final float[] HAS_BIT = new float[2 * LANES * LANES];

  /** By its logarithm, the exchange of the lanes that differ in a bit. */
  private static final List<VectorShuffle<Float>> EXCHANGES = new ArrayList<>();

  private static final Class<?> EXACT_SHUFFLE = SPECIES.iotaShuffle(0, 1, true).getClass();

  static {
    for (int bit = 1; bit <= LANES; bit *= 2) {
      int[] partners = new int[LANES];
      for (int lane = 0; lane < LANES; lane++) {
        HAS_BIT[bit * LANES + lane] = lane & bit;
        partners[lane] = (lane ^ bit) % LANES;
      }
      EXCHANGES.add(VectorShuffle.fromArray(SPECIES, partners, 0));
    }
  }

  /** So many rows stay in the first-level cache through all steps. */
  static final int ROWS = 4 * LANES;

  private TileTransposeF32() {}

  /** Returns whether {@link #run} may be used, for this much work. */
  static boolean isWide(long elements) {
    boolean twice = STEPS < 2 || TWO_STEPS.isWide(elements);
    return (STEPS % 2 == 0 || ONE_STEP.isWide(elements)) && twice;
  }

  /** Returns the loops that this width of vector needs. */
  public static Loop[] loops() {
    return STEPS % 2 == 0
        ? new Loop[] {TWO_STEPS}
        : STEPS == 1 ? new Loop[] {ONE_STEP} : new Loop[] {TWO_STEPS, ONE_STEP};
  }

  /** Transposes the tiles in a whole number of {@code LANES} rows. */
  static void run(float[] z, int panel, int rows) {
    int step = 0;
    for (; step + 1 < STEPS; step += 2) {
      TwoSteps.wide(
          z, panel, 1 << step, EXCHANGES.get(step), EXCHANGES.get(step + 1), rows * ROW / 4);
    }
    if (step < STEPS) {
      OneStep.wide(z, panel, 1 << step, EXCHANGES.get(step), rows * ROW / 2);
    }
  }

  /** Two steps at once. */
  static final class TwoSteps extends Loop {
    @SuppressWarnings("unchecked")
    private static void wide(
        float[] z,
        int panel,
        int bit,
        VectorShuffle<Float> low,
        VectorShuffle<Float> high,
        int quarter) {
      VectorShuffle<Float> near = (VectorShuffle<Float>) EXACT_SHUFFLE.cast(low);
      VectorShuffle<Float> far = (VectorShuffle<Float>) EXACT_SHUFFLE.cast(high);
      FloatVector hasLow = EXACT.cast(FloatVector.fromArray(SPECIES, HAS_BIT, bit * LANES));
      FloatVector hasHigh = EXACT.cast(FloatVector.fromArray(SPECIES, HAS_BIT, 2 * bit * LANES));
      int leg = bit * ROW;
      for (int q = 0; q < quarter; q += LANES) {
        int i = panel + q + 3 * (q & -leg);
        FloatVector a = EXACT.cast(FloatVector.fromArray(SPECIES, z, i));
        FloatVector b = EXACT.cast(FloatVector.fromArray(SPECIES, z, i + leg));
        FloatVector c = EXACT.cast(FloatVector.fromArray(SPECIES, z, i + 2 * leg));
        FloatVector d = EXACT.cast(FloatVector.fromArray(SPECIES, z, i + 3 * leg));
        VectorMask<Float> odd = hasLow.compare(GT, 0);
        FloatVector ab = EXACT.cast(EXACT.cast(b.blend(a, odd)).rearrange(near));
        FloatVector cd = EXACT.cast(EXACT.cast(d.blend(c, odd)).rearrange(near));
        a = EXACT.cast(a.blend(ab, odd));
        b = EXACT.cast(ab.blend(b, odd));
        c = EXACT.cast(c.blend(cd, odd));
        d = EXACT.cast(cd.blend(d, odd));
        VectorMask<Float> upper = hasHigh.compare(GT, 0);
        FloatVector ac = EXACT.cast(EXACT.cast(c.blend(a, upper)).rearrange(far));
        FloatVector bd = EXACT.cast(EXACT.cast(d.blend(b, upper)).rearrange(far));
        EXACT.cast(a.blend(ac, upper)).intoArray(z, i);
        EXACT.cast(b.blend(bd, upper)).intoArray(z, i + leg);
        EXACT.cast(ac.blend(c, upper)).intoArray(z, i + 2 * leg);
        EXACT.cast(bd.blend(d, upper)).intoArray(z, i + 3 * leg);
      }
    }

    @Override
    public IntConsumer warmUp() {
      float[] z = new float[(4 * WARM_UP_STEPS) * ROW];
      return steps -> wide(z, 0, 1, EXCHANGES.get(0), EXCHANGES.get(1), steps * LANES);
    }
  }

  /** The step that is left of an odd number. */
  static final class OneStep extends Loop {
    @SuppressWarnings("unchecked")
    private static void wide(
        float[] z, int panel, int bit, VectorShuffle<Float> exchange, int half) {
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
}
