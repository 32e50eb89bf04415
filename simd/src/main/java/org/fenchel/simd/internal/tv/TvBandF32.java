package org.fenchel.simd.internal.tv;

import static org.fenchel.simd.internal.tv.TvWindowF32.ACROSS;
import static org.fenchel.simd.internal.tv.TvWindowF32.DATA;
import static org.fenchel.simd.internal.tv.TvWindowF32.DOWN;
import static org.fenchel.simd.internal.tv.TvWindowF32.EXTRAPOLATED;
import static org.fenchel.simd.internal.tv.TvWindowF32.IMAGE;

import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.image.TvArrays;

/**
 * A band of rows, taken through several iterations in one pass.
 *
 * <p>The iterations follow each other down the band one row apart, so a row is fetched from memory
 * once for them all. An iteration reaches one row up and down. The band therefore works on private
 * copies of as many of its neighbours' rows as there are iterations, and needs no synchronisation
 * until the pass is over. Rows that two bands compute get the same bits in both, so the result does
 * not depend on the bands.
 */
final class TvBandF32 implements TvBand {
  private TvArrays arrays;
  private final int channels;
  private final int height;
  private final int width;
  private final int top;
  private final int bottom;
  private final int depth;
  private final boolean plain;

  /** One for each worker, which all bands share. */
  private final TvWindowF32[] windows;

  private TvWindowF32 window;

  /** By channel and plane, the rows above the band and then those below. */
  private final float[][][] halos;

  private final DualProjectionF32 projection;

  TvBandF32(TvArrays arrays, int top, int bottom, int depth, TvWindowF32[] windows) {
    this.arrays = arrays;
    this.top = top;
    this.bottom = bottom;
    this.depth = depth;
    channels = arrays.image().size();
    height = arrays.image().get(0).rows();
    width = arrays.image().get(0).columns();
    plain = arrays.fit().isPlain();
    this.windows = windows;
    window = windows[0];
    halos = new float[channels][DOWN + 1][bottom - top == height ? 0 : 2 * depth * width];
    projection = new DualProjectionF32(arrays, width);
  }

  /** Returns the space in which a worker takes any band through so many iterations. */
  static TvWindowF32 window(TvArrays part, int depth) {
    Dense image = part.image().get(0);
    return new TvWindowF32(image.columns(), part.image().size(), Math.min(depth + 1, image.rows()));
  }

  private Dense plane(int channel, int plane) {
    return switch (plane) {
      case DATA -> arrays.data().get(channel);
      case IMAGE -> arrays.image().get(channel);
      default -> arrays.field().get(2 * channel + (plane == ACROSS ? 1 : 0));
    };
  }

  @Override
  public void load(TvArrays part, int iterations) {
    arrays = part;
    int above = Math.min(iterations, top);
    int below = Math.min(iterations, height - bottom);
    for (int channel = 0; channel < channels && above + below > 0; channel++) {
      for (int p = DATA; p <= DOWN; p++) {
        Dense plane = plane(channel, p);
        float[] halo = halos[channel][p];
        System.arraycopy(
            plane.floats(),
            plane.offset() + (top - above) * width,
            halo,
            (depth - above) * width,
            above * width);
        System.arraycopy(
            plane.floats(), plane.offset() + bottom * width, halo, depth * width, below * width);
      }
    }
  }

  @Override
  public void pass(
      int worker, int iterations, int offset, double[] tau, double[] theta, double[] sigma) {
    window = windows[worker];
    for (int front = Math.max(0, top - iterations); front < bottom + iterations; front++) {
      if (front < height) {
        fetch(front);
      }
      advance(front, iterations, offset, tau, theta, sigma);
      if (front - iterations >= top) {
        putBack(front - iterations);
      }
    }
  }

  private void advance(
      int front, int iterations, int offset, double[] tau, double[] theta, double[] sigma) {
    for (int level = 0; level < iterations; level++) {
      // Each iteration needs one row fewer of each halo than the one before.
      int first = Math.max(0, top - iterations + level + 1);
      int last = Math.min(height, bottom + iterations - level - 1);
      int row = front - level;
      if (row >= first && row <= last) {
        int k = offset + level;
        if (row < height) {
          primal(row, tau[k], (float) theta[k]);
        }
        if (row > first) {
          dual(row - 1, (float) sigma[k]);
        }
      }
    }
  }

  private void fetch(int row) {
    for (int channel = 0; channel < channels; channel++) {
      for (int p = DATA; p <= DOWN; p++) {
        int to = window.start(row, channel) + p * window.plane;
        if (row >= top && row < bottom) {
          Dense plane = plane(channel, p);
          System.arraycopy(plane.floats(), plane.offset() + row * width, window.values, to, width);
        } else {
          int from = (row - (row < top ? top : bottom) + depth) * width;
          System.arraycopy(halos[channel][p], from, window.values, to, width);
        }
      }
    }
  }

  private void putBack(int row) {
    for (int channel = 0; channel < channels; channel++) {
      for (int p = IMAGE; p <= DOWN; p++) {
        Dense plane = plane(channel, p);
        int from = window.start(row, channel) + p * window.plane;
        System.arraycopy(window.values, from, plane.floats(), plane.offset() + row * width, width);
      }
    }
  }

  private void primal(int row, double tau, float theta) {
    for (int channel = 0; channel < channels; channel++) {
      int here = window.start(row, channel);
      int above = window.start(row - 1, channel);
      if (plain) {
        TvRowsF32.PRIMAL.run((float) (tau / (1 + tau)), theta, window, here, above);
      } else {
        float[] w = window.values;
        TvRowsF32.DESCENT.run((float) tau, window, here, above);
        TvProxRowsF32.EXTRAPOLATION.run(
            arrays.fit(),
            tau,
            theta,
            w,
            here + EXTRAPOLATED * window.plane,
            w,
            here,
            w,
            here + IMAGE * window.plane,
            width);
      }
    }
  }

  private void dual(int row, float sigma) {
    int below = Math.min(row + 1, height - 1);
    if (arrays.groupSize() == 2) {
      TvRowsF32.PROJECTED_ASCENT.run(
          sigma, projection.lambda, window, window.start(row, 0), window.start(below, 0));
      return;
    }
    projection.clear();
    for (int channel = 0; channel < channels; channel++) {
      TvRowsF32.ASCENT.run(
          sigma,
          window,
          window.start(row, channel),
          window.start(below, channel),
          projection.squares);
    }
    projection.prepare();
    for (int channel = 0; channel < channels; channel++) {
      for (int p = ACROSS; p <= DOWN; p++) {
        projection.apply(window.values, window.start(row, channel) + p * window.plane);
      }
    }
  }
}
