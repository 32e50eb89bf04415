package org.fenchel.simd.internal.tv;

import static jdk.incubator.vector.VectorOperators.LT;
import static org.fenchel.simd.internal.loop.LanesF32.EXACT;
import static org.fenchel.simd.internal.loop.LanesF32.LANES;
import static org.fenchel.simd.internal.loop.LanesF32.SPECIES;

import java.util.List;
import java.util.function.IntConsumer;
import jdk.incubator.vector.FloatVector;
import org.fenchel.simd.internal.loop.LanesF32;
import org.fenchel.simd.internal.loop.Loop;

/**
 * The steps of Chambolle-Pock for the total variation of a volume, one row at a time. Differences
 * between slices have the weight {@code w}. Rows of zeros stand in at the borders.
 */
public final class TvVolumeRowsF32 {
  public static final Primal PRIMAL = new Primal();
  public static final Descent DESCENT = new Descent();
  public static final ProjectedAscent PROJECTED_ASCENT = new ProjectedAscent();
  public static final Ascent ASCENT = new Ascent();

  private TvVolumeRowsF32() {}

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

    static Row forWarmUp() {
      return new Row().at(LanesF32.warmUpArray(), 1);
    }
  }

  /** The rows that a step reads and writes. */
  static final class Rows {
    final Row data = new Row();
    final Row image = new Row();

    // The field along each axis.
    final Row through = new Row();
    final Row down = new Row();
    final Row across = new Row();

    // The field one slice back and one row back, along those axes.
    final Row before = new Row();
    final Row above = new Row();

    // The extrapolated image: here, one row on, and one slice on.
    final Row bar = new Row();
    final Row below = new Row();
    final Row behind = new Row();

    /** Returns {@code div p} at one voxel, given the field to its left. */
    float divergence(float w, int i, float left) {
      float inSlice =
          (across.array[across.start + i] - left)
              + (down.array[down.start + i] - above.array[above.start + i]);
      return Math.fma(
          through.array[through.start + i] - before.array[before.start + i], w, inSlice);
    }

    static Rows forWarmUp() {
      Rows r = new Rows();
      for (Row row :
          List.of(
              r.data, r.image, r.through, r.down, r.across, r.before, r.above, r.bar, r.below,
              r.behind)) {
        row.at(LanesF32.warmUpArray(), 1);
      }
      return r;
    }
  }

  /**
   * The whole primal step of plain denoising: {@code δ = c·(f − u + div p)}, {@code u += δ} and
   * {@code ū = u + θδ}.
   */
  static final class Primal extends Loop {
    void run(float c, float theta, float w, Rows r, int n, boolean firstRow) {
      // No row of the field precedes the first one, so its first voxel has no zero to read.
      int first = firstRow ? 1 : 0;
      if (firstRow) {
        voxel(c, theta, w, r, 0, 0);
      }
      int done = first + (isWide(n) ? (n - first) & -LANES : 0);
      if (done > first) {
        wide(c, theta, w, r, first, done);
      }
      if (done < n) {
        plain(c, theta, w, r, done, n);
      }
      r.bar.array[r.bar.start + n] = r.bar.array[r.bar.start + n - 1];
    }

    private static void wide(float c, float theta, float w, Rows r, int from, int to) {
      for (int i = from; i < to; i += LANES) {
        FloatVector across =
            EXACT
                .cast(FloatVector.fromArray(SPECIES, r.across.array, r.across.start + i))
                .sub(
                    EXACT.cast(
                        FloatVector.fromArray(SPECIES, r.across.array, r.across.start + i - 1)));
        FloatVector down =
            EXACT
                .cast(FloatVector.fromArray(SPECIES, r.down.array, r.down.start + i))
                .sub(EXACT.cast(FloatVector.fromArray(SPECIES, r.above.array, r.above.start + i)));
        FloatVector divergence =
            EXACT
                .cast(FloatVector.fromArray(SPECIES, r.through.array, r.through.start + i))
                .sub(EXACT.cast(FloatVector.fromArray(SPECIES, r.before.array, r.before.start + i)))
                .fma(EXACT.cast(FloatVector.broadcast(SPECIES, w)), across.add(down));
        FloatVector old =
            EXACT.cast(FloatVector.fromArray(SPECIES, r.image.array, r.image.start + i));
        FloatVector delta =
            EXACT
                .cast(FloatVector.fromArray(SPECIES, r.data.array, r.data.start + i))
                .sub(old)
                .add(divergence)
                .mul(c);
        FloatVector next = old.add(delta);
        next.intoArray(r.image.array, r.image.start + i);
        delta
            .fma(EXACT.cast(FloatVector.broadcast(SPECIES, theta)), next)
            .intoArray(r.bar.array, r.bar.start + i);
      }
    }

    private static void plain(float c, float theta, float w, Rows r, int from, int to) {
      for (int i = from; i < to; i++) {
        voxel(c, theta, w, r, i, r.across.array[r.across.start + i - 1]);
      }
    }

    private static void voxel(float c, float theta, float w, Rows r, int i, float left) {
      float old = r.image.array[r.image.start + i];
      float delta = (r.data.array[r.data.start + i] - old + r.divergence(w, i, left)) * c;
      r.image.array[r.image.start + i] = old + delta;
      r.bar.array[r.bar.start + i] = Math.fma(delta, theta, old + delta);
    }

    @Override
    public IntConsumer warmUp() {
      Rows rows = Rows.forWarmUp();
      return steps -> wide(1, 1, 1, rows, 0, steps * LANES);
    }
  }

  /** {@code ū = u + τ·div p}, with which the primal step of any other data term begins. */
  static final class Descent extends Loop {
    void run(float tau, float w, Rows r, int n, boolean firstRow) {
      int first = firstRow ? 1 : 0;
      if (firstRow) {
        voxel(tau, w, r, 0, 0);
      }
      int done = first + (isWide(n) ? (n - first) & -LANES : 0);
      if (done > first) {
        wide(tau, w, r, first, done);
      }
      for (int i = done; i < n; i++) {
        voxel(tau, w, r, i, r.across.array[r.across.start + i - 1]);
      }
    }

    private static void wide(float tau, float w, Rows r, int from, int to) {
      FloatVector step = EXACT.cast(FloatVector.broadcast(SPECIES, tau));
      FloatVector weight = EXACT.cast(FloatVector.broadcast(SPECIES, w));
      for (int i = from; i < to; i += LANES) {
        FloatVector across =
            EXACT
                .cast(FloatVector.fromArray(SPECIES, r.across.array, r.across.start + i))
                .sub(
                    EXACT.cast(
                        FloatVector.fromArray(SPECIES, r.across.array, r.across.start + i - 1)));
        FloatVector down =
            EXACT
                .cast(FloatVector.fromArray(SPECIES, r.down.array, r.down.start + i))
                .sub(EXACT.cast(FloatVector.fromArray(SPECIES, r.above.array, r.above.start + i)));
        EXACT
            .cast(FloatVector.fromArray(SPECIES, r.through.array, r.through.start + i))
            .sub(EXACT.cast(FloatVector.fromArray(SPECIES, r.before.array, r.before.start + i)))
            .fma(weight, across.add(down))
            .fma(step, EXACT.cast(FloatVector.fromArray(SPECIES, r.image.array, r.image.start + i)))
            .intoArray(r.bar.array, r.bar.start + i);
      }
    }

    private static void voxel(float tau, float w, Rows r, int i, float left) {
      r.bar.array[r.bar.start + i] =
          Math.fma(r.divergence(w, i, left), tau, r.image.array[r.image.start + i]);
    }

    @Override
    public IntConsumer warmUp() {
      Rows rows = Rows.forWarmUp();
      return steps -> wide(1, 1, rows, 0, steps * LANES);
    }
  }

  /** {@code q = p + σ∇ū} and {@code p = q·λ/max(λ, ‖q‖)}, given {@code σ} and {@code σw}. */
  static final class ProjectedAscent extends Loop {
    void run(float sigma, float sliceSigma, float lambda, Rows r, int n) {
      int done = isWide(n) ? n & -LANES : 0;
      if (done > 0) {
        wide(sigma, sliceSigma, lambda, r, done);
      }
      if (done < n) {
        plain(sigma, sliceSigma, lambda, r, done, n);
      }
    }

    private static void wide(float sigma, float sliceSigma, float lambda, Rows r, int n) {
      FloatVector step = EXACT.cast(FloatVector.broadcast(SPECIES, sigma));
      FloatVector sliceStep = EXACT.cast(FloatVector.broadcast(SPECIES, sliceSigma));
      FloatVector radius = EXACT.cast(FloatVector.broadcast(SPECIES, lambda));
      for (int i = 0; i < n; i += LANES) {
        FloatVector here = EXACT.cast(FloatVector.fromArray(SPECIES, r.bar.array, r.bar.start + i));
        FloatVector qx =
            EXACT
                .cast(FloatVector.fromArray(SPECIES, r.bar.array, r.bar.start + i + 1))
                .sub(here)
                .fma(
                    step,
                    EXACT.cast(FloatVector.fromArray(SPECIES, r.across.array, r.across.start + i)));
        FloatVector qy =
            EXACT
                .cast(FloatVector.fromArray(SPECIES, r.below.array, r.below.start + i))
                .sub(here)
                .fma(
                    step,
                    EXACT.cast(FloatVector.fromArray(SPECIES, r.down.array, r.down.start + i)));
        FloatVector qz =
            EXACT
                .cast(FloatVector.fromArray(SPECIES, r.behind.array, r.behind.start + i))
                .sub(here)
                .fma(
                    sliceStep,
                    EXACT.cast(
                        FloatVector.fromArray(SPECIES, r.through.array, r.through.start + i)));
        FloatVector norm = qx.fma(qx, qy.fma(qy, qz.mul(qz))).sqrt();
        FloatVector factor = radius.div(norm.blend(radius, norm.compare(LT, radius)));
        qx.mul(factor).intoArray(r.across.array, r.across.start + i);
        qy.mul(factor).intoArray(r.down.array, r.down.start + i);
        qz.mul(factor).intoArray(r.through.array, r.through.start + i);
      }
    }

    private static void plain(
        float sigma, float sliceSigma, float lambda, Rows r, int from, int to) {
      for (int i = from; i < to; i++) {
        float here = r.bar.array[r.bar.start + i];
        float qx =
            Math.fma(
                r.bar.array[r.bar.start + i + 1] - here, sigma, r.across.array[r.across.start + i]);
        float qy =
            Math.fma(
                r.below.array[r.below.start + i] - here, sigma, r.down.array[r.down.start + i]);
        float qz =
            Math.fma(
                r.behind.array[r.behind.start + i] - here,
                sliceSigma,
                r.through.array[r.through.start + i]);
        float norm = (float) Math.sqrt(Math.fma(qx, qx, Math.fma(qy, qy, qz * qz)));
        float factor = lambda / Math.max(lambda, norm);
        r.across.array[r.across.start + i] = qx * factor;
        r.down.array[r.down.start + i] = qy * factor;
        r.through.array[r.through.start + i] = qz * factor;
      }
    }

    @Override
    public IntConsumer warmUp() {
      Rows rows = Rows.forWarmUp();
      return steps -> wide(1, 1, 2, rows, steps * LANES);
    }
  }

  /** {@code p += σ∇ū} and {@code squares += ‖p‖²}, for norms that the caller applies. */
  static final class Ascent extends Loop {
    void run(float sigma, float sliceSigma, Rows r, float[] squares, int n) {
      int done = isWide(n) ? n & -LANES : 0;
      if (done > 0) {
        wide(sigma, sliceSigma, r, squares, done);
      }
      for (int i = done; i < n; i++) {
        float here = r.bar.array[r.bar.start + i];
        float qx =
            Math.fma(
                r.bar.array[r.bar.start + i + 1] - here, sigma, r.across.array[r.across.start + i]);
        float qy =
            Math.fma(
                r.below.array[r.below.start + i] - here, sigma, r.down.array[r.down.start + i]);
        float qz =
            Math.fma(
                r.behind.array[r.behind.start + i] - here,
                sliceSigma,
                r.through.array[r.through.start + i]);
        r.across.array[r.across.start + i] = qx;
        r.down.array[r.down.start + i] = qy;
        r.through.array[r.through.start + i] = qz;
        squares[i] = Math.fma(qx, qx, Math.fma(qy, qy, Math.fma(qz, qz, squares[i])));
      }
    }

    private static void wide(float sigma, float sliceSigma, Rows r, float[] squares, int n) {
      FloatVector step = EXACT.cast(FloatVector.broadcast(SPECIES, sigma));
      FloatVector sliceStep = EXACT.cast(FloatVector.broadcast(SPECIES, sliceSigma));
      for (int i = 0; i < n; i += LANES) {
        FloatVector here = EXACT.cast(FloatVector.fromArray(SPECIES, r.bar.array, r.bar.start + i));
        FloatVector qx =
            EXACT
                .cast(FloatVector.fromArray(SPECIES, r.bar.array, r.bar.start + i + 1))
                .sub(here)
                .fma(
                    step,
                    EXACT.cast(FloatVector.fromArray(SPECIES, r.across.array, r.across.start + i)));
        FloatVector qy =
            EXACT
                .cast(FloatVector.fromArray(SPECIES, r.below.array, r.below.start + i))
                .sub(here)
                .fma(
                    step,
                    EXACT.cast(FloatVector.fromArray(SPECIES, r.down.array, r.down.start + i)));
        FloatVector qz =
            EXACT
                .cast(FloatVector.fromArray(SPECIES, r.behind.array, r.behind.start + i))
                .sub(here)
                .fma(
                    sliceStep,
                    EXACT.cast(
                        FloatVector.fromArray(SPECIES, r.through.array, r.through.start + i)));
        qx.intoArray(r.across.array, r.across.start + i);
        qy.intoArray(r.down.array, r.down.start + i);
        qz.intoArray(r.through.array, r.through.start + i);
        FloatVector sum = EXACT.cast(FloatVector.fromArray(SPECIES, squares, i));
        qx.fma(qx, qy.fma(qy, qz.fma(qz, sum))).intoArray(squares, i);
      }
    }

    @Override
    public IntConsumer warmUp() {
      Rows rows = Rows.forWarmUp();
      float[] squares = LanesF32.warmUpArray();
      return steps -> wide(1, 1, rows, squares, steps * LANES);
    }
  }
}
