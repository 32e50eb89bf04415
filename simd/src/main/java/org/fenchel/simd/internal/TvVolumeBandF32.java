package org.fenchel.simd.internal;

import java.util.Arrays;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.backend.TvArrays;
import org.fenchel.simd.internal.TvRowsF32.Row;

/**
 * One thread's band of rows in every slice of a volume, taken through several iterations in one
 * pass. Stacks are often only a few slices deep, so it is the rows that threads share out.
 *
 * <p>The iterations follow each other through the volume one slice apart, and take turns row by
 * row, so each finds the field that the one before has just written. As in {@link TvBandF32}, the
 * band works on private copies of its neighbours' rows, and changes no bits.
 */
final class TvVolumeBandF32 implements TvBand {
  // A channel's arrays: the image, then the field along each axis.
  private static final int IMAGE = 0;
  private static final int THROUGH = 1;
  private static final int DOWN = 2;
  private static final int ACROSS = 3;
  private static final int ARRAYS = 4;

  private final int channels;
  private final int slices;
  private final int height;
  private final int width;
  private final int top;
  private final int bottom;
  private final int groupSize;
  private final float lambda;
  private final float weight;
  private final Dense[] data;
  private final float[][] arrays;
  private final int[] offsets;

  /** For each array, after one zero: slice by slice, the rows above the band and those below. */
  private final float[][] halos;

  private final int rowsAbove;
  private final int haloRows;

  /**
   * The extrapolated image, per channel and iteration. A row is dead once the same row of the next
   * slice has been used, so a ring of one slice and one row holds it.
   */
  private final float[][] rings;

  private final int ringRows;
  private final int ringStride;
  private final float[] zeros;
  private final float[] factors;
  private final TvVolumeRowsF32.Rows rows = new TvVolumeRowsF32.Rows();

  TvVolumeBandF32(TvArrays part, int top, int bottom, int depth) {
    this.top = top;
    this.bottom = bottom;
    Shape shape = part.image().get(0).shape();
    channels = part.image().size();
    slices = shape.extent(0);
    height = shape.extent(1);
    width = shape.extent(2);
    groupSize = part.groupSize();
    lambda = Math.max((float) part.lambda(), Float.MIN_VALUE);
    weight = (float) part.firstWeight();
    data = new Dense[channels];
    arrays = new float[ARRAYS * channels][];
    offsets = new int[arrays.length];
    rowsAbove = Math.min(depth, top);
    haloRows = rowsAbove + Math.min(depth, height - bottom);
    halos = new float[arrays.length][1 + slices * haloRows * width];
    ringRows = bottom - top + haloRows + 1;
    ringStride = width + 1;
    rings = new float[channels][Math.multiplyExact(depth * ringRows, ringStride)];
    zeros = new float[width];
    factors = new float[width];
  }

  @Override
  public void load(TvArrays part, int iterations) {
    int above = Math.min(iterations, top);
    int below = Math.min(iterations, height - bottom);
    for (int a = 0; a < arrays.length; a++) {
      int channel = a / ARRAYS;
      int kind = a % ARRAYS;
      Dense array =
          kind == IMAGE
              ? part.image().get(channel)
              : part.field().get(3 * channel + kind - THROUGH);
      data[channel] = part.data().get(channel);
      arrays[a] = array.floats();
      offsets[a] = array.offset();
      for (int slice = 0; slice < slices && above > 0; slice++) {
        copyToHalo(a, slice, top - above, above);
      }
      for (int slice = 0; slice < slices && below > 0; slice++) {
        copyToHalo(a, slice, bottom, below);
      }
    }
  }

  private void copyToHalo(int array, int slice, int row, int count) {
    int from = offsets[array] + (slice * height + row) * width;
    System.arraycopy(arrays[array], from, halos[array], haloStart(slice, row), count * width);
  }

