package org.fenchel.simd.internal.vector;

import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LT;
import static org.fenchel.simd.internal.loop.LanesF32.EXACT;
import static org.fenchel.simd.internal.loop.LanesF32.LANES;
import static org.fenchel.simd.internal.loop.LanesF32.SPECIES;

import jdk.incubator.vector.FloatVector;

/**
 * The element-wise loops of proximal maps and kernel functions. They compare and blend, because
 * {@code min} and {@code max} are slowed by their rules for NaN.
 */
public final class MapF32 {
  /** {@code out = min(max(x, a), b)}. */
  public static final ElementwiseF32 CLAMP =
      new ElementwiseF32() {
        @Override
        protected void wide(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i += LANES) {
            FloatVector u = EXACT.cast(FloatVector.fromArray(SPECIES, x, xi + i));
            u.blend(a, u.compare(LT, a)).blend(b, u.compare(GT, b)).intoArray(out, oi + i);
          }
        }

        @Override
        protected void plain(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i++) {
            float u = x[xi + i];
            out[oi + i] = u > b ? b : u < a ? a : u;
          }
        }
      };

  /** {@code out = x − min(max(x, a), b)}. */
  public static final ElementwiseF32 SOFT_THRESHOLD =
      new ElementwiseF32() {
        @Override
        protected void wide(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i += LANES) {
            FloatVector u = EXACT.cast(FloatVector.fromArray(SPECIES, x, xi + i));
            u.sub(u.blend(a, u.compare(LT, a)).blend(b, u.compare(GT, b))).intoArray(out, oi + i);
          }
        }

        @Override
        protected void plain(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i++) {
            float u = x[xi + i];
            out[oi + i] = u - (u > b ? b : u < a ? a : u);
          }
        }
      };

  /** {@code out = a / max(a, √x)}, which projects a vector of squared norm x onto a ball. */
  public static final ElementwiseF32 BALL_FACTOR =
      new ElementwiseF32() {
        @Override
        protected void wide(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i += LANES) {
            FloatVector u = EXACT.cast(FloatVector.fromArray(SPECIES, x, xi + i));
            FloatVector norm = u.sqrt();
            EXACT
                .cast(FloatVector.broadcast(SPECIES, a))
                .div(norm.blend(a, norm.compare(LT, a)))
                .intoArray(out, oi + i);
          }
        }

        @Override
        protected void plain(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i++) {
            out[oi + i] = a / Math.max(a, (float) Math.sqrt(x[xi + i]));
          }
        }
      };

  /** {@code out = a·x + b}. */
  public static final ElementwiseF32 AFFINE =
      new ElementwiseF32() {
        @Override
        protected void wide(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i += LANES) {
            FloatVector u = EXACT.cast(FloatVector.fromArray(SPECIES, x, xi + i));
            u.fma(
                    EXACT.cast(FloatVector.broadcast(SPECIES, a)),
                    EXACT.cast(FloatVector.broadcast(SPECIES, b)))
                .intoArray(out, oi + i);
          }
        }

        @Override
        protected void plain(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i++) {
            out[oi + i] = Math.fma(x[xi + i], a, b);
          }
        }
      };

  /** {@code out = 1 − 2/(x + 1)}, which is {@code tanh(z)} for {@code x = exp(2z)}. */
  public static final ElementwiseF32 TANH_FROM_EXP =
      new ElementwiseF32() {
        @Override
        protected void wide(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i += LANES) {
            FloatVector u = EXACT.cast(FloatVector.fromArray(SPECIES, x, xi + i));
            EXACT
                .cast(FloatVector.broadcast(SPECIES, -2))
                .div(u.add(1))
                .add(1)
                .intoArray(out, oi + i);
          }
        }

        @Override
        protected void plain(
            float a, float b, float[] x, int xi, float[] y, int yi, float[] out, int oi, int n) {
          for (int i = 0; i < n; i++) {
            out[oi + i] = -2 / (x[xi + i] + 1) + 1;
          }
        }
      };

  private MapF32() {}
}
