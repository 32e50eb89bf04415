package org.fenchel.io.image;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.fenchel.imaging.Region;
import org.fenchel.io.InputException;
import org.fenchel.io.image.internal.Extents;
import org.fenchel.io.image.internal.NanPolicy;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Dense;
import org.jspecify.annotations.Nullable;

/** Takes an image as a mask: marked where any colour channel is not zero. */
final class StoredMask implements StoredImage {
  /** The pixels that are looked at in one go, in search of one that differs. */
  private static final int SCAN = 1 << 16;

  private final Path file;
  private final StoredImage image;
  private final Extents wanted;
  private final boolean repeated;

  /** Refuses an image that has neither the wanted size nor that of one of its slices. */
  StoredMask(Path file, StoredImage image, Extents wanted) throws InputException {
    this.file = file;
    this.image = image;
    this.wanted = wanted;
    Extents size = image.header().extents();
    this.repeated = size.depth() == 1;
    if (size.width() != wanted.width()
        || size.height() != wanted.height()
        || (!repeated && size.depth() != wanted.depth())) {
      throw new InputException(
          file,
          "the mask has "
              + size.description()
              + ", but the data has "
              + wanted.description()
              + " (width x height).");
    }
  }

  /** Returns the whole mask in row-major order. */
  boolean[] readAll() throws IOException {
    boolean[] mask = new boolean[wanted.shape().size()];
    Region stored = image.header().extents().region();
    int length = (int) stored.size();
    Marks marks = new Marks(stored, mask, null);
    image.fill(marks);
    if (marks.alphaVaries() && isUniform(mask, length, mask[0])) {
      throw onlyInAlpha(mask[0]);
    }
    for (int start = length; start < mask.length; start += length) {
      System.arraycopy(mask, 0, mask, start, length);
    }
    return mask;
  }

  /** Refuses a mask that is painted only in alpha. It reads until two pixels differ in colour. */
  void checkAlpha() throws IOException {
    if (!image.header().hasAlpha()) {
      return;
    }
    Region all = image.header().extents().region();
    int rows = Math.min(all.height(), Math.max(1, SCAN / all.width()));
    boolean[] band = new boolean[rows * all.width()];
    boolean first = false;
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    for (int slice = 0; slice < all.depth(); slice++) {
      for (long row = 0; row < all.height(); row += rows) {
        int height = (int) Math.min(rows, all.height() - row);
        Arrays.fill(band, false);
        Marks marks =
            new Marks(new Region(slice, (int) row, 0, 1, height, all.width()), band, null);
        image.fill(marks);
        first = (slice == 0 && row == 0) ? band[0] : first;
        if (!isUniform(band, height * all.width(), first)) {
          return;
        }
        least = Math.min(least, marks.leastAlpha);
        most = Math.max(most, marks.mostAlpha);
      }
    }
    if (least < most) {
      throw onlyInAlpha(first);
    }
  }

  @Override
  public ImageHeader header() {
    return ImageHeader.plain(wanted, 1, SampleType.UINT8);
  }

  @Override
  public void fill(Planes planes) throws IOException {
    Dense target = Objects.requireNonNull(planes.target(0));
    Region region = planes.region();
    if (repeated) {
      region = new Region(0, region.row(), region.column(), 1, region.height(), region.width());
    }
    int length = (int) region.size();
    int start = target.offset();
    Object values;
    if (target.precision() == Precision.F64) {
      values = target.doubles();
      Arrays.fill(target.doubles(), start, start + length, 0);
    } else {
      values = target.floats();
      Arrays.fill(target.floats(), start, start + length, 0);
    }
    image.fill(new Marks(region, new boolean[0], target));
    for (int done = length; done < target.length(); done += length) {
      System.arraycopy(values, start, values, start + done, length);
    }
  }

  @Override
  public long heldBytes() {
    return image.heldBytes();
  }

  /** Returns none, because the scale and the colours that they speak of mean nothing to a mask. */
  @Override
  public List<String> warnings() {
    return List.of();
  }

  @Override
  public void close() throws IOException {
    image.close();
  }

  private InputException onlyInAlpha(boolean marked) {
    return new InputException(
        file,
        "the mask is painted only in its alpha channel: by colour, "
            + (marked ? "every" : "no")
            + " pixel is marked. Save it as white marks on opaque black.");
  }

  private static boolean isUniform(boolean[] mask, int length, boolean value) {
    for (int i = 0; i < length; i++) {
      if (mask[i] != value) {
        return false;
      }
    }
    return true;
  }

  /**
   * Marks pixels in a cleared tensor if there is one, else in flags, and notes the range of alpha.
   */
  private final class Marks extends Planes {
    private final int alphaPlane = image.header().channels();
    private final boolean[] flags;
    private final @Nullable Dense ones;
    private double leastAlpha = Double.POSITIVE_INFINITY;
    private double mostAlpha = Double.NEGATIVE_INFINITY;

    Marks(Region region, boolean[] flags, @Nullable Dense ones) {
      super(
          StoredMask.this.file, image.header(), NanPolicy.REFUSED_IN_MASK, region, List.of(), null);
      this.flags = flags;
      this.ones = ones;
    }

    boolean alphaVaries() {
      return leastAlpha < mostAlpha;
    }

    @Override
    boolean takesUnsigned() {
      return false;
    }

    @Override
    void store(
        int plane,
        int start,
        int step,
        int count,
        double[] samples,
        int first,
        int stride,
        double white) {
      if (plane == alphaPlane) {
        for (int i = 0; i < count; i++) {
          leastAlpha = Math.min(leastAlpha, samples[first + i * stride] / white);
          mostAlpha = Math.max(mostAlpha, samples[first + i * stride] / white);
        }
      } else if (ones == null) {
        for (int i = 0; i < count; i++) {
          flags[start + i * step] |= samples[first + i * stride] != 0;
        }
      } else {
        for (int i = 0; i < count; i++) {
          if (samples[first + i * stride] != 0) {
            ones.set(start + i * step, 1);
          }
        }
      }
    }
  }
}
