package org.fenchel.simd.internal.tv;

import static jdk.incubator.vector.VectorOperators.LT;
import static org.fenchel.simd.internal.loop.LanesF32.EXACT;
import static org.fenchel.simd.internal.loop.LanesF32.LANES;
import static org.fenchel.simd.internal.loop.LanesF32.SPECIES;
import static org.fenchel.simd.internal.tv.TvWindowF32.ACROSS;
import static org.fenchel.simd.internal.tv.TvWindowF32.DOWN;
import static org.fenchel.simd.internal.tv.TvWindowF32.EXTRAPOLATED;
import static org.fenchel.simd.internal.tv.TvWindowF32.IMAGE;

import java.util.function.IntConsumer;
import jdk.incubator.vector.FloatVector;
import org.fenchel.simd.internal.loop.LanesF32;
import org.fenchel.simd.internal.loop.Loop;

/**
 * The steps of Chambolle-Pock for total variation, on one row of a window at a time.
 *
 * <p>None has a case for a border. The window has zeros above the image and before each row, and a
 * row of the extrapolated image has its last element twice, so its last difference is zero.
 */
public final class TvRowsF32 {
  public static final Primal PRIMAL = new Primal();
  public static final Descent DESCENT = new Descent();
  public static final ProjectedAscent PROJECTED_ASCENT = new ProjectedAscent();
  public static final Ascent ASCENT = new Ascent();

  private TvRowsF32() {}

  /**
   * The whole primal step of plain denoising: {@code δ = c·(f − u + div p)}, {@code u += δ} and
   * {@code ū = u + θδ}, with {@code c = τ/(1 + τ)}.
   */
  static final class Primal extends Loop {
    void run(float c, float theta, TvWindowF32 window, int row, int above) {
      int n = window.width;
      int done = isWide(n) ? n & -LANES : 0;
      if (done > 0) {
        wide(c, theta, window.values, window.plane, row, above, done);
      }
      if (done < n) {
        plain(c, theta, window.values, window.plane, row + done, above + done, n - done);
      }
      int end = row + EXTRAPOLATED * window.plane + n;
      window.values[end] = window.values[end - 1];
    }

    private static void wide(
        float c, float theta, float[] w, int plane, int row, int above, int n) {
      int u = row + IMAGE * plane;
      int px = row + ACROSS * plane;
      int py = row + DOWN * plane;
      int up = above + DOWN * plane;
      int bar = row + EXTRAPOLATED * plane;
      for (int i = 0; i < n; i += LANES) {
        FloatVector across =
            EXACT
                .cast(FloatVector.fromArray(SPECIES, w, px + i))
                .sub(EXACT.cast(FloatVector.fromArray(SPECIES, w, px + i - 1)));
        FloatVector down =
            EXACT
                .cast(FloatVector.fromArray(SPECIES, w, py + i))
                .sub(EXACT.cast(FloatVector.fromArray(SPECIES, w, up + i)));
        FloatVector old = EXACT.cast(FloatVector.fromArray(SPECIES, w, u + i));
        FloatVector delta =
            EXACT
                .cast(FloatVector.fromArray(SPECIES, w, row + i))
                .sub(old)
                .add(across.add(down))
                .mul(c);
        FloatVector next = old.add(delta);
        next.intoArray(w, u + i);
        delta.fma(EXACT.cast(FloatVector.broadcast(SPECIES, theta)), next).intoArray(w, bar + i);
      }
    }

    private static void plain(
        float c, float theta, float[] w, int plane, int row, int above, int n) {
      int u = row + IMAGE * plane;
      int px = row + ACROSS * plane;
      int py = row + DOWN * plane;
      int up = above + DOWN * plane;
      int bar = row + EXTRAPOLATED * plane;
      for (int i = 0; i < n; i++) {
        float divergence = (w[px + i] - w[px + i - 1]) + (w[py + i] - w[up + i]);
        float delta = (w[row + i] - w[u + i] + divergence) * c;
        w[u + i] += delta;
        w[bar + i] = Math.fma(delta, theta, w[u + i]);
      }
    }

