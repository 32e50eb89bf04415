package org.fenchel.simd.internal.vector;

import static jdk.incubator.vector.VectorOperators.EQ;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LE;
import static jdk.incubator.vector.VectorOperators.LT;
import static org.fenchel.simd.internal.loop.LanesF32.EXACT;
import static org.fenchel.simd.internal.loop.LanesF32.LANES;
import static org.fenchel.simd.internal.loop.LanesF32.SPECIES;

import jdk.incubator.vector.FloatVector;

/** The short loops of {@link MapsF32}. Only NaN fails {@code v = v}, which is how they keep it. */
public final class MapLoopsF32 {
  /** {@code out = min(x, y)}. */
  public static final ElementwiseF32 MINIMUM =
      new ElementwiseF32() {
        @Override
        protected void wide(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i += LANES) {
            FloatVector u = EXACT.cast(FloatVector.fromArray(SPECIES, x, xi + i));
            FloatVector v = EXACT.cast(FloatVector.fromArray(SPECIES, y, yi + i));
            v.blend(u.blend(v, v.compare(LT, u)), v.compare(EQ, v)).intoArray(out, oi + i);
          }
        }

        @Override
        protected void plain(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i++) {
            float u = x[xi + i];
            float v = y[yi + i];
            out[oi + i] = v < u || Float.isNaN(v) ? v : u;
          }
        }
      };

  /** {@code out = max(x, y)}. */
  public static final ElementwiseF32 MAXIMUM =
      new ElementwiseF32() {
        @Override
        protected void wide(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i += LANES) {
            FloatVector u = EXACT.cast(FloatVector.fromArray(SPECIES, x, xi + i));
            FloatVector v = EXACT.cast(FloatVector.fromArray(SPECIES, y, yi + i));
            v.blend(u.blend(v, v.compare(GT, u)), v.compare(EQ, v)).intoArray(out, oi + i);
          }
        }

        @Override
        protected void plain(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i++) {
            float u = x[xi + i];
            float v = y[yi + i];
            out[oi + i] = v > u || Float.isNaN(v) ? v : u;
          }
        }
      };

  /** {@code out = sign(x)}. */
  public static final ElementwiseF32 SIGN =
      new ElementwiseF32() {
        @Override
        protected void wide(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i += LANES) {
            FloatVector u = EXACT.cast(FloatVector.fromArray(SPECIES, x, xi + i));
            u.blend(1, u.compare(GT, 0)).blend(-1, u.compare(LT, 0)).intoArray(out, oi + i);
          }
        }

        @Override
        protected void plain(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i++) {
            float u = x[xi + i];
            out[oi + i] = Math.signum(u);
          }
        }
      };

  /** {@code out = √x}. */
  public static final ElementwiseF32 SQRT =
      new ElementwiseF32() {
        @Override
        protected void wide(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i += LANES) {
            FloatVector u = EXACT.cast(FloatVector.fromArray(SPECIES, x, xi + i));
            u.sqrt().intoArray(out, oi + i);
          }
        }

        @Override
        protected void plain(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i++) {
            float u = x[xi + i];
            out[oi + i] = (float) Math.sqrt(u);
          }
        }
      };

  /** {@code out = 0} where {@code |x| ≤ a}, and else x. */
  public static final ElementwiseF32 HARD_THRESHOLD =
      new ElementwiseF32() {
        @Override
        protected void wide(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i += LANES) {
            FloatVector u = EXACT.cast(FloatVector.fromArray(SPECIES, x, xi + i));
            u.blend(0, u.abs().compare(LE, a)).intoArray(out, oi + i);
          }
        }

        @Override
        protected void plain(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i++) {
            float u = x[xi + i];
            out[oi + i] = Math.abs(u) <= a ? 0 : u;
          }
        }
      };

  /** {@code out = −|x|}, whose exponential cannot overflow. */
  public static final ElementwiseF32 NEGATIVE_MAGNITUDE =
      new ElementwiseF32() {
        @Override
        protected void wide(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i += LANES) {
            FloatVector u = EXACT.cast(FloatVector.fromArray(SPECIES, x, xi + i));
            u.abs().neg().intoArray(out, oi + i);
          }
        }

        @Override
        protected void plain(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i++) {
            float u = x[xi + i];
            out[oi + i] = -Math.abs(u);
          }
        }
      };

  /** {@code out = sigmoid(x)}, given {@code y = exp(−|x|)}. */
  public static final ElementwiseF32 SIGMOID_FROM_EXP =
      new ElementwiseF32() {
        @Override
        protected void wide(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i += LANES) {
            FloatVector u = EXACT.cast(FloatVector.fromArray(SPECIES, x, xi + i));
            FloatVector v = EXACT.cast(FloatVector.fromArray(SPECIES, y, yi + i));
            v.blend(1, u.compare(GT, 0)).div(v.add(1)).intoArray(out, oi + i);
          }
        }

        @Override
        protected void plain(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i++) {
            float u = x[xi + i];
            float v = y[yi + i];
            out[oi + i] = (u > 0 ? 1 : v) / (v + 1);
          }
        }
      };

  /** {@code out = y}, but 1 where {@code x = 0}, so that {@code x·log(out)} is 0 there. */
  public static final ElementwiseF32 LOG_ARGUMENT =
      new ElementwiseF32() {
        @Override
        protected void wide(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i += LANES) {
            FloatVector u = EXACT.cast(FloatVector.fromArray(SPECIES, x, xi + i));
            FloatVector v = EXACT.cast(FloatVector.fromArray(SPECIES, y, yi + i));
            v.blend(v.blend(1, u.compare(EQ, 0)), v.compare(EQ, v)).intoArray(out, oi + i);
          }
        }

        @Override
        protected void plain(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i++) {
            float u = x[xi + i];
            float v = y[yi + i];
            out[oi + i] = u == 0 && !Float.isNaN(v) ? 1 : v;
          }
        }
      };

  private MapLoopsF32() {}
}
