package org.fenchel.simd.internal.fourier;

import static org.fenchel.simd.internal.fourier.PanelTransformF32.ROW;
import static org.fenchel.simd.internal.loop.LanesF32.EXACT;
import static org.fenchel.simd.internal.loop.LanesF32.LANES;
import static org.fenchel.simd.internal.loop.LanesF32.SPECIES;

import java.util.function.IntConsumer;
import jdk.incubator.vector.FloatVector;
import org.fenchel.simd.internal.loop.Loop;

/** Loops that move whole rows between panels of one array, finding some through a table. */
public final class PanelRowsF32 {
  private static final float HALF = 0.5f;

  public static final Rotation ROTATE = new Rotation();

  /**
   * From the transform of {@code x + iy} for real x and y, with {@code u = Z[k]} and {@code v =
   * Z[−k]}: {@code X[k] = (u + conj v)/2} and {@code Y[k] = (u − conj v)/2i}.
   */
  public static final Pairing SPLIT =
      new Pairing() {
        @Override
        void wide(float[] z, int panel, int[] rows, int x, int y, int count) {
          for (int k = 0; k < count; k++) {
            int u = panel + rows[k];
            int v = panel + rows[rows.length - 1 - k];
            int a = x + k * ROW;
            int b = y + k * ROW;
            FloatVector ur = EXACT.cast(FloatVector.fromArray(SPECIES, z, u));
            FloatVector ui = EXACT.cast(FloatVector.fromArray(SPECIES, z, u + LANES));
            FloatVector vr = EXACT.cast(FloatVector.fromArray(SPECIES, z, v));
            FloatVector vi = EXACT.cast(FloatVector.fromArray(SPECIES, z, v + LANES));
            ur.add(vr).mul(HALF).intoArray(z, a);
            ui.sub(vi).mul(HALF).intoArray(z, a + LANES);
            ui.add(vi).mul(HALF).intoArray(z, b);
            vr.sub(ur).mul(HALF).intoArray(z, b + LANES);
          }
        }

        @Override
        void plain(float[] z, int u, int v, int a, int b) {
          float ur = z[u];
          float ui = z[u + LANES];
          float vr = z[v];
          float vi = z[v + LANES];
          z[a] = (ur + vr) * HALF;
          z[a + LANES] = (ui - vi) * HALF;
          z[b] = (ui + vi) * HALF;
          z[b + LANES] = (vr - ur) * HALF;
        }
      };

  /**
   * The reverse of {@link #SPLIT}, but with {@code Z[k]} and {@code Z[−k]} exchanged, so that a
   * forward transform then inverts.
   */
  public static final Pairing JOIN =
      new Pairing() {
        @Override
        void wide(float[] z, int panel, int[] rows, int x, int y, int count) {
          for (int k = 0; k < count; k++) {
            int u = panel + rows[k];
            int v = panel + rows[rows.length - 1 - k];
            int a = x + k * ROW;
            int b = y + k * ROW;
            FloatVector ar = EXACT.cast(FloatVector.fromArray(SPECIES, z, a));
            FloatVector ai = EXACT.cast(FloatVector.fromArray(SPECIES, z, a + LANES));
            FloatVector br = EXACT.cast(FloatVector.fromArray(SPECIES, z, b));
            FloatVector bi = EXACT.cast(FloatVector.fromArray(SPECIES, z, b + LANES));
            ar.add(bi).intoArray(z, u);
            br.sub(ai).intoArray(z, u + LANES);
            ar.sub(bi).intoArray(z, v);
            br.add(ai).intoArray(z, v + LANES);
          }
        }

        @Override
        void plain(float[] z, int u, int v, int a, int b) {
          float ar = z[a];
          float ai = z[a + LANES];
          float br = z[b];
          float bi = z[b + LANES];
          z[u] = ar + bi;
          z[u + LANES] = br - ai;
          z[v] = ar - bi;
          z[v + LANES] = br + ai;
        }
      };

  public static final Store STORE = new Store();

  private PanelRowsF32() {}

  /** Copies a panel's rows, in the order of a table, to both planes of a block of a spectrum. */
  static final class Store extends Loop {
    /** Its plain form is {@link PanelCopyF32}. */
    static void wide(
        float[] z, int panel, int[] rows, float[] re, int reAt, float[] im, int imAt, int count) {
      for (int k = 0, i = 0; k < count; k++, i += LANES) {
        int from = panel + rows[k];
        EXACT.cast(FloatVector.fromArray(SPECIES, z, from)).intoArray(re, reAt + i);
        EXACT.cast(FloatVector.fromArray(SPECIES, z, from + LANES)).intoArray(im, imAt + i);
      }
    }

    @Override
    public IntConsumer warmUp() {
      float[] z = new float[WARM_UP_STEPS * ROW];
      int[] rows = new int[WARM_UP_STEPS];
      return steps -> wide(z, 0, rows, z, 0, z, 0, steps);
    }
  }

  /**
   * Relates the rows k and n − k of a panel to row k of the panels x and y. The table has n + 1
   * entries, the last like the first.
   */
  abstract static class Pairing extends Loop {
    abstract void wide(float[] z, int panel, int[] rows, int x, int y, int count);

    abstract void plain(float[] z, int u, int v, int a, int b);

    final void run(float[] z, int panel, int[] rows, int x, int y, int count) {
      if (isWide(2L * count * ROW)) {
        wide(z, panel, rows, x, y, count);
        return;
      }
      for (int k = 0; k < count; k++) {
        int u = panel + rows[k];
        int v = panel + rows[rows.length - 1 - k];
        for (int lane = 0; lane < LANES; lane++) {
          plain(z, u + lane, v + lane, x + k * ROW + lane, y + k * ROW + lane);
        }
      }
    }

    @Override
    public final IntConsumer warmUp() {
      float[] z = new float[WARM_UP_STEPS * ROW];
      int[] rows = new int[WARM_UP_STEPS];
      return steps -> wide(z, 0, rows, 0, 0, steps);
    }
  }

  /** Sets row k of one panel to the row {@code rows[k]} of another, times the k-th pair of w. */
  static final class Rotation extends Loop {
    void run(float[] z, int from, int[] rows, float[] w, int to) {
      int count = w.length / 2;
      if (isWide((long) count * ROW)) {
        wide(z, from, rows, w, to, count);
        return;
      }
      for (int k = 0; k < count; k++) {
        for (int lane = 0; lane < LANES; lane++) {
          int i = from + rows[k] + lane;
          int o = to + k * ROW + lane;
          float re = z[i];
          float im = z[i + LANES];
          z[o] = re * w[2 * k] - im * w[2 * k + 1];
          z[o + LANES] = re * w[2 * k + 1] + im * w[2 * k];
        }
      }
    }

    private static void wide(float[] z, int from, int[] rows, float[] w, int to, int count) {
      for (int k = 0; k < count; k++) {
        int i = from + rows[k];
        int o = to + k * ROW;
        FloatVector re = EXACT.cast(FloatVector.fromArray(SPECIES, z, i));
        FloatVector im = EXACT.cast(FloatVector.fromArray(SPECIES, z, i + LANES));
        re.mul(w[2 * k]).sub(im.mul(w[2 * k + 1])).intoArray(z, o);
        re.mul(w[2 * k + 1]).add(im.mul(w[2 * k])).intoArray(z, o + LANES);
      }
    }

    @Override
    public IntConsumer warmUp() {
      float[] z = new float[WARM_UP_STEPS * ROW];
      int[] rows = new int[WARM_UP_STEPS];
      return steps -> wide(z, 0, rows, z, 0, steps);
    }
  }
}
