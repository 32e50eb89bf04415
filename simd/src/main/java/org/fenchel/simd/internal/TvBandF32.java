package org.fenchel.simd.internal;

import java.util.Arrays;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.backend.TvArrays;
import org.fenchel.simd.internal.TvRowsF32.Row;

/**
 * One thread's band of rows, taken through several iterations in one pass.
 *
 * <p>The iterations follow each other down the band one row apart, so a row is fetched from memory
 * once for them all. An iteration reaches one row up and down. The band therefore works on private
 * copies of as many of its neighbours' rows as there are iterations, and needs no word with them
 * until the pass is over. What it computes twice, it computes alike, so bands change no bits.
 */
final class TvBandF32 implements TvBand {
  private TvArrays arrays;
  private final int channels;
  private final int height;
  private final int width;
  private final int top;
  private final int bottom;
  private final int depth;

  /** Per channel: the image, the field's vertical part, and its horizontal part. */
  private final Dense[] planes;

  /** For each plane, the rows above the band and then those below, after one zero. */
  private final float[][] halos;

  /** Two rows of the extrapolated image per iteration and channel. */
  private final float[] extrapolated;

  private final int barStride;
  private final float[] zeros;
  private final float[] factors;
  private final Row data = new Row();
  private final Row image = new Row();
  private final Row across = new Row();
  private final Row down = new Row();
  private final Row neighbour = new Row();
  private final Row bar = new Row();

  TvBandF32(TvArrays arrays, int top, int bottom, int depth) {
    this.arrays = arrays;
    this.top = top;
    this.bottom = bottom;
    this.depth = depth;
    channels = arrays.image().size();
    height = arrays.image().get(0).rows();
    width = arrays.image().get(0).columns();
    planes = new Dense[3 * channels];
    halos = new float[planes.length][bottom - top == height ? 0 : 1 + 2 * depth * width];
    barStride = (width + 16) & -16;
    extrapolated = new float[2 * depth * channels * barStride];
    zeros = new float[width];
    factors = new float[width];
  }

  @Override
  public void load(TvArrays part, int iterations) {
    arrays = part;
    for (int channel = 0; channel < channels; channel++) {
      planes[3 * channel] = part.image().get(channel);
      planes[3 * channel + 1] = part.field().get(2 * channel);
      planes[3 * channel + 2] = part.field().get(2 * channel + 1);
    }
    int above = Math.min(iterations, top);
    int below = Math.min(iterations, height - bottom);
    for (int p = 0; p < planes.length && above + below > 0; p++) {
      Dense plane = planes[p];
      System.arraycopy(
          plane.floats(),
          plane.offset() + (top - above) * width,
          halos[p],
          1 + (depth - above) * width,
          above * width);
      System.arraycopy(
          plane.floats(),
          plane.offset() + bottom * width,
          halos[p],
          1 + depth * width,
          below * width);
    }
  }

  @Override
  public void pass(int iterations, int offset, double[] tau, double[] theta, double[] sigma) {
    for (int front = Math.max(0, top - iterations);
        front < Math.min(height + 1, bottom + 1) + iterations - 1;
        front++) {
      for (int level = 0; level < iterations; level++) {
        // Each iteration needs one row fewer of each halo than the one before.
        int first = Math.max(0, top - iterations + level + 1);
        int last = Math.min(height, bottom + iterations - level - 1);
        int row = front - level;
        if (row >= first && row <= last) {
          int k = offset + level;
          if (row < height) {
            primal(level, row, (float) (tau[k] / (1 + tau[k])), (float) theta[k]);
          }
          if (row > first) {
            dual(level, row - 1, (float) sigma[k]);
          }
        }
      }
    }
  }

  private void primal(int level, int row, float share, float theta) {
    for (int channel = 0; channel < channels; channel++) {
      Dense f = arrays.data().get(channel);
      TvRowsF32.PRIMAL.run(
          share,
          theta,
          data.at(f.floats(), f.offset() + row * width),
          locate(image, 3 * channel, row),
          locate(across, 3 * channel + 2, row),
          locate(down, 3 * channel + 1, row),
          row == 0 ? neighbour.at(zeros, 0) : locate(neighbour, 3 * channel + 1, row - 1),
          extrapolated(bar, level, channel, row),
          width,
          row == 0);
    }
  }

  private void dual(int level, int row, float sigma) {
    float lambda = Math.max((float) arrays.lambda(), Float.MIN_VALUE);
    boolean shared = arrays.groupSize() > 2;
    if (shared) {
      Arrays.fill(factors, 0);
    }
    for (int channel = 0; channel < channels; channel++) {
      extrapolated(bar, level, channel, row);
      extrapolated(neighbour, level, channel, Math.min(row + 1, height - 1));
      locate(down, 3 * channel + 1, row);
      locate(across, 3 * channel + 2, row);
      if (arrays.groupSize() == 2) {
        TvRowsF32.PROJECTED_ASCENT.run(sigma, lambda, bar, neighbour, across, down, width);
      } else {
        TvRowsF32.ASCENT.run(sigma, bar, neighbour, across, down, factors, width);
      }
      if (arrays.groupSize() == 1) {
        MapF32.CLAMP.inPlace(-lambda, lambda, across.array, across.start, width);
        MapF32.CLAMP.inPlace(-lambda, lambda, down.array, down.start, width);
      }
    }
    if (shared) {
      MapF32.BALL_FACTOR.inPlace(lambda, 0, factors, 0, width);
      for (int channel = 0; channel < channels; channel++) {
        applyFactors(locate(down, 3 * channel + 1, row));
        applyFactors(locate(across, 3 * channel + 2, row));
      }
    }
  }

  private void applyFactors(Row row) {
    ArithmeticF32.MULTIPLY.run(0, 0, row.array, row.start, factors, 0, row.array, row.start, width);
  }

  private Row locate(Row target, int plane, int row) {
    if (row < top) {
      return target.at(halos[plane], 1 + (row - top + depth) * width);
    }
    if (row >= bottom) {
      return target.at(halos[plane], 1 + (row - bottom + depth) * width);
    }
    return target.at(planes[plane].floats(), planes[plane].offset() + row * width);
  }

  private Row extrapolated(Row target, int level, int channel, int row) {
    return target.at(extrapolated, (2 * (level * channels + channel) + (row & 1)) * barStride);
  }
}
