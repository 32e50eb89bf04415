package org.fenchel.imaging;

import java.util.List;
import org.fenchel.imaging.internal.ImagePlanes;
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
    List<Dense> planes = ImagePlanes.slices(image);
    List<Dense> clean = ImagePlanes.slices(reference);
    double error = 0;
    double energy = 0;
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (int channel = 0; channel < planes.size(); channel++) {
      Dense plane = planes.get(channel);
      Dense truth = clean.get(channel);
      for (int i = 0; i < plane.length(); i++) {
        double value = truth.get(i);
        error += (plane.get(i) - value) * (plane.get(i) - value);
        energy += value * value;
        low = Math.min(low, value);
        high = Math.max(high, value);
      }
    }
    double peak = (low < 0 || high > 1) && high > low ? high - low : 1;
    double similarity = 0;
    for (int channel = 0; channel < planes.size(); channel++) {
      similarity += StructuralSimilarity.mean(planes.get(channel), clean.get(channel), peak);
    }
    return new ImageQuality(
        10 * Math.log10(peak * peak * image.size() / error),
        similarity / planes.size(),
        error == 0 ? 0 : error / energy);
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
