package org.fenchel.simd.internal.vector;

import static org.fenchel.simd.internal.loop.LanesF32.EXACT;
import static org.fenchel.simd.internal.loop.LanesF32.LANES;
import static org.fenchel.simd.internal.loop.LanesF32.SPECIES;

import jdk.incubator.vector.FloatVector;

/** The element-wise loops of vector arithmetic. */
public final class ArithmeticF32 {
  /** {@code out = a·x}. */
  public static final ElementwiseF32 SCALE =
      new ElementwiseF32() {
        @Override
        protected void wide(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i += LANES) {
            FloatVector u = EXACT.cast(FloatVector.fromArray(SPECIES, x, xi + i));
            u.mul(a).intoArray(out, oi + i);
          }
        }

        @Override
        protected void plain(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i++) {
            out[oi + i] = x[xi + i] * a;
          }
        }
      };

  /** {@code out = a·x + b·y}. */
  public static final ElementwiseF32 COMBINE =
      new ElementwiseF32() {
        @Override
        protected void wide(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i += LANES) {
            FloatVector u = EXACT.cast(FloatVector.fromArray(SPECIES, x, xi + i));
            FloatVector v = EXACT.cast(FloatVector.fromArray(SPECIES, y, yi + i));
            u.fma(EXACT.cast(FloatVector.broadcast(SPECIES, a)), v.mul(b)).intoArray(out, oi + i);
          }
        }

        @Override
        protected void plain(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i++) {
            out[oi + i] = Math.fma(x[xi + i], a, y[yi + i] * b);
          }
        }
      };

  /** {@code out += a·(x − y)}. */
  public static final ElementwiseF32 ADD_DIFFERENCE =
      new ElementwiseF32() {
        @Override
        protected void wide(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i += LANES) {
            FloatVector u = EXACT.cast(FloatVector.fromArray(SPECIES, x, xi + i));
            FloatVector v = EXACT.cast(FloatVector.fromArray(SPECIES, y, yi + i));
            FloatVector w = EXACT.cast(FloatVector.fromArray(SPECIES, out, oi + i));
            u.sub(v).fma(EXACT.cast(FloatVector.broadcast(SPECIES, a)), w).intoArray(out, oi + i);
          }
        }

        @Override
        protected void plain(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i++) {
            out[oi + i] = Math.fma(x[xi + i] - y[yi + i], a, out[oi + i]);
          }
        }
      };

  /** {@code out = x·y}. */
  public static final ElementwiseF32 MULTIPLY =
      new ElementwiseF32() {
        @Override
        protected void wide(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i += LANES) {
            FloatVector u = EXACT.cast(FloatVector.fromArray(SPECIES, x, xi + i));
            FloatVector v = EXACT.cast(FloatVector.fromArray(SPECIES, y, yi + i));
            u.mul(v).intoArray(out, oi + i);
          }
        }

        @Override
        protected void plain(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i++) {
            out[oi + i] = x[xi + i] * y[yi + i];
          }
        }
      };

  /** {@code out = x / y}. */
  public static final ElementwiseF32 DIVIDE =
      new ElementwiseF32() {
        @Override
        protected void wide(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i += LANES) {
            FloatVector u = EXACT.cast(FloatVector.fromArray(SPECIES, x, xi + i));
            FloatVector v = EXACT.cast(FloatVector.fromArray(SPECIES, y, yi + i));
            u.div(v).intoArray(out, oi + i);
          }
        }

        @Override
        protected void plain(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i++) {
            out[oi + i] = x[xi + i] / y[yi + i];
          }
        }
      };

  /** {@code out += x²}. */
  public static final ElementwiseF32 ADD_SQUARE =
      new ElementwiseF32() {
        @Override
        protected void wide(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i += LANES) {
            FloatVector u = EXACT.cast(FloatVector.fromArray(SPECIES, x, xi + i));
            FloatVector w = EXACT.cast(FloatVector.fromArray(SPECIES, out, oi + i));
            u.fma(u, w).intoArray(out, oi + i);
          }
        }

        @Override
        protected void plain(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i++) {
            out[oi + i] = Math.fma(x[xi + i], x[xi + i], out[oi + i]);
          }
        }
      };

  private ArithmeticF32() {}
}
