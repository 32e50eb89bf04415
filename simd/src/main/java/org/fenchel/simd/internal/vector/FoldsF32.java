package org.fenchel.simd.internal.vector;

import static jdk.incubator.vector.VectorOperators.F2D;
import static org.fenchel.simd.internal.loop.LanesF32.EXACT_NARROW;
import static org.fenchel.simd.internal.loop.LanesF32.EXACT_SUM;
import static org.fenchel.simd.internal.loop.LanesF32.NARROW;
import static org.fenchel.simd.internal.loop.LanesF32.SUMS;
import static org.fenchel.simd.internal.loop.LanesF32.SUM_LANES;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;

/** The loops of reductions. Each widens its elements first, so products of them lose nothing. */
public final class FoldsF32 {
  /** {@code Σ x}. */
  public static final FoldF32 SUM =
      new FoldF32() {
        @Override
        void wide(float[] x, int xi, float[] y, int yi, int n, double[] lanes) {
          DoubleVector sum0 = DoubleVector.fromArray(SUMS, lanes, 0);
          DoubleVector sum1 = DoubleVector.fromArray(SUMS, lanes, SUM_LANES);
          for (int i = 0; i < n; i += WIDTH) {
            DoubleVector u0 =
                EXACT_SUM.cast(
                    EXACT_NARROW
                        .cast(FloatVector.fromArray(NARROW, x, xi + i))
                        .convertShape(F2D, SUMS, 0));
            DoubleVector u1 =
                EXACT_SUM.cast(
                    EXACT_NARROW
                        .cast(FloatVector.fromArray(NARROW, x, xi + i + SUM_LANES))
                        .convertShape(F2D, SUMS, 0));
            sum0 = EXACT_SUM.cast(sum0).add(u0);
            sum1 = EXACT_SUM.cast(sum1).add(u1);
          }
          EXACT_SUM.cast(sum0).intoArray(lanes, 0);
          EXACT_SUM.cast(sum1).intoArray(lanes, SUM_LANES);
        }

        @Override
        void plain(float[] x, int xi, float[] y, int yi, int n, double[] lanes) {
          for (int i = 0; i < n; i++) {
            int lane = i & (WIDTH - 1);
            lanes[lane] += x[xi + i];
          }
        }
      };

  /** {@code Σ |x|}. */
  public static final FoldF32 SUM_ABS =
      new FoldF32() {
        @Override
        void wide(float[] x, int xi, float[] y, int yi, int n, double[] lanes) {
          DoubleVector sum0 = DoubleVector.fromArray(SUMS, lanes, 0);
          DoubleVector sum1 = DoubleVector.fromArray(SUMS, lanes, SUM_LANES);
          for (int i = 0; i < n; i += WIDTH) {
            DoubleVector u0 =
                EXACT_SUM.cast(
                    EXACT_NARROW
                        .cast(FloatVector.fromArray(NARROW, x, xi + i))
                        .convertShape(F2D, SUMS, 0));
            DoubleVector u1 =
                EXACT_SUM.cast(
                    EXACT_NARROW
                        .cast(FloatVector.fromArray(NARROW, x, xi + i + SUM_LANES))
                        .convertShape(F2D, SUMS, 0));
            sum0 = EXACT_SUM.cast(sum0).add(u0.abs());
            sum1 = EXACT_SUM.cast(sum1).add(u1.abs());
          }
          EXACT_SUM.cast(sum0).intoArray(lanes, 0);
          EXACT_SUM.cast(sum1).intoArray(lanes, SUM_LANES);
        }

        @Override
        void plain(float[] x, int xi, float[] y, int yi, int n, double[] lanes) {
          for (int i = 0; i < n; i++) {
            int lane = i & (WIDTH - 1);
            lanes[lane] += Math.abs(x[xi + i]);
          }
        }
      };

  /** {@code max |x|}, which keeps a NaN. */
  public static final FoldF32 MAX_ABS =
      new FoldF32() {
        @Override
        void wide(float[] x, int xi, float[] y, int yi, int n, double[] lanes) {
          DoubleVector sum0 = DoubleVector.fromArray(SUMS, lanes, 0);
          DoubleVector sum1 = DoubleVector.fromArray(SUMS, lanes, SUM_LANES);
          for (int i = 0; i < n; i += WIDTH) {
            DoubleVector u0 =
                EXACT_SUM.cast(
                    EXACT_NARROW
                        .cast(FloatVector.fromArray(NARROW, x, xi + i))
                        .convertShape(F2D, SUMS, 0));
            DoubleVector u1 =
                EXACT_SUM.cast(
                    EXACT_NARROW
                        .cast(FloatVector.fromArray(NARROW, x, xi + i + SUM_LANES))
                        .convertShape(F2D, SUMS, 0));
            sum0 = EXACT_SUM.cast(sum0).max(u0.abs());
            sum1 = EXACT_SUM.cast(sum1).max(u1.abs());
          }
          EXACT_SUM.cast(sum0).intoArray(lanes, 0);
          EXACT_SUM.cast(sum1).intoArray(lanes, SUM_LANES);
        }

        @Override
        void plain(float[] x, int xi, float[] y, int yi, int n, double[] lanes) {
          for (int i = 0; i < n; i++) {
            int lane = i & (WIDTH - 1);
            lanes[lane] = Math.max(lanes[lane], Math.abs(x[xi + i]));
          }
        }

        @Override
        double join(double left, double right) {
          return Math.max(left, right);
        }
      };

