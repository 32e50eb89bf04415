package org.fenchel.simd.internal.tv;

import static org.fenchel.simd.internal.tv.TvWindowF32.ACROSS;
import static org.fenchel.simd.internal.tv.TvWindowF32.DATA;
import static org.fenchel.simd.internal.tv.TvWindowF32.DOWN;
import static org.fenchel.simd.internal.tv.TvWindowF32.IMAGE;

import java.util.Arrays;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.backend.TvArrays;
import org.fenchel.simd.internal.vector.ArithmeticF32;
import org.fenchel.simd.internal.vector.MapF32;

/**
 * One thread's band of rows, taken through several iterations in one pass.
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
  private final TvWindowF32 window;

  /** By channel and plane, the rows above the band and then those below. */
  private final float[][][] halos;

  private final float[] factors;

  TvBandF32(TvArrays arrays, int top, int bottom, int depth) {
    this.arrays = arrays;
    this.top = top;
    this.bottom = bottom;
    this.depth = depth;
    channels = arrays.image().size();
    height = arrays.image().get(0).rows();
    width = arrays.image().get(0).columns();
    window = new TvWindowF32(width, channels, Math.min(depth + 1, height));
    halos = new float[channels][DOWN + 1][bottom - top == height ? 0 : 2 * depth * width];
    factors = new float[width];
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
  public void pass(int iterations, int offset, double[] tau, double[] theta, double[] sigma) {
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
          primal(row, (float) (tau[k] / (1 + tau[k])), (float) theta[k]);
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

  private void primal(int row, float share, float theta) {
    for (int channel = 0; channel < channels; channel++) {
      TvRowsF32.PRIMAL.run(
          share, theta, window, window.start(row, channel), window.start(row - 1, channel));
    }
  }

  private void dual(int row, float sigma) {
    float lambda = Math.max((float) arrays.lambda(), Float.MIN_VALUE);
    boolean shared = arrays.groupSize() > 2;
    if (shared) {
      Arrays.fill(factors, 0);
    }
    for (int channel = 0; channel < channels; channel++) {
      int here = window.start(row, channel);
      int below = window.start(Math.min(row + 1, height - 1), channel);
      if (arrays.groupSize() == 2) {
        TvRowsF32.PROJECTED_ASCENT.run(sigma, lambda, window, here, below);
      } else {
        TvRowsF32.ASCENT.run(sigma, window, here, below, factors);
      }
      for (int p = ACROSS; p <= DOWN && arrays.groupSize() == 1; p++) {
        MapF32.CLAMP.inPlace(-lambda, lambda, window.values, here + p * window.plane, width);
      }
    }
    if (shared) {
      project(row, lambda);
    }
  }

  /** Turns the squared norms that the channels share into factors, and applies them. */
  private void project(int row, float lambda) {
    MapF32.BALL_FACTOR.inPlace(lambda, 0, factors, 0, width);
    for (int channel = 0; channel < channels; channel++) {
      for (int p = ACROSS; p <= DOWN; p++) {
        int at = window.start(row, channel) + p * window.plane;
        ArithmeticF32.MULTIPLY.run(0, 0, window.values, at, factors, 0, window.values, at, width);
      }
    }
  }
}
