package org.fenchel.cli.internal.image;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.fenchel.cli.internal.plot.ImagePanel;
import org.fenchel.imaging.PixelSink;
import org.fenchel.imaging.PixelSource;
import org.fenchel.imaging.Region;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;

/**
 * What an {@link ImagePanel} would show of an image too large to hold: its middle slice, reduced by
 * averaging. NaN counts as 0.
 */
final class SlicePreview implements PixelSink {
  private static final int BAND_PIXELS = 1 << 16;

  private final Region whole;
  private final int channels;
  private final int step;
  private final int rows;
  private final int columns;
  private final List<double[]> means = new ArrayList<>();
  private double low = Double.POSITIVE_INFINITY;
  private double high = Double.NEGATIVE_INFINITY;

  /** Starts an empty preview of an image like this one. It takes no memory until it is written. */
  SlicePreview(PixelSource like) {
    this.whole = like.extent();
    this.channels = like.channels();
    this.step = ImagePanel.reduction(whole.height(), whole.width());
    this.rows = (whole.height() - 1) / step + 1;
    this.columns = (whole.width() - 1) / step + 1;
  }

  /** Reads the one slice that is shown. */
  static SlicePreview of(PixelSource source) throws IOException {
    SlicePreview preview = new SlicePreview(source);
    Region whole = source.extent();
    int rows = Math.max(1, BAND_PIXELS / whole.width());
    for (int row = 0; row < whole.height(); row += rows) {
      Region band =
          new Region(
              whole.depth() / 2, row, 0, 1, Math.min(rows, whole.height() - row), whole.width());
      Tensor pixels =
          Tensor.ofBlocks(
              Stream.generate(() -> Dense.onHost(band.shape(), Precision.F64))
                  .limit(source.channels())
                  .toList());
      source.read(band, pixels);
      preview.write(band, pixels);
    }
    return preview;
  }

  @Override
  public void write(Region region, Tensor pixels) {
    int slice = whole.depth() / 2 - region.slice();
    if (slice < 0 || slice >= region.depth()) {
      return;
    }
    for (int channel = 0; channel < channels; channel++) {
      if (means.size() == channel) {
        means.add(new double[rows * columns]);
      }
      Dense plane = Dense.blocksOf(pixels).get(channel);
      for (int row = 0; row < region.height(); row++) {
        addRow(
            plane,
            (slice * region.height() + row) * whole.width(),
            region.row() + row,
            means.get(channel));
      }
    }
  }

  private void addRow(Dense plane, int start, int row, double[] into) {
    int height = Math.min(step, whole.height() - row / step * step);
    for (int column = 0; column < columns; column++) {
      int width = Math.min(step, whole.width() - column * step);
      double sum = 0;
      for (int k = 0; k < width; k++) {
        double pixel = plane.get(start + column * step + k);
        double value = Double.isNaN(pixel) ? 0 : pixel;
        low = Math.min(low, value);
        high = Math.max(high, value);
        sum += value;
      }
      into[row / step * columns + column] += sum / height / width;
    }
  }

  long numbers() {
    return (long) channels * rows * columns;
  }

  Tensor pixels() {
    return Tensor.ofBlocks(means.stream().map(plane -> Tensor.wrap(plane, rows, columns)).toList());
  }

  /** Returns the least and the greatest pixel of the slice, before it was reduced. */
  Tensor range() {
    return Tensor.wrap(new double[] {low, high}, 1, 2);
  }
}
