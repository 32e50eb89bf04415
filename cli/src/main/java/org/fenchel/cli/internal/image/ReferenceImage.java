package org.fenchel.cli.internal.image;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import org.fenchel.cli.internal.Numbers;
import org.fenchel.cli.internal.Report;
import org.fenchel.imaging.ImageQuality;
import org.fenchel.io.InputException;
import org.fenchel.io.image.Image;
import org.fenchel.io.image.ImageFiles;
import org.fenchel.kernel.Tensor;

/** The clean image of {@code --reference}, and how near a solve has come to it. */
final class ReferenceImage {
  private final Tensor clean;
  private final Map<Long, Double> errors = new TreeMap<>();

  private ReferenceImage(Tensor clean) {
    this.clean = clean;
  }

  static ReferenceImage read(Path file, Image damaged) throws IOException {
    Image clean = ImageFiles.read(file);
    if (!size(clean).equals(size(damaged))) {
      throw new InputException(
          file, "the reference is " + size(clean) + ", but the image is " + size(damaged) + ".");
    }
    return new ReferenceImage(clean.pixels());
  }

  private static String size(Image image) {
    return image.width()
        + " x "
        + image.height()
        + (image.depth() > 1 ? " x " + image.depth() : "")
        + (image.channels() == 1 ? " in grey" : " in colour");
  }

  Tensor clean() {
    return clean;
  }

  void record(Tensor image, long iteration) {
    double error = image.copy(clean.precision()).reshape(clean.shape()).squaredDistance(clean);
    errors.put(iteration, error == 0 ? 0 : error / clean.dot(clean));
  }

  /** Returns the NMSE at each iteration that was recorded. */
  Map<Long, Double> errors() {
    return errors;
  }

  void addQuality(Tensor image, Report report) {
    ImageQuality quality = ImageQuality.of(image.reshape(clean.shape()), clean);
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
