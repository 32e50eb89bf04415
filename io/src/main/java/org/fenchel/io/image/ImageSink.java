package org.fenchel.io.image;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import org.fenchel.imaging.PixelSink;
import org.fenchel.imaging.Region;
import org.fenchel.io.InputException;
import org.fenchel.io.OutputFile;
import org.fenchel.io.image.internal.Extents;
import org.fenchel.io.image.internal.SampleWriter;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.jspecify.annotations.Nullable;

/**
 * Writes an image or stack of any size piece by piece, as {@link ImageFiles#write(Image,
 * OutputFile)} writes a whole one. A TIFF that would pass 4 GiB is written as BigTIFF. Only JPEG is
 * gathered in memory, at a byte a sample.
 *
 * <p>Give it every pixel in row-major order, call {@link #finish}, and then commit the output. A
 * sink that is abandoned needs no closing, and closing its output leaves no file.
 */
public final class ImageSink implements PixelSink {
  /** The pixels of alpha that are fetched at a time, unless a row is longer. */
  private static final int ALPHA_BAND = 1 << 16;

  /** In place of a position, once the file has ended or a write has failed half way. */
  private static final long STOPPED = -1;

  private final Path file;
  private final ImageHeader header;
  private final @Nullable ImageSource alphaSource;
  private final OutputSamples samples;
  private final SampleWriter writer;
  private double[] opacities = {};
  private long written;

  private ImageSink(
      ImageHeader header,
      @Nullable ImageSource alphaSource,
      Precision precision,
      Path file,
      OutputStream out,
      long classicLimit)
      throws IOException {
    this.file = file;
    this.header = header;
    this.alphaSource = alphaSource;
    ImageFormat format = ImageFormat.of(file);
    SampleType type = storedType(header, format, precision);
    this.samples = new OutputSamples(header, format, type);
    this.writer =
        switch (format) {
          case PNG -> PngWriter.start(header, out);
          case JPEG -> JpegWriter.start(header, out);
          case TIFF -> TiffWriter.start(header, classicLimit, out);
          case NPY -> NpyImages.start(header, type, out);
        };
  }

  /**
   * Starts an image in the format of the output's name.
   *
   * @param like gives the size, the sample type and the metadata. Its alpha is copied as the pixels
   *     come, so it must stay open, and not be read by another thread during a write
   * @param precision that of the solution: {@code .npy} holds {@code float64} if this is {@code
   *     f64} or the source has that type, and else {@code float32}
   * @throws InputException where {@link #fileBytes} does, or if the disk has less room than that
   */
  public static ImageSink create(ImageSource like, Precision precision, OutputFile output)
      throws IOException {
    return create(like, precision, output, TiffWriter.CLASSIC_LIMIT);
  }

  /** As the public method, with the length above which a TIFF becomes BigTIFF. */
  static ImageSink create(
      ImageSource like, Precision precision, OutputFile output, long classicLimit)
      throws IOException {
    output.checkRoom(fileBytes(like, precision, output.path()));
    ImageHeader header = like.header();
    ImageSource alpha = header.hasAlpha() ? like : null;
    return new ImageSink(header, alpha, precision, output.path(), output.stream(), classicLimit);
  }

  /**
   * Returns the length of the file that {@link #create} would start under this name. It is exact
   * for TIFF and {@code .npy}. For PNG and JPEG it is that of the samples before compression.
   *
   * @throws InputException if the extension is unknown, the image is too large for the format, or
   *     the format holds no stack
   */
  public static long fileBytes(ImageSource like, Precision precision, Path output)
      throws InputException {
    ImageHeader header = like.header();
    checkLimits(header, output);
    ImageFormat format = ImageFormat.of(output);
    if (format == ImageFormat.TIFF) {
      return TiffWriter.fileBytes(header);
    }
    SampleType type = storedType(header, format, precision);
    long pixelBytes = (long) OutputSamples.bands(header, format) * type.bits() / 8;
    int start = format == ImageFormat.NPY ? NpyImages.headerBytes(header, type) : 0;
    return start + Math.multiplyExact(like.extent().size(), pixelBytes);
  }

