package org.fenchel.imaging.internal;

import org.fenchel.function.internal.set.Box;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.image.PixelFit;
import org.fenchel.kernel.internal.image.PixelTerms;

/** A range for the pixels. Either end may be infinite. */
public record PixelBounds(double low, double high) {
  public static final PixelBounds NONE =
      new PixelBounds(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  /** In standard deviations. The range of a photograph is about four. */
  private static final double WIDE = 40;

  public PixelBounds {
    Box.check(low, high);
  }

  /** Returns the range of an image's pixels, of which some may be missing. */
  public static PixelBounds of(Tensor image) {
    double[] range = PixelTerms.range(image);
    return new PixelBounds(range[0], range[1]);
  }

  /** Returns the larger magnitude of the two ends. */
  public double magnitude() {
    return Math.max(Math.abs(low), Math.abs(high));
  }

  public double clamp(double value) {
    return Math.max(low, Math.min(value, high));
  }

  /** Returns the nearest range inside this one. */
  public PixelBounds clamp(PixelBounds other) {
    return new PixelBounds(clamp(other.low), clamp(other.high));
  }

  /** Returns whether the range is finite, and far wider than all but a few pixels need. */
  public boolean isWideFor(Tensor image) {
    return Double.isFinite(high - low) && high - low > WIDE * ImagePlanes.bulkContrast(image);
  }

  /** Returns a data term that is confined to this range. */
  public PixelFit confine(PixelFit fit) {
    return fit.between(low, high);
  }
}
