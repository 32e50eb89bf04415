package org.fenchel.kernel.internal.reference;

import java.util.function.IntConsumer;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.backend.FilterKernels;
import org.fenchel.kernel.internal.backend.Triple;
import org.fenchel.kernel.internal.backend.WaveletLevel;

final class ReferenceFilters implements FilterKernels {
  static final FilterKernels INSTANCE = new ReferenceFilters();

  @Override
  public void convolve(Dense x, Dense taps, Triple origin, boolean periodic, Dense out) {
    Triple in = Triple.extents(x.shape());
    Triple kernel = Triple.extents(taps.shape());
    Triple result = Triple.extents(out.shape());
    for (int i = 0; i < out.length(); i++) {
      Triple at = result.locate(i);
      double sum = 0;
      for (int a = 0; a < kernel.planes(); a++) {
        int plane = Triple.fold((long) at.planes() + origin.planes() - a, in.planes(), periodic);
        for (int b = 0; b < kernel.rows(); b++) {
          int row = Triple.fold((long) at.rows() + origin.rows() - b, in.rows(), periodic);
          for (int c = 0; c < kernel.columns(); c++) {
            int column =
                Triple.fold((long) at.columns() + origin.columns() - c, in.columns(), periodic);
            if (plane >= 0 && row >= 0 && column >= 0) {
              sum += taps.get(kernel.index(a, b, c)) * x.get(in.index(plane, row, column));
            }
          }
        }
      }
      out.set(i, sum);
    }
  }

  @Override
  public void analyse(Dense x, WaveletLevel level, Dense out) {
    int n = level.length();
    int m = n / 2;
    int stride = level.stride();
    forEachLine(
        level,
        start -> {
          for (int i = 0; i < m; i++) {
            double low = 0;
            double high = 0;
            for (int k = 0; k < level.lowPass().length; k++) {
              double sample = x.get(start + (2 * i + k) % (2 * m) * stride);
              low += level.lowPass()[k] * sample;
              high += level.highPass(k) * sample;
            }
            out.set(start + i * stride, low);
            out.set(start + (n - m + i) * stride, high);
          }
          if (n % 2 == 1) {
            out.set(start + m * stride, x.get(start + (n - 1) * stride));
          }
        });
  }

  @Override
  public void synthesise(Dense x, WaveletLevel level, Dense out) {
    int n = level.length();
    int m = n / 2;
    int stride = level.stride();
    forEachLine(
        level,
        start -> {
          for (int j = 0; j < 2 * m; j++) {
            // The sum is over every i and k with 2i + k = j mod 2m.
            double sum = 0;
            for (int k = j % 2; k < level.lowPass().length; k += 2) {
              int i = Math.floorMod((j - k) / 2, m);
              sum += level.lowPass()[k] * x.get(start + i * stride);
              sum += level.highPass(k) * x.get(start + (n - m + i) * stride);
            }
            out.set(start + j * stride, sum);
          }
          if (n % 2 == 1) {
            out.set(start + (n - 1) * stride, x.get(start + m * stride));
          }
        });
  }

  /** Gives the action the position of the first sample of each line along the axis. */
  private static void forEachLine(WaveletLevel level, IntConsumer action) {
    for (int i = 0; i < level.active().size(); i++) {
      Triple at = level.active().locate(i);
      if (at.along(level.axis()) == 0) {
        action.accept(level.whole().index(at.planes(), at.rows(), at.columns()));
      }
    }
  }
}
