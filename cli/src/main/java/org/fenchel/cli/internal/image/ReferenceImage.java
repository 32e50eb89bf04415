package org.fenchel.cli.internal.image;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ObjLongConsumer;
import org.fenchel.cli.internal.Numbers;
import org.fenchel.cli.internal.Report;
import org.fenchel.imaging.ImageQuality;
import org.fenchel.imaging.PixelSink;
import org.fenchel.imaging.Region;
import org.fenchel.io.InputException;
import org.fenchel.io.image.ImageSource;
import org.fenchel.kernel.Tensor;
import org.jspecify.annotations.Nullable;

/** The clean image of {@code --reference}, and how near a solve has come to it. */
final class ReferenceImage implements PixelSink {
  private final ImageSource source;
  private final ImageQuality.Meter meter;
  private final Map<Long, Double> errors = new TreeMap<>();
  private @Nullable Tensor clean;

  /** Checks the open file against the image's size, and reads it once. */
  ReferenceImage(Path file, ImageSource source, Region extent, int channels) throws IOException {
    String own = size(source.extent(), source.channels());
    if (!own.equals(size(extent, channels))) {
      throw new InputException(
          file, "the reference is " + own + ", but the image is " + size(extent, channels) + ".");
    }
    this.source = source;
    this.meter = ImageQuality.against(source);
  }

  /** Returns a size as the user reads it: the width first. */
  static String size(Region region) {
    return region.width()
        + " x "
        + region.height()
        + (region.depth() > 1 ? " x " + region.depth() : "");
  }

  private static String size(Region extent, int channels) {
    return size(extent) + (channels == 1 ? " in grey" : " in colour");
  }

  ImageSource source() {
    return source;
  }

  /** Returns the whole image, which only a plot needs. */
  Tensor clean() throws IOException {
    if (clean == null) {
      clean = source.readAll().pixels();
    }
    return clean;
  }

  /** Returns what notes the error of an image at an iteration. */
  ObjLongConsumer<Tensor> recorder() throws IOException {
    Tensor truth = clean();
    return (image, iteration) -> {
      double error = image.copy(truth.precision()).reshape(truth.shape()).squaredDistance(truth);
      errors.put(iteration, error == 0 ? 0 : error / truth.dot(truth));
    };
  }

  /** Returns the NMSE at each iteration that was recorded. */
  Map<Long, Double> errors() {
    return errors;
  }

  /** Takes the next pixels of the result. */
  @Override
  public void write(Region region, Tensor pixels) throws IOException {
    meter.write(region, pixels);
  }

  /** Reports on a result that has been written to its end. */
  void addQuality(Report report) {
    ImageQuality quality = meter.quality();
    report
        .field("psnr", quality.psnr())
        .field("ssim", quality.ssim())
        .field("nmse", quality.nmse());
    report.line(
        "Against the reference: PSNR "
            + Numbers.brief(quality.psnr(), 4)
            + " dB, SSIM "
            + Numbers.brief(quality.ssim(), 4)
            + ", NMSE "
            + Numbers.brief(quality.nmse(), 3)
            + ".");
  }
}
