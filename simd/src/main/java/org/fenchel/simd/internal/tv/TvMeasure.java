package org.fenchel.simd.internal.tv;

import java.util.Arrays;
import java.util.List;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Workers;
import org.fenchel.kernel.internal.backend.TvArrays;
import org.fenchel.kernel.internal.backend.TvSweep;
import org.fenchel.simd.internal.vector.Conversion;
import org.jspecify.annotations.Nullable;

/**
 * The sums of a total-variation duality gap in one pass. Rows are widened to {@code double} as they
 * are read, and strips of rows that ignore the thread count are added up in order. The rows of a
 * volume are numbered through all its slices.
 */
final class TvMeasure {
  private static final int STRIP_PIXELS = 1 << 14;
  private static final int FEWEST_STRIP_ROWS = 16;

  private final List<TvArrays> parts;
  private final Workers workers;
  private final int rank;
  private final int rowCount;
  private final int height;
  private final int width;
  private final int stripRows;
  private final int strips;
  private final double[][] lanes;
  private final @Nullable Scratch[] scratch;

  /** One thread's rows, and the squared norms of a row's gradients and field. */
  private final class Scratch {
    /** The part being measured. */
    TvArrays arrays = parts.get(0);

    final TvSums.Rows[] channels = new TvSums.Rows[arrays.image().size()];
    final int vertical = arrays.groupSize() == 1 ? width : 0;
    final double[] gradient = new double[(rank - 1) * vertical + width];
    final double[] field = new double[gradient.length];
    final TvSliceTerms.@Nullable Rows slices = rank == 3 ? new TvSliceTerms.Rows(width) : null;

    Scratch() {
      for (int channel = 0; channel < channels.length; channel++) {
        channels[channel] = new TvSums.Rows(width);
      }
    }
  }

  TvMeasure(TvArrays arrays, Workers workers) {
    parts = arrays.measuredParts();
    this.workers = workers;
    Shape shape = arrays.image().get(0).shape();
    rank = shape.rank();
    height = shape.extent(rank - 2);
    width = shape.extent(rank - 1);
    rowCount = shape.size() / width;
    stripRows = Math.max(FEWEST_STRIP_ROWS, STRIP_PIXELS / width);
    strips = (rowCount + stripRows - 1) / stripRows;
    lanes = new double[parts.size() * strips][TvSums.LANE_COUNT];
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

  private void strip(int worker, int strip) {
    Scratch own = scratch[worker];
    if (own == null) {
      own = new Scratch();
      scratch[worker] = own;
    }
    own.arrays = parts.get(strip / strips);
    int top = strip % strips * stripRows;
    Arrays.fill(lanes[strip], 0);
    for (int channel = 0; channel < own.channels.length; channel++) {
      TvSums.Rows rows = own.channels[channel];
      if (top == 0) {
        Arrays.fill(rows.down, 0);
      } else {
        Conversion.toDoubles(down(own.arrays, channel), (top - 1) * width, rows.down, 0, width);
      }
    }
    for (int row = top; row < Math.min(rowCount, top + stripRows); row++) {
      addRow(own, row, row == top || row % height == 0, lanes[strip]);
    }
  }

  private void addRow(Scratch own, int row, boolean fresh, double[] sums) {
    TvArrays arrays = own.arrays;
    int below = (row + 1) % height == 0 ? row : row + 1;
    int coupled = arrays.coupledChannels();
    for (int channel = 0; channel < own.channels.length; channel++) {
      TvSums.Rows rows = own.channels[channel];
      if (fresh) {
        readImage(arrays, channel, row, rows.below);
      }
      rows.shift();
      readImage(arrays, channel, below, rows.below);
      Conversion.toDoubles(arrays.exactData().get(channel), row * width, rows.data, 0, width);
      Conversion.toDoubles(down(arrays, channel), row * width, rows.down, 0, width);
      Conversion.toDoubles(across(arrays, channel), row * width, rows.across, 1, width);
      if (own.slices != null) {
        readSlices(arrays, channel, row, own.slices);
        TvSliceTerms.TERMS.run(
            arrays.firstWeight(),
            own.slices,
            rows,
            own.gradient,
            own.field,
            2 * own.vertical,
            width);
      }
      TvSums.TERMS.run(rows, own.gradient, own.field, own.vertical, width, sums);
      if ((channel + 1) % coupled == 0) {
        TvSums.NORMS.run(own.gradient, own.field, 0, own.gradient.length, sums);
        Arrays.fill(own.gradient, 0);
        Arrays.fill(own.field, 0);
      }
    }
  }

  private void readSlices(TvArrays arrays, int channel, int row, TvSliceTerms.Rows target) {
    int behind = row < rowCount - height ? row + height : row;
    Dense through = arrays.field().get(3 * channel);
    Conversion.toDoubles(arrays.image().get(channel), behind * width, target.behind, 0, width);
    Conversion.toDoubles(through, row * width, target.through, 0, width);
    if (row < height) {
      Arrays.fill(target.before, 0);
    } else {
      Conversion.toDoubles(through, (row - height) * width, target.before, 0, width);
    }
  }

  private Dense down(TvArrays arrays, int channel) {
    return arrays.field().get(rank * (channel + 1) - 2);
  }

  private Dense across(TvArrays arrays, int channel) {
    return arrays.field().get(rank * (channel + 1) - 1);
  }

  private void readImage(TvArrays arrays, int channel, int row, double[] target) {
    Conversion.toDoubles(arrays.image().get(channel), row * width, target, 0, width);
    target[width] = target[width - 1];
  }
}
