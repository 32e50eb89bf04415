package org.fenchel.simd.internal.tv;

import java.util.Arrays;
import java.util.List;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Workers;
import org.fenchel.kernel.internal.image.PeriodicTv;
import org.fenchel.kernel.internal.image.Reflection;
import org.fenchel.kernel.internal.image.TvSplitting;
import org.fenchel.simd.internal.vector.ArithmeticF32;
import org.fenchel.simd.internal.vector.MapF32;
import org.jspecify.annotations.Nullable;

/**
 * ADMM's pass over the total variation, a row at a time. A task takes a band of rows through all
 * slices. An image is a volume of one slice.
 *
 * <p>{@code Dᵀt} at a row needs {@code t} one row up and one slice back, so a task carries those
 * along. What its first row lacks is added from the band above once all have finished. The bands
 * depend on the shape alone, and so do the bits.
 */
public final class TvSplittingF32 implements TvSplitting {
  private static final int BAND_PIXELS = 1 << 16;
  private static final int FEWEST_BAND_ROWS = 16;

  private final PeriodicTv term;
  private final Workers workers;
  private final int channels;
  private final int rank;
  private final int slices;
  private final int height;
  private final int width;
  private final int bandRows;
  private final int bands;

  /** For each band: by channel and slice, the vertical {@code t} of its latest row. */
  private final float[][] seams;

  private final @Nullable Scratch[] scratch;
  private final SceneVariation variation;

  /** One thread's rows. */
  private final class Scratch {
    /** For each difference of a group, {@code v} and later {@code t}, from index 1. */
    final float[][] group = new float[term.groupSize()][width + 1];

    final float[] removed = new float[width];
    final float[] kept = new float[width];

    /** By channel and row of the band, the {@code t} between slices, one slice back. */
    final float[] before = new float[rank == 3 ? channels * bandRows * width : 0];
  }

  public TvSplittingF32(PeriodicTv term, int channels, Workers workers) {
    this.term = term;
    this.channels = channels;
    this.workers = workers;
    rank = term.grid().rank();
    slices = rank == 3 ? term.grid().extent(0) : 1;
    height = term.grid().extent(rank - 2);
    width = term.grid().extent(rank - 1);
    bandRows = Math.min(height, Math.max(FEWEST_BAND_ROWS, BAND_PIXELS / slices / width));
    bands = (height + bandRows - 1) / bandRows;
    seams = new float[bands][channels * slices * width];
    scratch = new Scratch[workers.threads()];
    variation = new SceneVariation(term, workers);
  }

  @Override
  public double variation(List<Dense> x) {
    return variation.of(x);
  }

  @Override
  public void reflect(Reflection pass, List<Dense> x, List<Dense> state, List<Dense> out) {
    workers.run(bands, (worker, band) -> band(pass, x, state, out, band, worker));
    workers.run(
        bands,
        (worker, band) -> {
          float[] seam = seams[(band + bands - 1) % bands];
          for (int line = 0; line < channels * slices; line++) {
            add(1, seam, line * width, out.get(line / slices), line % slices, band * bandRows);
          }
        });
  }

  private void band(
      Reflection pass, List<Dense> x, List<Dense> state, List<Dense> out, int band, int worker) {
    Scratch own = scratch[worker];
    if (own == null) {
      own = new Scratch();
      scratch[worker] = own;
    }
    int top = band * bandRows;
    int rows = Math.min(bandRows, height - top);
    Arrays.fill(own.before, 0);
    Arrays.fill(seams[band], 0);
    for (int slice = 0; slice < slices; slice++) {
      for (int row = top; row < top + rows; row++) {
        for (int channel = 0; channel < channels && !pass.adds(); channel++) {
          int start = start(out.get(channel), slice, row);
          Arrays.fill(out.get(channel).floats(), start, start + width, 0);
        }
        for (int first = 0; first < state.size(); first += own.group.length) {
          gather(pass, x, state, own, first, slice, row);
          shrink(pass, state, own, first, slice, row);
          scatter(out, own, seams[band], first, slice, row);
        }
      }
    }
    // The last slice wraps round to the first.
    for (int line = 0; line < channels * bandRows && rank == 3; line++) {
      if (line % bandRows < rows) {
        add(
            (float) term.firstWeight(),
            own.before,
            line * width,
            out.get(line / bandRows),
            0,
            top + line % bandRows);
      }
    }
  }

