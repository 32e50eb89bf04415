package org.fenchel.io.image;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.CharBuffer;
import org.fenchel.io.InputException;
import org.fenchel.io.image.internal.FileBytes;
import org.fenchel.io.image.internal.colour.Colours;
import org.fenchel.io.image.internal.colour.DirectColours;
import org.fenchel.io.internal.NpyType;
import org.jspecify.annotations.Nullable;

/**
 * Takes uncompressed samples from bytes to planes in short runs, through buffers that it reuses.
 */
final class SampleRuns {
  /** The most pixels in a run. */
  static final int RUN = 1 << 12;

  /**
   * How the samples of a row are laid out.
   *
   * @param type the type of a sample, or null if the layout's bits are packed, highest first
   * @param planar whether each band has rows of its own
   */
  record RowFormat(BandLayout layout, @Nullable NpyType type, boolean planar) {}

  private byte[] stored = {};
  private ByteBuffer buffer = ByteBuffer.wrap(stored);
  private @Nullable CharBuffer shorts;
  private char[] unsigned = {};
  private int[] integers = {};
  private double[] numbers = {};
  private double[] row = {};

  /** Returns the most that the buffers take, for pixels of this many samples. */
  static long heldBytes(int bands) {
    return RUN * (30L * bands + 8);
  }

  /** Returns a buffer for a run, with the room that {@link Colours#put} may use. */
  double[] row(int count, int bands) {
    if (row.length < count * (bands + 1)) {
      row = new double[count * (bands + 1)];
    }
    return row;
  }

  int[] integers(int count) {
    if (integers.length < count) {
      integers = new int[count];
    }
    return integers;
  }

  /** Returns numbers as they are stored, in a buffer that the next call overwrites. */
  double[] read(FileBytes bytes, long at, NpyType type, int count) throws InputException {
    load(bytes, at, count * type.bytes(), type.order());
    type.decode(buffer, numbers(count), 0, count);
    return numbers;
  }

  /**
   * Hands on {@code count} pixels from (x, y) along a stored row.
   *
   * @param at the distance from a start to the row, whose first pixel is in the column {@code left}
   * @param starts the position of the samples, or of those of each band if they are planar
   */
  void put(
      FileBytes bytes,
      long at,
      long[] starts,
      RowFormat format,
      int left,
      int x,
      int y,
      int count,
      Planes planes)
      throws InputException {
    BandLayout layout = format.layout();
    NpyType type = format.type();
    boolean direct =
        layout.colours() instanceof DirectColours colours && colours.planes() == colours.channels();
    int stride = format.planar() ? 1 : layout.bands();
    int done = 0;
    while (done < count) {
      int run = Math.min(RUN, count - done);
      long first = (long) (x - left + done) * stride;
      if (direct && type != null && isShortUnsigned(type) && planes.takesUnsigned()) {
        for (int band = 0; band < layout.planes(); band++) {
          if (band == 0 || format.planar()) {
            readUnsigned(bytes, at + starts[band] + first * type.bytes(), type, run * stride);
          }
          int offset = format.planar() ? 0 : band;
          planes.putUnsigned(band, x + done, y, run, unsigned, offset, stride, layout.white());
        }
      } else {
        double[] pixels = interleaved(bytes, at, starts, first, format, run);
        layout.put(pixels, layout.bands(), x + done, y, run, planes);
      }
      done += run;
    }
  }

  private static boolean isShortUnsigned(NpyType type) {
    return type.kind() == NpyType.Kind.UNSIGNED && type.bytes() <= 2;
  }

  private double[] interleaved(
      FileBytes bytes, long at, long[] starts, long first, RowFormat format, int count)
      throws InputException {
    int bands = format.layout().bands();
    double[] pixels = row(count, bands);
    if (!format.planar()) {
      decode(bytes, at + starts[0], first, format, pixels, count * bands);
      return pixels;
    }
    for (int band = 0; band < bands; band++) {
      decode(bytes, at + starts[band], first, format, numbers(count), count);
      for (int i = 0; i < count; i++) {
        pixels[band + i * bands] = numbers[i];
      }
    }
    return pixels;
  }

  /** Converts samples of the row that starts {@code at}, from the one numbered {@code first}. */
  private void decode(
      FileBytes bytes, long at, long first, RowFormat format, double[] target, int count)
      throws InputException {
    NpyType type = format.type();
    if (type != null) {
      load(bytes, at + first * type.bytes(), count * type.bytes(), type.order());
      type.decode(buffer, target, 0, count);
      return;
    }
    int bits = format.layout().bits();
    int skipped = (int) (first * bits % 8);
    load(bytes, at + first * bits / 8, (skipped + count * bits + 7) / 8, ByteOrder.BIG_ENDIAN);
    int next = 0;
    int held = 0;
    int available = -skipped;
    for (int i = 0; i < count; i++) {
      while (available < bits) {
        held = (held << 8) | (stored[next++] & 0xff);
        available += 8;
      }
      available -= bits;
      target[i] = (held >> available) & ((1 << bits) - 1);
    }
  }

  private void readUnsigned(FileBytes bytes, long at, NpyType type, int count)
      throws InputException {
    load(bytes, at, count * type.bytes(), type.order());
    if (unsigned.length < count) {
      unsigned = new char[count];
    }
    if (type.bytes() == 1) {
      for (int i = 0; i < count; i++) {
        unsigned[i] = (char) (stored[i] & 0xff);
      }
      return;
    }
    if (shorts == null) {
      shorts = buffer.asCharBuffer();
    }
    shorts.get(0, unsigned, 0, count);
  }

  private double[] numbers(int count) {
    if (numbers.length < count) {
      numbers = new double[count];
    }
    return numbers;
  }

  private void load(FileBytes bytes, long at, int length, ByteOrder order) throws InputException {
    if (stored.length < length) {
      stored = new byte[length];
      buffer = ByteBuffer.wrap(stored).order(order);
      shorts = null;
    } else if (!buffer.order().equals(order)) {
      buffer.order(order);
      shorts = null;
    }
    bytes.read(at, stored, 0, length);
  }
}
