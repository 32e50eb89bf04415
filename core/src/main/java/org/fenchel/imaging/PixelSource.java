package org.fenchel.imaging;

import java.io.IOException;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;

/** An image or volume of any size, which is read piece by piece, by one thread at a time. */
public interface PixelSource {
  /** Returns the whole image, as a region that starts at the origin. */
  Region extent();

  /** Returns the number of channels. */
  int channels();

  /** Returns the precision that holds the pixels without rounding. */
  Precision precision();

  /**
   * Reads a region. Regions come in any order, and may overlap.
   *
   * @param into on the host and in either precision, with a block of {@code region.size()} elements
   *     for each channel, which is filled in row-major order
   * @throws IllegalArgumentException if the region is not inside the image, or does not fit {@code
   *     into}
   */
  void read(Region region, Tensor into) throws IOException;
}