  @Override
  public void pass(int iterations, int offset, double[] tau, double[] theta, double[] sigma) {
    int end = Math.min(height, bottom + iterations);
    for (int front = 0; front < slices + iterations; front++) {
      for (int row = Math.max(0, top - iterations + 1); row < end; row++) {
        // Each iteration needs one row fewer of each halo than the one before.
        int levels = iterations - Math.max(0, Math.max(top - row, row - bottom));
        for (int level = Math.max(0, front - slices);
            level < Math.min(levels, front + 1);
            level++) {
          int slice = front - level;
          int k = offset + level;
          if (slice < slices) {
            primal(level, slice, row, (float) (tau[k] / (1 + tau[k])), (float) theta[k]);
          }
          if (slice > 0 && row < bottom + iterations - level - 1) {
            dual(level, slice - 1, row, (float) sigma[k]);
          }
        }
      }
    }
  }

  private void primal(int level, int slice, int row, float share, float theta) {
    for (int channel = 0; channel < channels; channel++) {
      int base = ARRAYS * channel;
      Dense f = data[channel];
      rows.data.at(f.floats(), f.offset() + (slice * height + row) * width);
      locate(rows.image, base + IMAGE, slice, row);
      locateField(channel, slice, row);
      locate(rows.above, base + DOWN, slice, row - 1);
      locate(rows.before, base + THROUGH, slice - 1, row);
      extrapolated(rows.bar, level, channel, slice, row);
      TvVolumeRowsF32.PRIMAL.run(share, theta, weight, rows, width, slice == 0 && row == 0);
    }
  }

  private void dual(int level, int slice, int row, float sigma) {
    if (channels > 1) {
      Arrays.fill(factors, 0);
    }
    for (int channel = 0; channel < channels; channel++) {
      locateField(channel, slice, row);
      extrapolated(rows.bar, level, channel, slice, row);
      extrapolated(rows.below, level, channel, slice, Math.min(row + 1, height - 1));
      extrapolated(rows.behind, level, channel, Math.min(slice + 1, slices - 1), row);
      if (groupSize == 3) {
        TvVolumeRowsF32.PROJECTED_ASCENT.run(sigma, sigma * weight, lambda, rows, width);
      } else {
        TvVolumeRowsF32.ASCENT.run(sigma, sigma * weight, rows, factors, width);
      }
    }
    if (groupSize == 1) {
      clamp(rows.through);
      clamp(rows.down);
      clamp(rows.across);
    } else if (channels > 1) {
      MapF32.BALL_FACTOR.inPlace(lambda, 0, factors, 0, width);
      for (int channel = 0; channel < channels; channel++) {
        locateField(channel, slice, row);
        applyFactors(rows.through);
        applyFactors(rows.down);
        applyFactors(rows.across);
      }
    }
  }

  private void clamp(Row row) {
    MapF32.CLAMP.inPlace(-lambda, lambda, row.array, row.start, width);
  }

  private void applyFactors(Row row) {
    ArithmeticF32.MULTIPLY.run(0, 0, row.array, row.start, factors, 0, row.array, row.start, width);
  }

  private void locateField(int channel, int slice, int row) {
    locate(rows.through, ARRAYS * channel + THROUGH, slice, row);
    locate(rows.down, ARRAYS * channel + DOWN, slice, row);
    locate(rows.across, ARRAYS * channel + ACROSS, slice, row);
  }

  private void locate(Row target, int array, int slice, int row) {
    if (slice < 0 || row < 0) {
      target.at(zeros, 0);
    } else if (row < top || row >= bottom) {
      target.at(halos[array], haloStart(slice, row));
    } else {
      target.at(arrays[array], offsets[array] + (slice * height + row) * width);
    }
  }

  private int haloStart(int slice, int row) {
    return 1 + (slice * haloRows + rowsAbove + row - (row < top ? top : bottom)) * width;
  }

  private void extrapolated(Row target, int level, int channel, int slice, int row) {
    target.at(
        rings[channel], (level * ringRows + Math.floorMod(row - slice, ringRows)) * ringStride);
  }
}
