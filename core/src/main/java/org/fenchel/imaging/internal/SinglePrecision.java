package org.fenchel.imaging.internal;

import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;

/** Predicts whether {@code f32} iterates can restore an image to a tolerance. */
public final class SinglePrecision {
  /** Outside this range, squares of pixels or weights leave the range of {@code float}. */
  private static final double SMALLEST = 1e-12;

  private static final double LARGEST = 1e12;
  private static final int SAMPLES = 4096;

  private SinglePrecision() {}

  /**
   * Returns whether iterates like an image's pixels, of this largest magnitude, reach a tolerance.
   */
  public static boolean suffices(Tensor image, double magnitude, double lambda, double tolerance) {
    return isInRange(lambda) && finestTolerance(image, 0, magnitude) < tolerance;
  }

  /**
   * Returns the tolerance below which {@code f32} fails, or +∞ if it does for any. Rounding a pixel
   * adds up to an ulp to its variation. That must stay well under the tolerance times the variation
   * that is there, which fails for faint detail on a large offset.
   *
   * @param offset what is subtracted from the pixels, after which they have this magnitude
   */
  public static double finestTolerance(Tensor image, double offset, double magnitude) {
    double roundingError = 0;
    double variation = 0;
    for (Dense plane : ImagePlanes.onHost(image)) {
      int stride = (plane.length() / SAMPLES) | 1;
      double previous = Double.NaN;
      for (long i = 1; i < plane.length(); i += stride) {
        double pixel = plane.get((int) i);
        double left = plane.get((int) i - 1);
        // Beside a missing pixel, the last one sampled stands in.
        double difference = Math.abs(pixel - (Double.isNaN(left) ? previous : left));
        if (!Double.isNaN(difference)) {
          roundingError += Math.abs(pixel - offset) * Precision.F32.epsilon();
          variation += difference;
        }
        previous = Double.isNaN(pixel) ? previous : pixel;
      }
    }
    return isInRange(magnitude) && variation > 0
        ? 2 * roundingError / variation
        : Double.POSITIVE_INFINITY;
  }

  private static boolean isInRange(double size) {
    return SMALLEST <= size && size <= LARGEST;
  }
}
