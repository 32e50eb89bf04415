package org.fenchel.simd.internal.tv;

import java.util.Arrays;
import java.util.List;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Workers;
import org.fenchel.kernel.internal.image.PixelFit;
import org.fenchel.kernel.internal.image.TvArrays;
import org.fenchel.kernel.internal.image.TvMeter;
import org.fenchel.simd.internal.pixel.FitSums;
import org.fenchel.simd.internal.vector.ArithmeticF64;
import org.fenchel.simd.internal.vector.Conversion;
import org.fenchel.simd.internal.vector.FoldF64;
import org.fenchel.simd.internal.vector.FoldsF64;
import org.fenchel.simd.internal.vector.LargestF64;
import org.jspecify.annotations.Nullable;

/**
 * The sums of a total-variation duality gap in one pass. Rows are widened to {@code double} as they
 * are read, and strips of rows that ignore the thread count are added up in order.
 */
public final class TvMeasure implements TvMeter {
  private static final int STRIP_PIXELS = 1 << 14;
  private static final int FEWEST_STRIP_ROWS = 16;

  private final List<TvArrays> parts;
  private final PixelFit fit;
  private final Margins margins;
  private final Workers workers;
  private final int rank;
  private final int slices;
  private final int height;
  private final int width;

  // The rows that are measured: in each slice, and in all.
  private final int sliceRows;
  private final int rowCount;

  private final int stripRows;
  private final int strips;
  private final Sums[] results;
  private final @Nullable Scratch[] scratch;

  /** One thread's rows, the squared norms of a row's gradients and field, and a strip's sums. */
  private final class Scratch {
    /** The part being measured. */
    TvArrays arrays = parts.get(0);

    final TvSums.Rows[] channels = new TvSums.Rows[arrays.image().size()];
    final int vertical = arrays.groupSize() == 1 ? width : 0;
    final double[] gradient = new double[(rank - 1) * vertical + width];
    final double[] field = new double[gradient.length];
    final TvSliceTerms.@Nullable Rows slices = rank == 3 ? new TvSliceTerms.Rows(width) : null;
    final double[] lanes = new double[TvSums.LANE_COUNT];
    final double[] foldLanes = new double[FoldF64.WIDTH];
    final FitSums fitSums = new FitSums(width);
    double value;
    double dual;
    double largest;
    double largestMagnitude;

    Scratch() {
      Arrays.setAll(channels, channel -> new TvSums.Rows(width));
    }
  }

  public TvMeasure(TvArrays arrays, Margins margins, Workers workers) {
    parts = arrays.measuredParts();
    fit = arrays.fit();
    this.margins = margins;
    this.workers = workers;
    Shape shape = arrays.image().get(0).shape();
    rank = shape.rank();
    slices = rank == 3 ? shape.extent(0) : 1;
    height = shape.extent(rank - 2);
    width = shape.extent(rank - 1);
    sliceRows = height - margins.above() - margins.below();
    rowCount = (slices - margins.before() - margins.behind()) * sliceRows;
    stripRows = Math.max(FEWEST_STRIP_ROWS, STRIP_PIXELS / width);
    strips = (rowCount + stripRows - 1) / stripRows;
    results = new Sums[parts.size() * strips];
    scratch = new Scratch[workers.threads()];
  }

  @Override
  public Sums sums(PixelFit bounding, double scale) {
    workers.run(
        results.length, (worker, strip) -> results[strip] = strip(worker, strip, bounding, scale));
    Sums total = Sums.ZERO;
    for (Sums strip : results) {
      total = total.plus(strip);
    }
    return total;
  }

