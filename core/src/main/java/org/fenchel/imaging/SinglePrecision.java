package org.fenchel.imaging;

import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;

/** Predicts whether {@code f32} iterates can denoise an image to a tolerance. */
final class SinglePrecision {
  /** Outside this range, squares of pixels or weights leave the range of {@code float}. */
  private static final double SMALLEST = 1e-12;

  private static final double LARGEST = 1e12;
  private static final int SAMPLES = 4096;

  private SinglePrecision() {}

  /**
   * Rounding a pixel adds up to an ulp to its variation. That must stay well under the tolerance
   * times the variation that is there, which fails for faint detail on a large offset.
   */
  static boolean suffices(Tensor image, double magnitude, double lambda, double tolerance) {
    if (magnitude < SMALLEST || magnitude > LARGEST || lambda < SMALLEST || lambda > LARGEST) {
      return false;
    }
    double roundingError = 0;
    double variation = 0;
    for (Dense plane : ImagePlanes.onHost(image)) {
      int stride = (plane.length() / SAMPLES) | 1;
      for (long i = 1; i < plane.length(); i += stride) {
        roundingError += Math.abs(plane.get((int) i)) * Precision.F32.epsilon();
        variation += Math.abs(plane.get((int) i) - plane.get((int) i - 1));
      }
    }
    return 2 * roundingError < tolerance * variation;
  }
}