    @Override
    public IntConsumer warmUp() {
      TvWindowF32 window = TvWindowF32.forWarmUp();
      return steps -> wide(1, 1, window.values, window.plane, 0, 0, steps * LANES);
    }
  }

  /** {@code ū = u + τ·div p}, with which the primal step of any other data term begins. */
  static final class Descent extends Loop {
    void run(float tau, TvWindowF32 window, int row, int above) {
      int n = window.width;
      int done = isWide(n) ? n & -LANES : 0;
      if (done > 0) {
        wide(tau, window.values, window.plane, row, above, done);
      }
      if (done < n) {
        plain(tau, window.values, window.plane, row + done, above + done, n - done);
      }
    }

    private static void wide(float tau, float[] w, int plane, int row, int above, int n) {
      int u = row + IMAGE * plane;
      int px = row + ACROSS * plane;
      int py = row + DOWN * plane;
      int up = above + DOWN * plane;
      int bar = row + EXTRAPOLATED * plane;
      FloatVector step = EXACT.cast(FloatVector.broadcast(SPECIES, tau));
      for (int i = 0; i < n; i += LANES) {
        FloatVector across =
            EXACT
                .cast(FloatVector.fromArray(SPECIES, w, px + i))
                .sub(EXACT.cast(FloatVector.fromArray(SPECIES, w, px + i - 1)));
        FloatVector down =
            EXACT
                .cast(FloatVector.fromArray(SPECIES, w, py + i))
                .sub(EXACT.cast(FloatVector.fromArray(SPECIES, w, up + i)));
        across
            .add(down)
            .fma(step, EXACT.cast(FloatVector.fromArray(SPECIES, w, u + i)))
            .intoArray(w, bar + i);
      }
    }

    private static void plain(float tau, float[] w, int plane, int row, int above, int n) {
      int u = row + IMAGE * plane;
      int px = row + ACROSS * plane;
      int py = row + DOWN * plane;
      int up = above + DOWN * plane;
      int bar = row + EXTRAPOLATED * plane;
      for (int i = 0; i < n; i++) {
        w[bar + i] = Math.fma((w[px + i] - w[px + i - 1]) + (w[py + i] - w[up + i]), tau, w[u + i]);
      }
    }

    @Override
    public IntConsumer warmUp() {
      TvWindowF32 window = TvWindowF32.forWarmUp();
      return steps -> wide(1, window.values, window.plane, 0, 0, steps * LANES);
    }
  }

  /** {@code q = p + σ∇ū} and {@code p = q·λ/max(λ, ‖q‖)}, for one channel. */
  static final class ProjectedAscent extends Loop {
    void run(float sigma, float lambda, TvWindowF32 window, int row, int below) {
      int n = window.width;
      int done = isWide(n) ? n & -LANES : 0;
      if (done > 0) {
        wide(sigma, lambda, window.values, window.plane, row, below, done);
      }
      if (done < n) {
        plain(sigma, lambda, window.values, window.plane, row + done, below + done, n - done);
      }
    }

    private static void wide(
        float sigma, float lambda, float[] w, int plane, int row, int below, int n) {
      int px = row + ACROSS * plane;
      int py = row + DOWN * plane;
      int bar = row + EXTRAPOLATED * plane;
      int next = below + EXTRAPOLATED * plane;
      FloatVector step = EXACT.cast(FloatVector.broadcast(SPECIES, sigma));
      FloatVector radius = EXACT.cast(FloatVector.broadcast(SPECIES, lambda));
      for (int i = 0; i < n; i += LANES) {
        FloatVector here = EXACT.cast(FloatVector.fromArray(SPECIES, w, bar + i));
        FloatVector qx =
            EXACT
                .cast(FloatVector.fromArray(SPECIES, w, bar + i + 1))
                .sub(here)
                .fma(step, EXACT.cast(FloatVector.fromArray(SPECIES, w, px + i)));
        FloatVector qy =
            EXACT
                .cast(FloatVector.fromArray(SPECIES, w, next + i))
                .sub(here)
                .fma(step, EXACT.cast(FloatVector.fromArray(SPECIES, w, py + i)));
        FloatVector norm = qx.fma(qx, qy.mul(qy)).sqrt();
        FloatVector factor = radius.div(norm.blend(radius, norm.compare(LT, radius)));
        qx.mul(factor).intoArray(w, px + i);
        qy.mul(factor).intoArray(w, py + i);
      }
    }

