package org.fenchel.imaging.internal.tile;

import java.io.IOException;
import java.util.List;
import org.fenchel.imaging.PixelSource;
import org.fenchel.imaging.Region;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.jspecify.annotations.Nullable;

/**
 * An image whose missing pixels are NaN in every channel: those that a mask marks, or that are NaN
 * in any.
 */
public final class MaskedSource implements PixelSource {
  private static final int STRIP_PIXELS = 1 << 16;

  private final PixelSource image;
  private final @Nullable PixelSource mask;
  private final StripBuffer marks;

  /** Takes a mask of one channel and the image's extent, if there is one. */
  public MaskedSource(PixelSource image, @Nullable PixelSource mask) {
    if (mask != null && (mask.channels() != 1 || !mask.extent().equals(image.extent()))) {
      throw new IllegalArgumentException(
          "A mask has one channel and the image's extent, "
              + image.extent()
              + ", not "
              + mask.channels()
              + " and "
              + mask.extent()
              + ".");
    }
    this.image = image;
    this.mask = mask;
    this.marks = new StripBuffer(image.extent(), STRIP_PIXELS, 1, Precision.F32);
  }

  @Override
  public Region extent() {
    return image.extent();
  }

  @Override
  public int channels() {
    return image.channels();
  }

  @Override
  public Precision precision() {
    return image.precision();
  }

  @Override
  public void read(Region region, Tensor into) throws IOException {
    image.read(region, into);
    List<Dense> planes = Dense.blocksOf(into);
    marks.forEach(
        region,
        (strip, room) -> {
          if (mask != null) {
            mask.read(strip, room);
          }
          hide(
              Dense.of(room),
              planes,
              (int) Regions.index(region, strip.slice(), strip.row(), strip.column()));
        });
  }

  private static void hide(Dense marked, List<Dense> planes, int start) {
    for (int i = 0, n = marked.length(); i < n; i++) {
      boolean missing = marked.get(i) != 0;
      for (int channel = 0; channel < planes.size(); channel++) {
        missing |= Double.isNaN(planes.get(channel).get(start + i));
      }
      for (int channel = 0; channel < planes.size() && missing; channel++) {
        planes.get(channel).set(start + i, Double.NaN);
      }
    }
  }
}
