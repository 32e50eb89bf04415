package org.fenchel.imaging;

import java.io.IOException;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.fenchel.imaging.internal.ImagePlanes;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;

/**
 * How close an image is to a clean reference.
 *
 * <p>The peak of PSNR and SSIM is 1, the range of integer pixels once scaled. For a reference with
 * values outside 0 to 1, it is that reference's own range.
 */
public final class ImageQuality {
  private final double psnr;
  private final double ssim;
  private final double nmse;

  private ImageQuality(double psnr, double ssim, double nmse) {
    this.psnr = psnr;
    this.ssim = ssim;
    this.nmse = nmse;
  }

  /**
   * Compares two images, in either precision.
   *
   * @throws IllegalArgumentException if they differ in size or in channels
   */
  public static ImageQuality of(Tensor image, Tensor reference) {
    ImagePlanes.check(image);
    if (!image.shape().equals(reference.shape())
        || image.blocks().size() != reference.blocks().size()) {
      throw new IllegalArgumentException(
          "Cannot compare " + image + " with the reference " + reference + ".");
    }
    List<Dense> clean = ImagePlanes.onHost(reference);
    DoubleSummaryStatistics range = new DoubleSummaryStatistics();
    widen(range, clean, reference.shape().size());
    Shape shape = image.shape();
    ErrorSums sums =
        new ErrorSums(
            clean.size(), shape.extent(shape.rank() - 2), shape.extent(shape.rank() - 1), range);
    sums.add(ImagePlanes.onHost(image), 0, clean, shape.size());
    return sums.quality();
  }

  /**
   * Starts to compare an image of any size, with the same result as {@link #of}. The reference is
   * read once now, for its range, and again as the image comes.
   */
  public static Meter against(PixelSource reference) throws IOException {
    return new Meter(reference);
  }

  private static void widen(DoubleSummaryStatistics range, List<Dense> planes, int count) {
    for (Dense plane : planes) {
      for (int i = 0; i < count; i++) {
        range.accept(plane.get(i));
      }
    }
  }

  /** Takes an image piece by piece, and holds only a few rows of it and of its reference. */
  public static final class Meter implements PixelSink {
    private static final int BAND_PIXELS = 1 << 16;

    private final PixelSource reference;
    private final int bandRows;
    private final List<Dense> band;
    private final ErrorSums sums;
    private long written;

    private Meter(PixelSource reference) throws IOException {
      Region whole = reference.extent();
      this.reference = reference;
      this.bandRows = Math.min(whole.height(), Math.max(1, BAND_PIXELS / whole.width()));
      this.band =
          Stream.generate(() -> Dense.onHost(Shape.of(bandRows * whole.width()), Precision.F64))
              .limit(reference.channels())
              .toList();
      DoubleSummaryStatistics range = new DoubleSummaryStatistics();
      forEachBand(whole, count -> widen(range, band, count));
      this.sums = new ErrorSums(band.size(), whole.height(), whole.width(), range);
    }

    /** Reads whole rows of the reference into the band, and passes on how many pixels each time. */
    private void forEachBand(Region region, IntConsumer visitor) throws IOException {
      int width = region.width();
      for (int slice = 0; slice < region.depth(); slice++) {
        for (int row = 0; row < region.height(); row += bandRows) {
          int rows = Math.min(bandRows, region.height() - row);
          reference.read(
              new Region(region.slice() + slice, region.row() + row, 0, 1, rows, width),
              Tensor.ofBlocks(
                  band.stream().map(plane -> plane.view(0, Shape.of(rows, width))).toList()));
          visitor.accept(rows * width);
        }
      }
    }

    /**
     * {@inheritDoc}
     *
     * @throws IllegalArgumentException if these are not the next pixels, or do not fit the region
     */
    @Override
    public void write(Region region, Tensor pixels) throws IOException {
      Region whole = reference.extent();
      long start = ((long) region.slice() * whole.height() + region.row()) * whole.width();
      if (start != written
          || !whole.contains(region)
          || region.width() != whole.width()
          || (region.depth() > 1 && region.height() != whole.height())
          || pixels.blocks().size() != band.size()
          || pixels.size() != region.size() * band.size()) {
        throw new IllegalArgumentException(
            "Cannot compare %s at %s with the reference %s, after %d pixels."
                .formatted(pixels, region, whole, written));
      }
      List<Dense> planes = Dense.blocksOf(pixels);
      forEachBand(
          region,
          count -> {
            sums.add(planes, (int) (written - start), band, count);
            written += count;
          });
    }

    /**
     * Returns the quality of the whole image.
     *
     * @throws IllegalStateException unless every pixel has been written
     */
    public ImageQuality quality() {
      long pixels = reference.extent().size();
      if (written != pixels) {
        throw new IllegalStateException(
            "Only " + written + " of the " + pixels + " pixels have been written.");
      }
      return sums.quality();
    }
  }

  /** Each channel has its own sums, so that their order does not depend on the pieces. */
  private static final class ErrorSums {
    private final int columns;
    private final double peak;
    private final double[] errors;
    private final double[] energies;
    private final StructuralSimilarity[] similarities;
    private long numbers;

    ErrorSums(int channels, int rows, int columns, DoubleSummaryStatistics range) {
      double low = range.getMin();
      double high = range.getMax();
      this.columns = columns;
      this.peak = (low < 0 || high > 1) && high > low ? high - low : 1;
      this.errors = new double[channels];
      this.energies = new double[channels];
      this.similarities = new StructuralSimilarity[channels];
      Arrays.setAll(similarities, channel -> new StructuralSimilarity(rows, columns, peak));
    }

    /** Compares whole rows: the first {@code count} clean pixels, and those from {@code start}. */
    void add(List<Dense> planes, int start, List<Dense> clean, int count) {
      for (int channel = 0; channel < errors.length; channel++) {
        Dense plane = planes.get(channel);
        Dense truth = clean.get(channel);
        for (int i = 0; i < count; i++) {
          double value = truth.get(i);
          double difference = plane.get(start + i) - value;
          errors[channel] += difference * difference;
          energies[channel] += value * value;
        }
        for (int at = 0; at < count; at += columns) {
          similarities[channel].addRow(plane, start + at, truth, at);
        }
        numbers += count;
      }
    }

    ImageQuality quality() {
      double error = Arrays.stream(errors).sum();
      return new ImageQuality(
          10 * Math.log10(peak * peak * (double) numbers / error),
          Arrays.stream(similarities).mapToDouble(StructuralSimilarity::mean).sum() / errors.length,
          error == 0 ? 0 : error / Arrays.stream(energies).sum());
    }
  }

  /** Returns the peak signal-to-noise ratio in decibels, which is +∞ for equal images. */
  public double psnr() {
    return psnr;
  }

  /** Returns the mean structural similarity over all 7 × 7 windows, channels and slices. */
  public double ssim() {
    return ssim;
  }

  /** Returns {@code ‖image − reference‖² / ‖reference‖²}. */
  public double nmse() {
    return nmse;
  }
}
