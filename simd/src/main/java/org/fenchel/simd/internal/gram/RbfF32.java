package org.fenchel.simd.internal.gram;

import static jdk.incubator.vector.VectorOperators.LSHL;
import static org.fenchel.simd.internal.loop.LanesF32.EXACT;
import static org.fenchel.simd.internal.loop.LanesF32.EXACT_BITS;
import static org.fenchel.simd.internal.loop.LanesF32.LANES;
import static org.fenchel.simd.internal.loop.LanesF32.SPECIES;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import org.fenchel.simd.internal.vector.ElementwiseF32;
import org.fenchel.simd.internal.vector.ExpF32;

/**
 * {@code out = 2^(−a·max(0, b + y − 2x))}, for a dot product x, squared norms b and y, and {@code a
 * ≥ 0}. In base 2 the argument reduces exactly and cannot overflow, so it is shorter than {@link
 * ExpF32}. Its polynomial goes by Estrin's scheme, since the latency of Horner's would set the
 * pace.
 */
public final class RbfF32 extends ElementwiseF32 {
  public static final RbfF32 RBF = new RbfF32();

  private static final boolean LONG_SERIES = Float.SIZE == 64;
  private static final int FRACTION_BITS = LONG_SERIES ? 52 : 23;

  /** Adding this rounds to a whole number n, and leaves the exponent of 2ⁿ⁻¹ in the low bits. */
  private static final float ROUNDER =
      (float) (3L << (FRACTION_BITS - 1)) + (Float.MAX_EXPONENT - 1);

  /** Here the exponent of 2ⁿ⁻¹ is that of zero. */
  private static final float LARGEST = -Float.MIN_EXPONENT;

  private static final double LN2 = 0.6931471805599453;

  private static final float C1 = coefficient(1);
  private static final float C2 = coefficient(2);
  private static final float C3 = coefficient(3);
  private static final float C4 = coefficient(4);
  private static final float C5 = coefficient(5);
  private static final float C6 = coefficient(6);
  private static final float C7 = coefficient(7);
  private static final float C8 = coefficient(8);
  private static final float C9 = coefficient(9);
  private static final float C10 = coefficient(10);
  private static final float C11 = coefficient(11);
  private static final float C12 = coefficient(12);
  private static final float C13 = coefficient(13);

  private RbfF32() {}

  /** Returns twice a Taylor coefficient of 2ʳ, to make up for scaling by 2ⁿ⁻¹. */
  private static float coefficient(int power) {
    double value = 2;
    for (int k = 1; k <= power; k++) {
      value = value * LN2 / k;
    }
    return (float) value;
  }

  /** Returns the {@code a} of a kernel's {@code γ}. */
  static float slope(double gamma) {
    return (float) Math.min(Float.MAX_VALUE, gamma / LN2);
  }

  @Override
  protected int emptyCalls() {
    return MANY_EMPTY_CALLS;
  }

  @Override
  protected void wide(
      float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int count) {
    if (count == 0) {
      return;
    }
    for (int i = 0; i < count; i += LANES) {
      FloatVector dot = EXACT.cast(FloatVector.fromArray(SPECIES, x, xi + i));
      FloatVector norms = EXACT.cast(FloatVector.fromArray(SPECIES, y, yi + i)).add(b);
      FloatVector raw = dot.fma(EXACT.cast(FloatVector.broadcast(SPECIES, -2)), norms).mul(a);
      // Numbers above zero are in the order of their bits, and whole numbers clamp fastest.
      IntVector bits = EXACT_BITS.cast(raw.reinterpretAsInts());
      FloatVector u =
          EXACT.cast(
              EXACT_BITS
                  .cast(bits.max(0))
                  .min(Float.floatToRawIntBits(LARGEST))
                  .reinterpretAsFloats());
      FloatVector rounder = EXACT.cast(FloatVector.broadcast(SPECIES, ROUNDER));
      FloatVector rounded = rounder.sub(u);
      FloatVector r = rounder.sub(rounded).sub(u);
      FloatVector r2 = r.mul(r);
      FloatVector r4 = r2.mul(r2);
      FloatVector low =
          r2.fma(
              r.fma(
                  EXACT.cast(FloatVector.broadcast(SPECIES, C4)),
                  EXACT.cast(FloatVector.broadcast(SPECIES, C3))),
              r.fma(
                  EXACT.cast(FloatVector.broadcast(SPECIES, C2)),
                  EXACT.cast(FloatVector.broadcast(SPECIES, C1))));
      FloatVector high =
          r.fma(
              EXACT.cast(FloatVector.broadcast(SPECIES, C6)),
              EXACT.cast(FloatVector.broadcast(SPECIES, C5)));
      if (LONG_SERIES) {
        FloatVector top =
            r2.fma(
                r.fma(
                    EXACT.cast(FloatVector.broadcast(SPECIES, C12)),
                    EXACT.cast(FloatVector.broadcast(SPECIES, C11))),
                r.fma(
                    EXACT.cast(FloatVector.broadcast(SPECIES, C10)),
                    EXACT.cast(FloatVector.broadcast(SPECIES, C9))));
        high =
            r2.fma(
                r.fma(
                    EXACT.cast(FloatVector.broadcast(SPECIES, C8)),
                    EXACT.cast(FloatVector.broadcast(SPECIES, C7))),
                high);
        high = r4.fma(r4.fma(EXACT.cast(FloatVector.broadcast(SPECIES, C13)), top), high);
      } else {
        high = r2.fma(EXACT.cast(FloatVector.broadcast(SPECIES, C7)), high);
      }
      FloatVector series = r4.fma(high, low).fma(r, EXACT.cast(FloatVector.broadcast(SPECIES, 2)));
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
      float raw = Math.fma(x[xi + i], -2, y[yi + i] + b) * a;
      float u =
          Float.intBitsToFloat(
              Math.min(
                  Math.max(Float.floatToRawIntBits(raw), 0), Float.floatToRawIntBits(LARGEST)));
      float rounded = ROUNDER - u;
      float r = (ROUNDER - rounded) - u;
      float r2 = r * r;
      float r4 = r2 * r2;
      float low = Math.fma(r2, Math.fma(r, C4, C3), Math.fma(r, C2, C1));
      float high = Math.fma(r2, LONG_SERIES ? Math.fma(r, C8, C7) : C7, Math.fma(r, C6, C5));
      if (LONG_SERIES) {
        float top = Math.fma(r2, Math.fma(r, C12, C11), Math.fma(r, C10, C9));
        high = Math.fma(r4, Math.fma(r4, C13, top), high);
      }
      float series = Math.fma(Math.fma(r4, high, low), r, 2);
      out[oi + i] =
          series * Float.intBitsToFloat(Float.floatToRawIntBits(rounded) << FRACTION_BITS);
    }
  }
}