  /**
   * {@inheritDoc}
   *
   * @throws InputException if a pixel is NaN or infinite, in which case none is written
   * @throws IllegalArgumentException if these are not the next pixels, or do not fit the region
   * @throws IllegalStateException after {@link #finish}, or after a write to the file has failed
   */
  @Override
  public void write(Region region, Tensor pixels) throws IOException {
    checkNotStopped();
    List<Dense> colours = Planes.blocksFor(pixels, region, header);
    Extents size = header.extents();
    boolean contiguous =
        region.width() == size.width() && (region.depth() == 1 || region.height() == size.height());
    if (!contiguous || (region.slice() * size.height() + region.row()) * size.width() != written) {
      throw new IllegalArgumentException(
          "Expected whole rows of one slice, or whole slices, after the "
              + written
              + " pixels written so far, not "
              + region
              + ".");
    }
    String fault = Planes.firstNotFinite(pixels, size, region);
    if (fault != null) {
      throw new InputException(file, "not written, because " + fault + ".");
    }
    long next = written + region.size();
    written = STOPPED;
    if (alphaSource == null) {
      samples.write(colours, 0, (int) region.size(), null, writer);
    } else {
      writeWithAlpha(region, colours, alphaSource);
    }
    written = next;
  }

  /**
   * Ends the file, and leaves the commit to the caller.
   *
   * @return a sentence for each real loss: values clipped, depth reduced or alpha dropped
   * @throws IllegalStateException unless every pixel has been written, or if it was called before
   */
  public List<String> finish() throws IOException {
    checkNotStopped();
    long pixels = header.extents().region().size();
    if (written != pixels) {
      throw new IllegalStateException(
          "Only " + written + " of the " + pixels + " pixels of " + file + " have been written.");
    }
    written = STOPPED;
    writer.finish();
    return List.copyOf(samples.warnings());
  }

  /** Writes an image that has been checked, in the format of the file's name. */
  static List<String> writeAll(Image image, Path file, OutputStream out) throws IOException {
    Tensor pixels = image.pixels();
    ImageSink sink =
        new ImageSink(
            image.header(), null, pixels.precision(), file, out, TiffWriter.CLASSIC_LIMIT);
    Alpha alpha = image.alpha();
    int count = pixels.shape().size();
    sink.samples.write(
        Dense.blocksOf(pixels), 0, count, alpha == null ? null : alpha.plane(), sink.writer);
    sink.written = count;
    return sink.finish();
  }

  /** Refuses an image that the format named by {@code output} cannot hold. */
  static void checkLimits(ImageHeader header, Path output) throws InputException {
    ImageFormat format = ImageFormat.of(output);
    Extents size = header.extents();
    if (format == ImageFormat.TIFF || format == ImageFormat.NPY) {
      return;
    }
    if (size.depth() > 1) {
      throw new InputException(
          output,
          format
              + " holds one picture, not a stack of "
              + size.depth()
              + " slices. Write .tif or .npy instead.");
    }
    String limit =
        format == ImageFormat.PNG
            ? PngWriter.exceededLimit(header)
            : JpegWriter.exceededLimit(header);
    if (limit != null) {
      throw new InputException(
          output, "an image of " + size.description() + " is too large: " + limit);
    }
  }

  private static SampleType storedType(
      ImageHeader header, ImageFormat format, Precision precision) {
    return switch (format) {
      case PNG -> PngWriter.storedType(header);
      case JPEG -> SampleType.UINT8;
      case TIFF -> TiffWriter.storedType(header);
      case NPY -> NpyImages.storedType(header, precision);
    };
  }

  private void writeWithAlpha(Region region, List<Dense> colours, ImageSource source)
      throws IOException {
    int width = region.width();
    int rows = Math.min(region.height(), Math.max(1, ALPHA_BAND / width));
    if (opacities.length < rows * width) {
      opacities = new double[rows * width];
    }
    Dense alpha = Dense.wrap(opacities, Shape.of(opacities.length));
    for (int slice = 0; slice < region.depth(); slice++) {
      int row = 0;
      while (row < region.height()) {
        int height = Math.min(rows, region.height() - row);
        source.fill(
            new Region(region.slice() + slice, region.row() + row, 0, 1, height, width),
            List.of(),
            alpha);
        samples.write(
            colours, (slice * region.height() + row) * width, height * width, alpha, writer);
        row += height;
      }
    }
  }

  private void checkNotStopped() {
    if (written == STOPPED) {
      throw new IllegalStateException(file + " is already finished, or writing it has failed.");
    }
  }
}
