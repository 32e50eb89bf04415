package org.fenchel.imaging;

import java.util.List;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Blocks;
import org.fenchel.kernel.internal.Dense;

/** What this package asks of an image: equal planes of finite pixels. */
final class ImagePlanes {
  private ImagePlanes() {}

  static void check(Tensor image) {
    if (image.shape().rank() != 2 || image.size() == 0) {
      throw new IllegalArgumentException(
          "An image has one block of height x width pixels per channel, unlike "
              + image
              + ". Join colour planes with Tensor.ofBlocks.");
    }
  }

  static List<Dense> onHost(Tensor image) {
    return Dense.blocksOf(Blocks.map(image, Dense::toHost));
  }

  /** Returns the largest magnitude of a pixel, and refuses one that is not finite. */
  static double largestMagnitude(Tensor image) {
    double largest = image.normInfinity();
    if (Double.isFinite(largest)) {
      return largest;
    }
    for (Dense plane : onHost(image)) {
      for (int i = 0; i < plane.length(); i++) {
        if (!Double.isFinite(plane.get(i))) {
          throw new IllegalArgumentException(
              "The pixel in row "
                  + i / plane.columns()
                  + ", column "
                  + i % plane.columns()
                  + " is "
                  + plane.get(i)
                  + ". Every pixel must be finite.");
        }
      }
    }
    throw new IllegalArgumentException("The image changed while it was being read.");
  }
}
