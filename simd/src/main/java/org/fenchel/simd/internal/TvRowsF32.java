package org.fenchel.simd.internal;

import static jdk.incubator.vector.VectorOperators.LT;
import static org.fenchel.simd.internal.LanesF32.EXACT;
import static org.fenchel.simd.internal.LanesF32.LANES;
import static org.fenchel.simd.internal.LanesF32.SPECIES;

import java.util.function.IntConsumer;
import jdk.incubator.vector.FloatVector;

/**
 * The steps of Chambolle-Pock for total variation, one row at a time.
 *
 * <p>None has a case for a border. The dual field is zero in its last column, so the element before
 * a row serves as the zero to its left; and a row of the extrapolated image has its last element
 * twice, so its last difference is zero.
 */
final class TvRowsF32 {
  static final Primal PRIMAL = new Primal();
  static final ProjectedAscent PROJECTED_ASCENT = new ProjectedAscent();
  static final Ascent ASCENT = new Ascent();

  private TvRowsF32() {}

  /** A place in an array, which can be pointed at another row. */
  static final class Row {
    float[] array = new float[0];
    int start;

    Row at(float[] newArray, int newStart) {
      // Storing a reference runs the collector's write barrier, which may hold a memory fence.
      if (array != newArray) {
        array = newArray;
      }
      start = newStart;
      return this;
    }

    static Row forDrill() {
      return new Row().at(LanesF32.drillArray(), 1);
    }
  }

  /**
   * {@code δ = c·(f − u + div p)}, {@code u += δ} and {@code ū = u + θδ}, with {@code c = τ/(1 +
   * τ)}.
   */
  static final class Primal extends Loop {
    void run(
        float c,
        float theta,
        Row f,
        Row u,
        Row px,
        Row py,
        Row above,
        Row bar,
        int n,
        boolean topRow) {
      // No row of the field precedes the top one, so its first pixel has no zero to read.
      int first = topRow ? 1 : 0;
      if (topRow) {
        pixel(c, theta, f, u, px, py, above, bar, 0, 0);
      }
      int done = first + (isWide(n) ? (n - first) & -LANES : 0);
      if (done > first) {
        wide(c, theta, f, u, px, py, above, bar, first, done);
      }
      if (done < n) {
        plain(c, theta, f, u, px, py, above, bar, done, n);
      }
      bar.array[bar.start + n] = bar.array[bar.start + n - 1];
    }

    private static void wide(
        float c, float theta, Row f, Row u, Row px, Row py, Row above, Row bar, int from, int to) {
      for (int i = from; i < to; i += LANES) {
        FloatVector across =
            EXACT
                .cast(FloatVector.fromArray(SPECIES, px.array, px.start + i))
                .sub(EXACT.cast(FloatVector.fromArray(SPECIES, px.array, px.start + i - 1)));
        FloatVector down =
            EXACT
                .cast(FloatVector.fromArray(SPECIES, py.array, py.start + i))
                .sub(EXACT.cast(FloatVector.fromArray(SPECIES, above.array, above.start + i)));
        FloatVector old = EXACT.cast(FloatVector.fromArray(SPECIES, u.array, u.start + i));
        FloatVector delta =
            EXACT
                .cast(FloatVector.fromArray(SPECIES, f.array, f.start + i))
                .sub(old)
                .add(across.add(down))
                .mul(c);
        FloatVector next = old.add(delta);
        next.intoArray(u.array, u.start + i);
        delta
            .fma(EXACT.cast(FloatVector.broadcast(SPECIES, theta)), next)
            .intoArray(bar.array, bar.start + i);
      }
    }

    private static void plain(
        float c, float theta, Row f, Row u, Row px, Row py, Row above, Row bar, int from, int to) {
      for (int i = from; i < to; i++) {
        pixel(c, theta, f, u, px, py, above, bar, i, px.array[px.start + i - 1]);
      }
    }

    private static void pixel(
        float c, float theta, Row f, Row u, Row px, Row py, Row above, Row bar, int i, float left) {
      float divergence =
          (px.array[px.start + i] - left) + (py.array[py.start + i] - above.array[above.start + i]);
      float old = u.array[u.start + i];
      float delta = (f.array[f.start + i] - old + divergence) * c;
      u.array[u.start + i] = old + delta;
      bar.array[bar.start + i] = Math.fma(delta, theta, old + delta);
    }

    @Override
    IntConsumer drill() {
      Row row = Row.forDrill();
      return steps -> wide(1, 1, row, row, row, row, row, row, 0, steps * LANES);
    }
  }

