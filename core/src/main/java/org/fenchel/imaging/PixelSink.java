package org.fenchel.imaging;

import java.io.IOException;
import org.fenchel.kernel.Tensor;

/** Takes an image or volume of any size piece by piece, in row-major order. */
@FunctionalInterface
public interface PixelSink {
  /**
   * Takes the next pixels, which it must neither keep nor change.
   *
   * @param region where they lie: some whole rows of one slice, or some whole slices
   * @param pixels on the host and in either precision, with a block for each channel
   */
  void write(Region region, Tensor pixels) throws IOException;
}