  private Sums strip(int worker, int strip, PixelFit bounding, double scale) {
    Scratch own = scratch[worker];
    if (own == null) {
      own = new Scratch();
      scratch[worker] = own;
    }
    own.arrays = parts.get(strip / strips);
    Arrays.fill(own.lanes, 0);
    own.value = 0;
    own.dual = 0;
    own.largest = 0;
    own.largestMagnitude = 0;
    // The loop that finds ∇ᵀp also has the three sums that plain denoising needs.
    boolean plain = fit.isPlain() && bounding.isPlain();
    int first = strip % strips * stripRows;
    for (int k = first; k < Math.min(rowCount, first + stripRows); k++) {
      int row = (margins.before() + k / sliceRows) * height + margins.above() + k % sliceRows;
      for (int channel = 0; channel < own.channels.length; channel++) {
        addRow(own, channel, row, k == first || k % sliceRows == 0);
        if (!plain) {
          addFit(own, own.channels[channel], bounding, scale);
        }
      }
    }
    if (plain) {
      own.value = TvSums.total(own.lanes, TvSums.SQUARED_ERROR) / 2;
      own.dual =
          scale * TvSums.total(own.lanes, TvSums.CORRELATION)
              - scale * scale * TvSums.total(own.lanes, TvSums.SQUARED_DIVERGENCE) / 2;
    }
    return new Sums(
        own.value,
        TvSums.total(own.lanes, TvSums.VARIATION),
        own.dual,
        Math.sqrt(TvSums.largestSquare(own.lanes)),
        own.largest,
        own.largestMagnitude);
  }

  /**
   * Adds a row, numbered through all slices. Unless it is fresh, the one above came just before.
   */
  private void addRow(Scratch own, int channel, int row, boolean fresh) {
    TvArrays arrays = own.arrays;
    TvSums.Rows rows = own.channels[channel];
    Dense down = arrays.field().get(rank * (channel + 1) - 2);
    Dense across = arrays.field().get(rank * (channel + 1) - 1);
    if (fresh) {
      readImage(own, channel, row, rows.below);
      readPrevious(down, row % height == 0 ? -1 : row - 1, rows.down);
    }
    rows.shift();
    readImage(own, channel, (row + 1) % height == 0 ? row : row + 1, rows.below);
    if (own.slices != null) {
      Dense through = arrays.field().get(3 * channel);
      readImage(own, channel, row / height < slices - 1 ? row + height : row, own.slices.behind);
      Conversion.toDoubles(through, row * width, own.slices.through, 0, width);
      readPrevious(through, row - height, own.slices.before);
      TvSliceTerms.TERMS.run(
          arrays.firstWeight(), own.slices, rows, own.gradient, own.field, 2 * own.vertical, width);
    }
    Conversion.toDoubles(arrays.exactData().get(channel), row * width, rows.data, 0, width);
    Conversion.toDoubles(down, row * width, rows.down, 0, width);
    Conversion.toDoubles(across, row * width, rows.across, 1, width);
    TvSums.TERMS.run(rows, own.gradient, own.field, own.vertical, width, own.lanes);
    if ((channel + 1) % arrays.coupledChannels() == 0) {
      TvSums.NORMS.run(own.gradient, own.field, 0, own.gradient.length, own.lanes);
      Arrays.fill(own.gradient, 0);
      Arrays.fill(own.field, 0);
    }
  }

  private void addFit(Scratch own, TvSums.Rows rows, PixelFit bounding, double scale) {
    double[] y = rows.above;
    ArithmeticF64.SCALE.inPlace(-scale, 0, y, 0, width);
    own.value += own.fitSums.value(fit, rows.image, rows.data, width);
    own.dual -= own.fitSums.conjugate(bounding, 1, y, rows.data, width);
    own.largest = Math.max(own.largest, LargestF64.LARGEST.run(y, 0, y, 0, width, own.foldLanes));
    own.largestMagnitude =
        Math.max(own.largestMagnitude, FoldsF64.MAX_ABS.run(y, 0, y, 0, width, own.foldLanes));
  }

  /** Reads a row of the field, which is zero before the first. */
  private void readPrevious(Dense field, int row, double[] target) {
    if (row < 0) {
      Arrays.fill(target, 0);
    } else {
      Conversion.toDoubles(field, row * width, target, 0, width);
    }
  }

  /** Reads a row of the image, projected onto the domain, with its last element twice. */
  private void readImage(Scratch own, int channel, int row, double[] target) {
    double[] data = own.channels[channel].data;
    Conversion.toDoubles(own.arrays.image().get(channel), row * width, target, 0, width);
    if (FitSums.projectsOntoData(fit)) {
      Conversion.toDoubles(own.arrays.exactData().get(channel), row * width, data, 0, width);
    }
    FitSums.project(fit, target, data, width);
    target[width] = target[width - 1];
  }
}
