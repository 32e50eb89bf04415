package org.fenchel.io.image;

import java.nio.file.Path;
import org.fenchel.io.InputException;
import org.fenchel.io.image.internal.Extents;
import org.fenchel.kernel.internal.Dense;

/** Takes an image as a mask: true where any colour channel is not zero. */
final class Masks {
  private Masks() {}

  static boolean[] of(Path file, Image image, Extents wanted) throws InputException {
    Extents size = image.extents();
    if (!size.equals(wanted) && !size.equals(wanted.withDepth(1))) {
      throw new InputException(
          file,
          "the mask has "
              + size.description()
              + ", but the data has "
              + wanted.description()
              + " (width x height).");
    }
    String fault = Planes.firstNotFinite(image.pixels());
    if (fault != null) {
      throw new InputException(file, fault + ", but a mask needs zero or non-zero there.");
    }
    boolean[] mask = new boolean[wanted.shape().size()];
    int length = size.shape().size();
    for (Dense plane : Dense.blocksOf(image.pixels())) {
      for (int i = 0; i < length; i++) {
        mask[i] |= plane.get(i) != 0;
      }
    }
    Alpha alpha = image.alpha();
    if (alpha != null && isUniform(mask, length) && !alpha.isUniform()) {
      throw new InputException(
          file,
          "the mask is painted only in its alpha channel: by colour, "
              + (mask[0] ? "every" : "no")
              + " pixel is marked. Save it as white marks on opaque black.");
    }
    for (int start = length; start < mask.length; start += length) {
      System.arraycopy(mask, 0, mask, start, length);
    }
    return mask;
  }

  private static boolean isUniform(boolean[] mask, int length) {
    for (int i = 1; i < length; i++) {
      if (mask[i] != mask[0]) {
        return false;
      }
    }
    return true;
  }
}