  /** Sets {@code v = w + α·Dx} for a group, and the share of it that the prox removes. */
  private void gather(
      Reflection pass,
      List<Dense> x,
      List<Dense> state,
      Scratch own,
      int first,
      int slice,
      int row) {
    Arrays.fill(own.removed, 0);
    for (int k = first; k < first + own.group.length; k++) {
      int axis = k % rank;
      float[] v = own.group[k - first];
      float[] u = x.get(k / rank).floats();
      int here = start(x.get(k / rank), slice, row);
      float step = (float) (pass.relaxation() * term.weight(axis));
      System.arraycopy(state.get(k).floats(), start(state.get(k), slice, row), v, 1, width);
      if (axis == rank - 1) {
        ArithmeticF32.ADD_DIFFERENCE.run(step, 0, u, here + 1, u, here, v, 1, width - 1);
        v[width] = Math.fma(u[here] - u[here + width - 1], step, v[width]);
      } else {
        int next =
            axis == rank - 2
                ? start(x.get(k / rank), slice, (row + 1) % height)
                : start(x.get(k / rank), (slice + 1) % slices, row);
        ArithmeticF32.ADD_DIFFERENCE.run(step, 0, u, next, u, here, v, 1, width);
      }
      int counted = SceneVariation.counted(term, axis, slice, row);
      ArithmeticF32.ADD_SQUARE.run(0, 0, v, 1, v, 1, own.removed, 0, counted);
    }
    float threshold = Math.max((float) (pass.gamma() * term.lambda()), Float.MIN_VALUE);
    MapF32.BALL_FACTOR.inPlace(threshold, 0, own.removed, 0, width);
  }

  /**
   * With {@code z = (1 − φ)v} for the share {@code φ}, the new state and {@code t} are multiples of
   * {@code v}. A difference that counts in no norm has {@code φ = 0}.
   */
  private void shrink(
      Reflection pass, List<Dense> state, Scratch own, int first, int slice, int row) {
    float alpha = (float) pass.relaxation();
    float scale = (float) pass.scale();
    if (pass.advances()) {
      MapF32.AFFINE.run(alpha, 1 - alpha, own.removed, 0, own.removed, 0, own.kept, 0, width);
      MapF32.AFFINE.inPlace(-2 * scale, scale, own.removed, 0, width);
    } else {
      MapF32.AFFINE.inPlace(scale, 0, own.removed, 0, width);
    }
    for (int k = first; k < first + own.group.length; k++) {
      float[] v = own.group[k - first];
      int counted = SceneVariation.counted(term, k % rank, slice, row);
      int rest = width - counted;
      if (pass.advances()) {
        float[] w = state.get(k).floats();
        int at = start(state.get(k), slice, row);
        ArithmeticF32.MULTIPLY.run(0, 0, v, 1, own.kept, 0, w, at, counted);
        ArithmeticF32.SCALE.run(1 - alpha, 0, v, 1 + counted, v, 0, w, at + counted, rest);
      }
      ArithmeticF32.MULTIPLY.run(0, 0, v, 1, own.removed, 0, v, 1, counted);
      ArithmeticF32.SCALE.inPlace(pass.advances() ? scale : 0, 0, v, 1 + counted, rest);
    }
  }

  /** Adds a group's part of {@code Dᵀt}, which is the previous {@code t} less this one. */
  private void scatter(List<Dense> out, Scratch own, float[] seam, int first, int slice, int row) {
    for (int k = first; k < first + own.group.length; k++) {
      int axis = k % rank;
      int channel = k / rank;
      float[] t = own.group[k - first];
      float[] target = out.get(channel).floats();
      int at = start(out.get(channel), slice, row);
      if (axis == rank - 1) {
        t[0] = t[width];
        ArithmeticF32.ADD_DIFFERENCE.run(1, 0, t, 0, t, 1, target, at, width);
      } else {
        boolean down = axis == rank - 2;
        float[] carried = down ? seam : own.before;
        int line = (down ? channel * slices + slice : channel * bandRows + row % bandRows) * width;
        ArithmeticF32.ADD_DIFFERENCE.run(
            (float) term.weight(axis), 0, carried, line, t, 1, target, at, width);
        System.arraycopy(t, 1, carried, line, width);
      }
    }
  }

  private void add(float weight, float[] t, int from, Dense out, int slice, int row) {
    int at = start(out, slice, row);
    ArithmeticF32.COMBINE.run(weight, 1, t, from, out.floats(), at, out.floats(), at, width);
  }

  private int start(Dense array, int slice, int row) {
    return array.offset() + (slice * height + row) * width;
  }
}
