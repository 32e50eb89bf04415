package org.fenchel.simd.internal.vector;

import static jdk.incubator.vector.VectorOperators.EQ;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.LT;
import static org.fenchel.simd.internal.loop.LanesF32.EXACT;
import static org.fenchel.simd.internal.loop.LanesF32.EXACT_BITS;
import static org.fenchel.simd.internal.loop.LanesF32.LANES;
import static org.fenchel.simd.internal.loop.LanesF32.SPECIES;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;

/**
 * Logarithms, as {@code log(2ᵏ·(1 + f)) = k·ln 2 + 2·atanh(s)} with {@code s = f/(2 + f)} and
 * {@code |s| ≤ 1/5}. The Vector API's own {@code LOG} changes its result when it is compiled.
 *
 * <p>Since {@code 2s = f − s·f}, the series is {@code f + s·(2s²/3 + 2s⁴/5 + … − f)}. Its first
 * term is exact, and the rounding of s touches only the rest. Each wide form spells it out, because
 * a method that took vectors might not be inlined.
 */
public final class LogF32 {
  private static final boolean LONG_SERIES = Float.SIZE == 64;
  private static final int FRACTION_BITS = LONG_SERIES ? 52 : 23;

  /** The last bit of this number is worth 1. It also scales any subnormal to a normal number. */
  private static final float WHOLE = (float) (1L << FRACTION_BITS);

  private static final float ROOT_HALF = (float) Math.sqrt(0.5);
  private static final float LN2_HIGH = (float) 0.6931471805599453;
  private static final float LN2_LOW =
      (float) (0.6931471805599453 - LN2_HIGH + 2.3190468138462996e-17);

  private static final float C3 = (float) (2.0 / 3);
  private static final float C5 = (float) (2.0 / 5);
  private static final float C7 = (float) (2.0 / 7);
  private static final float C9 = (float) (2.0 / 9);
  private static final float C11 = (float) (2.0 / 11);
  private static final float C13 = (float) (2.0 / 13);
  private static final float C15 = (float) (2.0 / 15);
  private static final float C17 = (float) (2.0 / 17);
  private static final float C19 = (float) (2.0 / 19);
  private static final float C21 = (float) (2.0 / 21);

  /** {@code out = log x}, with {@code √½ ≤ 1 + f < √2}. */
  public static final ElementwiseF32 LOG =
      new ElementwiseF32() {
        @Override
        protected void wide(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i += LANES) {
            FloatVector u = EXACT.cast(FloatVector.fromArray(SPECIES, x, xi + i));
            FloatVector normal = u.blend(u.mul(WHOLE), u.compare(LT, Float.MIN_NORMAL));
            IntVector bits =
                EXACT_BITS
                    .cast(normal.reinterpretAsInts())
                    .add(Float.floatToRawIntBits(1) - Float.floatToRawIntBits(ROOT_HALF));
            IntVector exponent =
                bits.lanewise(LSHR, FRACTION_BITS).or(Float.floatToRawIntBits(WHOLE));
            IntVector fraction =
                bits.and(Float.floatToRawIntBits(Float.MIN_NORMAL) - 1)
                    .add(Float.floatToRawIntBits(ROOT_HALF));
            FloatVector k =
                EXACT.cast(exponent.reinterpretAsFloats()).sub(WHOLE + Float.MAX_EXPONENT);
            k = k.blend(k.sub(FRACTION_BITS), u.compare(LT, Float.MIN_NORMAL));
            FloatVector f = EXACT.cast(fraction.reinterpretAsFloats()).sub(1);
            FloatVector s = f.div(f.add(2));
            FloatVector z = s.mul(s);
            FloatVector series = EXACT.cast(FloatVector.broadcast(SPECIES, LONG_SERIES ? C21 : C9));
            if (LONG_SERIES) {
              series = series.fma(z, EXACT.cast(FloatVector.broadcast(SPECIES, C19)));
              series = series.fma(z, EXACT.cast(FloatVector.broadcast(SPECIES, C17)));
              series = series.fma(z, EXACT.cast(FloatVector.broadcast(SPECIES, C15)));
              series = series.fma(z, EXACT.cast(FloatVector.broadcast(SPECIES, C13)));
              series = series.fma(z, EXACT.cast(FloatVector.broadcast(SPECIES, C11)));
              series = series.fma(z, EXACT.cast(FloatVector.broadcast(SPECIES, C9)));
            }
            series = series.fma(z, EXACT.cast(FloatVector.broadcast(SPECIES, C7)));
            series = series.fma(z, EXACT.cast(FloatVector.broadcast(SPECIES, C5)));
            series = series.fma(z, EXACT.cast(FloatVector.broadcast(SPECIES, C3)));
            FloatVector small = s.fma(series.mul(z).sub(f), k.mul(LN2_LOW));
            FloatVector log =
                k.fma(EXACT.cast(FloatVector.broadcast(SPECIES, LN2_HIGH)), f.add(small));
            // This late in a long loop, C2 loses the exact class of a blend as well.
            log = EXACT.cast(u.blend(log, u.compare(LT, Float.POSITIVE_INFINITY)));
            log = EXACT.cast(log.blend(Float.NEGATIVE_INFINITY, u.compare(EQ, 0)));
            EXACT.cast(log.blend(Float.NaN, u.compare(LT, 0))).intoArray(out, oi + i);
          }
        }

