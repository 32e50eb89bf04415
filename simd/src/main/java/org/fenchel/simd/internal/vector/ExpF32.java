package org.fenchel.simd.internal.vector;

import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LT;
import static org.fenchel.simd.internal.loop.LanesF32.EXACT;
import static org.fenchel.simd.internal.loop.LanesF32.EXACT_BITS;
import static org.fenchel.simd.internal.loop.LanesF32.LANES;
import static org.fenchel.simd.internal.loop.LanesF32.SPECIES;

import jdk.incubator.vector.FloatVector;

/**
 * {@code out = exp(x)}, as {@code 2ⁿ·exp(r)} with {@code |r| ≤ ½·ln 2} and a Taylor polynomial. The
 * Vector API's own {@code EXP} changes its result when it is compiled.
 */
public final class ExpF32 extends ElementwiseF32 {
  public static final ExpF32 EXP = new ExpF32();

  private static final boolean LONG_SERIES = Float.SIZE == 64;
  private static final int FRACTION_BITS = LONG_SERIES ? 52 : 23;

  /** Adding this rounds to a whole number n, and leaves the exponent of 2ⁿ⁻¹ in the low bits. */
  private static final float ROUNDER =
      (float) (3L << (FRACTION_BITS - 1)) + (Float.MAX_EXPONENT - 1);

  private static final float LOG2_E = (float) 1.4426950408889634;

  /** ln 2, split so that the reduction of the argument is exact to working precision. */
  private static final float LN2_HIGH = (float) 0.6931471805599453;

  private static final float LN2_LOW =
      (float) (0.6931471805599453 - LN2_HIGH + 2.3190468138462996e-17);

  /** Here the exponent of 2ⁿ⁻¹ is that of zero, and just below the upper limit it overflows. */
  private static final float LOWEST = Float.MIN_EXPONENT * LN2_HIGH;

  private static final float HIGHEST = (float) ((Float.MAX_EXPONENT + 1.25) * LN2_HIGH);

  // Twice the Taylor coefficients, to make up for scaling by 2ⁿ⁻¹.
  private static final float C3 = (float) (2.0 / 6);
  private static final float C4 = (float) (2.0 / 24);
  private static final float C5 = (float) (2.0 / 120);
  private static final float C6 = (float) (2.0 / 720);
  private static final float C7 = (float) (2.0 / 5040);
  private static final float C8 = (float) (2.0 / 40320);
  private static final float C9 = (float) (2.0 / 362880);
  private static final float C10 = (float) (2.0 / 3628800);
  private static final float C11 = (float) (2.0 / 39916800);
  private static final float C12 = (float) (2.0 / 479001600);
  private static final float C13 = (float) (2.0 / 6227020800L);

  private ExpF32() {}

  @Override
  protected void wide(
      float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int count) {
    for (int i = 0; i < count; i += LANES) {
      FloatVector u = EXACT.cast(FloatVector.fromArray(SPECIES, x, xi + i));
      u = u.blend(LOWEST, u.compare(LT, LOWEST)).blend(HIGHEST, u.compare(GT, HIGHEST));
      FloatVector rounded = u.fma(LOG2_E, ROUNDER);
      FloatVector n = rounded.sub(ROUNDER);
      FloatVector r = n.fma(EXACT.cast(FloatVector.broadcast(SPECIES, -LN2_HIGH)), u);
      r = n.fma(EXACT.cast(FloatVector.broadcast(SPECIES, -LN2_LOW)), r);
      FloatVector series = EXACT.cast(FloatVector.broadcast(SPECIES, LONG_SERIES ? C13 : C7));
      if (LONG_SERIES) {
        series = series.fma(r, EXACT.cast(FloatVector.broadcast(SPECIES, C12)));
        series = series.fma(r, EXACT.cast(FloatVector.broadcast(SPECIES, C11)));
        series = series.fma(r, EXACT.cast(FloatVector.broadcast(SPECIES, C10)));
        series = series.fma(r, EXACT.cast(FloatVector.broadcast(SPECIES, C9)));
        series = series.fma(r, EXACT.cast(FloatVector.broadcast(SPECIES, C8)));
        series = series.fma(r, EXACT.cast(FloatVector.broadcast(SPECIES, C7)));
      }
      series = series.fma(r, EXACT.cast(FloatVector.broadcast(SPECIES, C6)));
      series = series.fma(r, EXACT.cast(FloatVector.broadcast(SPECIES, C5)));
      series = series.fma(r, EXACT.cast(FloatVector.broadcast(SPECIES, C4)));
      series = series.fma(r, EXACT.cast(FloatVector.broadcast(SPECIES, C3)));
      series = series.fma(r, EXACT.cast(FloatVector.broadcast(SPECIES, 1)));
      FloatVector two = EXACT.cast(FloatVector.broadcast(SPECIES, 2));
      series = series.fma(r, two).fma(r, two);
      FloatVector power =
          EXACT.cast(
              EXACT_BITS
                  .cast(rounded.reinterpretAsInts())
                  .lanewise(LSHL, FRACTION_BITS)
                  .reinterpretAsFloats());
      series.mul(power).intoArray(out, oi + i);
    }
  }

  @Override
  protected void plain(
      float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int count) {
    for (int i = 0; i < count; i++) {
      float u = Math.min(Math.max(x[xi + i], LOWEST), HIGHEST);
      float rounded = Math.fma(u, LOG2_E, ROUNDER);
      float n = rounded - ROUNDER;
      float r = Math.fma(n, -LN2_LOW, Math.fma(n, -LN2_HIGH, u));
      float series = C7;
      if (LONG_SERIES) {
        series = Math.fma(Math.fma(Math.fma(C13, r, C12), r, C11), r, C10);
        series = Math.fma(Math.fma(Math.fma(series, r, C9), r, C8), r, C7);
      }
      series = Math.fma(Math.fma(Math.fma(Math.fma(series, r, C6), r, C5), r, C4), r, C3);
      series = Math.fma(Math.fma(Math.fma(series, r, 1), r, 2), r, 2);
      out[oi + i] =
          series * Float.intBitsToFloat(Float.floatToRawIntBits(rounded) << FRACTION_BITS);
    }
  }
}
