package org.fenchel.io.image.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Arrays;
import org.fenchel.imaging.Region;
import org.fenchel.io.InputException;
import org.fenchel.io.internal.InputSize;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Heap;

/** The checks that come before every large allocation. */
public final class ImageLimits {
  /** A block of 64 pixels costs at least one bit; this allows twice as much for subsampling. */
  public static final int MAX_JPEG_PIXELS_PER_BYTE = 1024;

  private static final long MEBIBYTE = 1 << 20;

  private ImageLimits() {}

  /**
   * Refuses an image that is empty, or too large for an array or for the heap.
   *
   * @param samples the number of samples per pixel that must fit into one array
   * @param bytesPerPixel the memory that reading takes
   */
  public static void checkSize(Path file, Extents size, int samples, double bytesPerPixel)
      throws InputException {
    checkNotEmpty(file, size);
    long most = Shape.MAX_SIZE / samples;
    if (size.width() > most / size.height() / size.depth()) {
      throw new InputException(file, claim(size) + ", above the limit of " + most + ".");
    }
    double bytes = bytesPerPixel * (double) (size.width() * size.height() * size.depth());
    if (bytes > (double) Heap.size()) {
      throw new InputException(file, claim(size) + ", which need " + Heap.shortfall(bytes));
    }
  }

  /** Refuses an image that is empty, or whose sides no {@link Region} can hold. */
  public static void checkSides(Path file, Extents size) throws InputException {
    checkNotEmpty(file, size);
    if (Math.max(size.depth(), Math.max(size.height(), size.width())) > Shape.MAX_SIZE) {
      throw new InputException(
          file, claim(size) + ", above the limit of " + Shape.MAX_SIZE + " a side.");
    }
  }

  private static void checkNotEmpty(Path file, Extents size) throws InputException {
    if (size.width() <= 0 || size.height() <= 0 || size.depth() <= 0) {
      throw new InputException(file, claim(size) + ", so there is no image.");
    }
  }

  /** Returns the error for a size that no compression could fit into the bytes present. */
  public static InputException moreThanTheFileHolds(Path file, long width, long height) {
    return moreThanTheFileHolds(file, new Extents(1, height, width));
  }

  public static InputException moreThanTheFileHolds(Path file, Extents size) {
    return new InputException(
        file, claim(size) + ", which is more than the file holds. It is cut off or damaged.");
  }

  /** Reads a whole file, for the formats that are decoded in one piece. */
  public static byte[] readAll(Path file, InputStream in, InputSize size) throws IOException {
    // A stream of unknown length is held twice while its pieces are joined.
    long room = Heap.size() / (size.exact() ? 2 : 3);
    int most = (int) Math.min(Shape.MAX_SIZE, room);
    if (!size.exact()) {
      byte[] bytes = in.readNBytes(most);
      if (in.read() < 0) {
        return bytes;
      }
    } else if (size.atMost() <= most) {
      byte[] bytes = new byte[(int) size.atMost()];
      int length = 0;
      int count = 1;
      while (length < bytes.length && count > 0) {
        // A file stream copies each request through a native buffer of the same size.
        count = in.readNBytes(bytes, length, (int) Math.min(MEBIBYTE, bytes.length - length));
        length += count;
      }
      return length == bytes.length ? bytes : Arrays.copyOf(bytes, length);
    }
    throw new InputException(
        file,
        most == Shape.MAX_SIZE
            ? "the file is above the limit of 2 GiB for PNG and JPEG. Save it as TIFF or .npy."
            : "the file holds more than "
                + most / MEBIBYTE
                + " MiB. "
                + (size.exact()
                    ? "Reading it needs " + Heap.shortfall(2.0 * (double) size.atMost())
                    : Heap.unknownShortfall()));
  }

  private static String claim(Extents size) {
    return "the header claims " + size.description();
  }
}
