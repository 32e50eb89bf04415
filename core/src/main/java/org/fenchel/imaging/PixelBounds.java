package org.fenchel.imaging;

import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.set.Box;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;

/** A range for the pixels. Either end may be infinite. */
record PixelBounds(double low, double high) {
  static final PixelBounds NONE =
      new PixelBounds(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  /** In standard deviations. The range of a photograph is about four. */
  private static final double WIDE = 40;

  PixelBounds {
    Box.check(low, high);
  }

  /** Returns the range of an image's pixels. */
  static PixelBounds of(Tensor image) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (Dense plane : ImagePlanes.onHost(image)) {
      for (int i = 0; i < plane.length(); i++) {
        low = Math.min(low, plane.get(i));
        high = Math.max(high, plane.get(i));
      }
    }
    return new PixelBounds(low, high);
  }

  double clamp(double value) {
    return Math.max(low, Math.min(value, high));
  }

  /** Returns the nearest range inside this one. */
  PixelBounds clamp(PixelBounds other) {
    return new PixelBounds(clamp(other.low), clamp(other.high));
  }

  /** Returns whether the range is finite, and far wider than all but a few pixels need. */
  boolean isWideFor(Tensor image) {
    return Double.isFinite(high - low) && high - low > WIDE * ImagePlanes.bulkContrast(image);
  }

  Oracle box() {
    return new Box(low, high);
  }
}