        @Override
        protected void plain(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i++) {
            float u = x[xi + i];
            if (u > 0 && u < Float.POSITIVE_INFINITY) {
              out[oi + i] =
                  u < Float.MIN_NORMAL ? scaledLog(u * WHOLE, FRACTION_BITS) : scaledLog(u, 0);
            } else {
              out[oi + i] = u == 0 ? Float.NEGATIVE_INFINITY : u < 0 ? Float.NaN : u;
            }
          }
        }
      };

  /**
   * {@code out = max(x, 0) + log(1 + y)}, which is softplus for {@code y = exp(−|x|)}. Forming
   * {@code 1 + y} would round, so f is y up to ½ and {@code (y − 1)/2} above, both exact.
   */
  public static final ElementwiseF32 SOFTPLUS_FROM_EXP =
      new ElementwiseF32() {
        @Override
        protected void wide(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i += LANES) {
            FloatVector u = EXACT.cast(FloatVector.fromArray(SPECIES, x, xi + i));
            FloatVector v = EXACT.cast(FloatVector.fromArray(SPECIES, y, yi + i));
            FloatVector k =
                EXACT.cast(FloatVector.broadcast(SPECIES, 0)).blend(1, v.compare(GT, 0.5f));
            FloatVector f = v.blend(v.sub(1).mul(0.5f), v.compare(GT, 0.5f));
            FloatVector s = f.div(f.add(2));
            FloatVector z = s.mul(s);
            FloatVector series = EXACT.cast(FloatVector.broadcast(SPECIES, LONG_SERIES ? C21 : C9));
            if (LONG_SERIES) {
              series = series.fma(z, EXACT.cast(FloatVector.broadcast(SPECIES, C19)));
              series = series.fma(z, EXACT.cast(FloatVector.broadcast(SPECIES, C17)));
              series = series.fma(z, EXACT.cast(FloatVector.broadcast(SPECIES, C15)));
              series = series.fma(z, EXACT.cast(FloatVector.broadcast(SPECIES, C13)));
              series = series.fma(z, EXACT.cast(FloatVector.broadcast(SPECIES, C11)));
              series = series.fma(z, EXACT.cast(FloatVector.broadcast(SPECIES, C9)));
            }
            series = series.fma(z, EXACT.cast(FloatVector.broadcast(SPECIES, C7)));
            series = series.fma(z, EXACT.cast(FloatVector.broadcast(SPECIES, C5)));
            series = series.fma(z, EXACT.cast(FloatVector.broadcast(SPECIES, C3)));
            FloatVector small = s.fma(series.mul(z).sub(f), k.mul(LN2_LOW));
            FloatVector log =
                k.fma(EXACT.cast(FloatVector.broadcast(SPECIES, LN2_HIGH)), f.add(small));
            u.blend(0, u.compare(LT, 0)).add(log).intoArray(out, oi + i);
          }
        }

        @Override
        protected void plain(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i++) {
            float u = x[xi + i];
            float v = y[yi + i];
            out[oi + i] =
                (u < 0 ? 0 : u) + (v > 0.5f ? fromParts(1, (v - 1) * 0.5f) : fromParts(0, v));
          }
        }
      };

  private LogF32() {}

  /** Returns {@code log(x / 2^shift)} for a positive normal x. */
  private static float scaledLog(float x, int shift) {
    // The offset carries into the exponent just when the significand is √2 or more.
    var bits =
        Float.floatToRawIntBits(x)
            + (Float.floatToRawIntBits(1) - Float.floatToRawIntBits(ROOT_HALF));
    var fraction =
        (bits & (Float.floatToRawIntBits(Float.MIN_NORMAL) - 1))
            + Float.floatToRawIntBits(ROOT_HALF);
    float k = (float) ((bits >>> FRACTION_BITS) - Float.MAX_EXPONENT - shift);
    return fromParts(k, Float.intBitsToFloat(fraction) - 1);
  }

  /** Returns {@code k·ln 2 + log(1 + f)}. */
  private static float fromParts(float k, float f) {
    float s = f / (f + 2);
    float z = s * s;
    float series = C9;
    if (LONG_SERIES) {
      series = Math.fma(Math.fma(Math.fma(C21, z, C19), z, C17), z, C15);
      series = Math.fma(Math.fma(Math.fma(series, z, C13), z, C11), z, C9);
    }
    series = Math.fma(Math.fma(Math.fma(series, z, C7), z, C5), z, C3);
    return Math.fma(k, LN2_HIGH, f + Math.fma(s, series * z - f, k * LN2_LOW));
  }
}