  /** {@code q = p + σ∇ū} and {@code p = q·λ/max(λ, ‖q‖)}, for one channel. */
  static final class ProjectedAscent extends Loop {
    void run(float sigma, float lambda, Row bar, Row below, Row px, Row py, int n) {
      int done = isWide(n) ? n & -LANES : 0;
      if (done > 0) {
        wide(sigma, lambda, bar, below, px, py, done);
      }
      if (done < n) {
        plain(sigma, lambda, bar, below, px, py, done, n);
      }
    }

    private static void wide(float sigma, float lambda, Row bar, Row below, Row px, Row py, int n) {
      FloatVector step = EXACT.cast(FloatVector.broadcast(SPECIES, sigma));
      FloatVector radius = EXACT.cast(FloatVector.broadcast(SPECIES, lambda));
      for (int i = 0; i < n; i += LANES) {
        FloatVector here = EXACT.cast(FloatVector.fromArray(SPECIES, bar.array, bar.start + i));
        FloatVector qx =
            EXACT
                .cast(FloatVector.fromArray(SPECIES, bar.array, bar.start + i + 1))
                .sub(here)
                .fma(step, EXACT.cast(FloatVector.fromArray(SPECIES, px.array, px.start + i)));
        FloatVector qy =
            EXACT
                .cast(FloatVector.fromArray(SPECIES, below.array, below.start + i))
                .sub(here)
                .fma(step, EXACT.cast(FloatVector.fromArray(SPECIES, py.array, py.start + i)));
        FloatVector norm = qx.fma(qx, qy.mul(qy)).sqrt();
        FloatVector factor = radius.div(norm.blend(radius, norm.compare(LT, radius)));
        qx.mul(factor).intoArray(px.array, px.start + i);
        qy.mul(factor).intoArray(py.array, py.start + i);
      }
    }

    private static void plain(
        float sigma, float lambda, Row bar, Row below, Row px, Row py, int from, int to) {
      for (int i = from; i < to; i++) {
        float here = bar.array[bar.start + i];
        float qx = Math.fma(bar.array[bar.start + i + 1] - here, sigma, px.array[px.start + i]);
        float qy = Math.fma(below.array[below.start + i] - here, sigma, py.array[py.start + i]);
        float factor = lambda / Math.max(lambda, (float) Math.sqrt(Math.fma(qx, qx, qy * qy)));
        px.array[px.start + i] = qx * factor;
        py.array[py.start + i] = qy * factor;
      }
    }

    @Override
    IntConsumer drill() {
      Row bar = Row.forDrill();
      Row field = Row.forDrill();
      return steps -> wide(1, 2, bar, bar, field, field, steps * LANES);
    }
  }

  /** {@code p += σ∇ū} and {@code squares += ‖p‖²}, for norms that the caller applies. */
  static final class Ascent extends Loop {
    void run(float sigma, Row bar, Row below, Row px, Row py, float[] squares, int n) {
      int done = isWide(n) ? n & -LANES : 0;
      if (done > 0) {
        wide(sigma, bar, below, px, py, squares, done);
      }
      for (int i = done; i < n; i++) {
        float here = bar.array[bar.start + i];
        float qx = Math.fma(bar.array[bar.start + i + 1] - here, sigma, px.array[px.start + i]);
        float qy = Math.fma(below.array[below.start + i] - here, sigma, py.array[py.start + i]);
        px.array[px.start + i] = qx;
        py.array[py.start + i] = qy;
        squares[i] = Math.fma(qx, qx, Math.fma(qy, qy, squares[i]));
      }
    }

    private static void wide(
        float sigma, Row bar, Row below, Row px, Row py, float[] squares, int n) {
      FloatVector step = EXACT.cast(FloatVector.broadcast(SPECIES, sigma));
      for (int i = 0; i < n; i += LANES) {
        FloatVector here = EXACT.cast(FloatVector.fromArray(SPECIES, bar.array, bar.start + i));
        FloatVector qx =
            EXACT
                .cast(FloatVector.fromArray(SPECIES, bar.array, bar.start + i + 1))
                .sub(here)
                .fma(step, EXACT.cast(FloatVector.fromArray(SPECIES, px.array, px.start + i)));
        FloatVector qy =
            EXACT
                .cast(FloatVector.fromArray(SPECIES, below.array, below.start + i))
                .sub(here)
                .fma(step, EXACT.cast(FloatVector.fromArray(SPECIES, py.array, py.start + i)));
        qx.intoArray(px.array, px.start + i);
        qy.intoArray(py.array, py.start + i);
        qx.fma(qx, qy.fma(qy, EXACT.cast(FloatVector.fromArray(SPECIES, squares, i))))
            .intoArray(squares, i);
      }
    }

    @Override
    IntConsumer drill() {
      Row row = Row.forDrill();
      float[] squares = LanesF32.drillArray();
      return steps -> wide(1, row, row, row, row, squares, steps * LANES);
    }
  }
}