    private static void plain(
        float sigma, float lambda, float[] w, int plane, int row, int below, int n) {
      int px = row + ACROSS * plane;
      int py = row + DOWN * plane;
      int bar = row + EXTRAPOLATED * plane;
      int next = below + EXTRAPOLATED * plane;
      for (int i = 0; i < n; i++) {
        float qx = Math.fma(w[bar + i + 1] - w[bar + i], sigma, w[px + i]);
        float qy = Math.fma(w[next + i] - w[bar + i], sigma, w[py + i]);
        float factor = lambda / Math.max(lambda, (float) Math.sqrt(Math.fma(qx, qx, qy * qy)));
        w[px + i] = qx * factor;
        w[py + i] = qy * factor;
      }
    }

    @Override
    public IntConsumer warmUp() {
      TvWindowF32 window = TvWindowF32.forWarmUp();
      return steps -> wide(1, 2, window.values, window.plane, 0, 0, steps * LANES);
    }
  }

  /** {@code p += σ∇ū} and {@code squares += ‖p‖²}, for norms that the caller applies. */
  static final class Ascent extends Loop {
    void run(float sigma, TvWindowF32 window, int row, int below, float[] squares) {
      float[] w = window.values;
      int n = window.width;
      int px = row + ACROSS * window.plane;
      int py = row + DOWN * window.plane;
      int bar = row + EXTRAPOLATED * window.plane;
      int next = below + EXTRAPOLATED * window.plane;
      int done = isWide(n) ? n & -LANES : 0;
      if (done > 0) {
        wide(sigma, w, px, py, bar, next, squares, done);
      }
      for (int i = done; i < n; i++) {
        float qx = Math.fma(w[bar + i + 1] - w[bar + i], sigma, w[px + i]);
        float qy = Math.fma(w[next + i] - w[bar + i], sigma, w[py + i]);
        w[px + i] = qx;
        w[py + i] = qy;
        squares[i] = Math.fma(qx, qx, Math.fma(qy, qy, squares[i]));
      }
    }

    private static void wide(
        float sigma, float[] w, int px, int py, int bar, int next, float[] squares, int n) {
      FloatVector step = EXACT.cast(FloatVector.broadcast(SPECIES, sigma));
      for (int i = 0; i < n; i += LANES) {
        FloatVector here = EXACT.cast(FloatVector.fromArray(SPECIES, w, bar + i));
        FloatVector qx =
            EXACT
                .cast(FloatVector.fromArray(SPECIES, w, bar + i + 1))
                .sub(here)
                .fma(step, EXACT.cast(FloatVector.fromArray(SPECIES, w, px + i)));
        FloatVector qy =
            EXACT
                .cast(FloatVector.fromArray(SPECIES, w, next + i))
                .sub(here)
                .fma(step, EXACT.cast(FloatVector.fromArray(SPECIES, w, py + i)));
        qx.intoArray(w, px + i);
        qy.intoArray(w, py + i);
        qx.fma(qx, qy.fma(qy, EXACT.cast(FloatVector.fromArray(SPECIES, squares, i))))
            .intoArray(squares, i);
      }
    }

    @Override
    public IntConsumer warmUp() {
      float[] ones = LanesF32.warmUpArray();
      float[] squares = LanesF32.warmUpArray();
      return steps -> wide(0, ones, 0, 0, 0, 0, squares, steps * LANES);
    }
  }
}