  /** {@code Σ x·y}. */
  public static final FoldF32 DOT =
      new FoldF32() {
        @Override
        void wide(float[] x, int xi, float[] y, int yi, int n, double[] lanes) {
          DoubleVector sum0 = DoubleVector.fromArray(SUMS, lanes, 0);
          DoubleVector sum1 = DoubleVector.fromArray(SUMS, lanes, SUM_LANES);
          for (int i = 0; i < n; i += WIDTH) {
            DoubleVector u0 =
                EXACT_SUM.cast(
                    EXACT_NARROW
                        .cast(FloatVector.fromArray(NARROW, x, xi + i))
                        .convertShape(F2D, SUMS, 0));
            DoubleVector v0 =
                EXACT_SUM.cast(
                    EXACT_NARROW
                        .cast(FloatVector.fromArray(NARROW, y, yi + i))
                        .convertShape(F2D, SUMS, 0));
            DoubleVector u1 =
                EXACT_SUM.cast(
                    EXACT_NARROW
                        .cast(FloatVector.fromArray(NARROW, x, xi + i + SUM_LANES))
                        .convertShape(F2D, SUMS, 0));
            DoubleVector v1 =
                EXACT_SUM.cast(
                    EXACT_NARROW
                        .cast(FloatVector.fromArray(NARROW, y, yi + i + SUM_LANES))
                        .convertShape(F2D, SUMS, 0));
            sum0 = u0.fma(v0, EXACT_SUM.cast(sum0));
            sum1 = u1.fma(v1, EXACT_SUM.cast(sum1));
          }
          EXACT_SUM.cast(sum0).intoArray(lanes, 0);
          EXACT_SUM.cast(sum1).intoArray(lanes, SUM_LANES);
        }

        @Override
        void plain(float[] x, int xi, float[] y, int yi, int n, double[] lanes) {
          for (int i = 0; i < n; i++) {
            int lane = i & (WIDTH - 1);
            lanes[lane] = Math.fma(x[xi + i], y[yi + i], lanes[lane]);
          }
        }
      };

  /** {@code Σ (x − y)²}. */
  public static final FoldF32 SQUARED_DISTANCE =
      new FoldF32() {
        @Override
        void wide(float[] x, int xi, float[] y, int yi, int n, double[] lanes) {
          DoubleVector sum0 = DoubleVector.fromArray(SUMS, lanes, 0);
          DoubleVector sum1 = DoubleVector.fromArray(SUMS, lanes, SUM_LANES);
          for (int i = 0; i < n; i += WIDTH) {
            DoubleVector u0 =
                EXACT_SUM.cast(
                    EXACT_NARROW
                        .cast(FloatVector.fromArray(NARROW, x, xi + i))
                        .convertShape(F2D, SUMS, 0));
            DoubleVector v0 =
                EXACT_SUM.cast(
                    EXACT_NARROW
                        .cast(FloatVector.fromArray(NARROW, y, yi + i))
                        .convertShape(F2D, SUMS, 0));
            DoubleVector u1 =
                EXACT_SUM.cast(
                    EXACT_NARROW
                        .cast(FloatVector.fromArray(NARROW, x, xi + i + SUM_LANES))
                        .convertShape(F2D, SUMS, 0));
            DoubleVector v1 =
                EXACT_SUM.cast(
                    EXACT_NARROW
                        .cast(FloatVector.fromArray(NARROW, y, yi + i + SUM_LANES))
                        .convertShape(F2D, SUMS, 0));
            DoubleVector difference0 = u0.sub(v0);
            sum0 = difference0.fma(difference0, EXACT_SUM.cast(sum0));
            DoubleVector difference1 = u1.sub(v1);
            sum1 = difference1.fma(difference1, EXACT_SUM.cast(sum1));
          }
          EXACT_SUM.cast(sum0).intoArray(lanes, 0);
          EXACT_SUM.cast(sum1).intoArray(lanes, SUM_LANES);
        }

        @Override
        void plain(float[] x, int xi, float[] y, int yi, int n, double[] lanes) {
          for (int i = 0; i < n; i++) {
            int lane = i & (WIDTH - 1);
            double difference = (double) x[xi + i] - y[yi + i];
            lanes[lane] = Math.fma(difference, difference, lanes[lane]);
          }
        }
      };

  private FoldsF32() {}
}
