package org.fenchel.simd.internal;

import java.util.Arrays;
import org.fenchel.kernel.internal.Workers;
import org.fenchel.kernel.internal.backend.TvArrays;
import org.fenchel.kernel.internal.backend.TvSweep;
import org.jspecify.annotations.Nullable;

/**
 * The sums of a total-variation duality gap in one pass. Rows are widened to {@code double} as they
 * are read, and strips of rows that ignore the thread count are added up in order.
 */
final class TvMeasure {
  private static final int STRIP_PIXELS = 1 << 14;
  private static final int FEWEST_STRIP_ROWS = 16;

  private final TvArrays arrays;
  private final Workers workers;
  private final int height;
  private final int width;
  private final int stripRows;
  private final double[][] lanes;
  private final @Nullable Scratch[] scratch;

  /** One thread's rows, and the squared norms of a row's gradients and field. */
  private final class Scratch {
    final TvSums.Rows[] channels = new TvSums.Rows[arrays.image().size()];
    final int vertical = arrays.groupSize() == 1 ? width : 0;
    final double[] gradient = new double[vertical + width];
    final double[] field = new double[vertical + width];

    Scratch() {
      for (int channel = 0; channel < channels.length; channel++) {
        channels[channel] = new TvSums.Rows(width);
      }
    }
  }

  TvMeasure(TvArrays arrays, Workers workers) {
    this.arrays = arrays;
    this.workers = workers;
    height = arrays.image().get(0).rows();
    width = arrays.image().get(0).columns();
    stripRows = Math.max(FEWEST_STRIP_ROWS, STRIP_PIXELS / width);
    lanes = new double[(height + stripRows - 1) / stripRows][TvSums.LANE_COUNT];
    scratch = new Scratch[workers.threads()];
  }

  TvSweep.Sums sums() {
    workers.run(lanes.length, this::strip);
    double largest = 0;
    for (double[] strip : lanes) {
      largest = Math.max(largest, TvSums.largestSquare(strip));
    }
    return new TvSweep.Sums(
        total(TvSums.SQUARED_ERROR),
        total(TvSums.VARIATION),
        total(TvSums.CORRELATION),
        total(TvSums.SQUARED_DIVERGENCE),
        Math.sqrt(largest));
  }

  private double total(int sum) {
    double total = 0;
    for (double[] strip : lanes) {
      total += TvSums.total(strip, sum);
    }
    return total;
  }

  private void strip(int seat, int strip) {
    Scratch own = scratch[seat];
    if (own == null) {
      own = new Scratch();
      scratch[seat] = own;
    }
    int top = strip * stripRows;
    Arrays.fill(lanes[strip], 0);
    for (int channel = 0; channel < own.channels.length; channel++) {
      TvSums.Rows rows = own.channels[channel];
      readImage(channel, top, rows.below);
      if (top == 0) {
        Arrays.fill(rows.down, 0);
      } else {
        Conversion.toDoubles(
            arrays.field().get(2 * channel), (top - 1) * width, rows.down, 0, width);
      }
    }
    for (int row = top; row < Math.min(height, top + stripRows); row++) {
      addRow(own, row, lanes[strip]);
    }
  }

  private void addRow(Scratch own, int row, double[] sums) {
    for (int channel = 0; channel < own.channels.length; channel++) {
      TvSums.Rows rows = own.channels[channel];
      rows.shift();
      readImage(channel, Math.min(row + 1, height - 1), rows.below);
      Conversion.toDoubles(arrays.exactData().get(channel), row * width, rows.data, 0, width);
      Conversion.toDoubles(arrays.field().get(2 * channel), row * width, rows.down, 0, width);
      Conversion.toDoubles(arrays.field().get(2 * channel + 1), row * width, rows.across, 1, width);
      TvSums.TERMS.run(rows, own.gradient, own.field, own.vertical, width, sums);
      if (arrays.groupSize() <= 2 || channel == own.channels.length - 1) {
        TvSums.NORMS.run(own.gradient, own.field, 0, own.gradient.length, sums);
        Arrays.fill(own.gradient, 0);
        Arrays.fill(own.field, 0);
      }
    }
  }

  private void readImage(int channel, int row, double[] target) {
    Conversion.toDoubles(arrays.image().get(channel), row * width, target, 0, width);
    target[width] = target[width - 1];
  }
}
