package org.fenchel.io.image.internal.tiff;

import java.nio.ByteBuffer;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import org.fenchel.io.InputException;
import org.fenchel.io.image.internal.FileBytes;
import org.jspecify.annotations.Nullable;

/**
 * Undoes TIFF's lossless compressions, from a stretch of a file into a given array. Unlike the
 * decoders of ImageIO plug-ins, it allocates nothing for each strip.
 *
 * <p>Each method returns the number of bytes that it gave, or {@link #DAMAGED}.
 */
public final class TiffUnpacker implements AutoCloseable {
  public static final int DAMAGED = -1;

  /** The heap that the buffers and tables take. */
  public static final int HELD_BYTES = 1 << 16;

  private static final int BUFFER = 1 << 14;
  private static final int CLEAR = 256;
  private static final int END = 257;
  private static final int MAX_CODE_BITS = 12;

  private final FileBytes bytes;
  private final byte[] input = new byte[BUFFER];
  private final byte[] discarded = new byte[BUFFER];

  /** The string of an LZW code is a stretch of the output so far. */
  private final int[] starts = new int[1 << MAX_CODE_BITS];

  private final int[] lengths = new int[1 << MAX_CODE_BITS];
  private @Nullable Inflater inflater;
  private long position;
  private long end;
  private int used;
  private int filled;

  public TiffUnpacker(FileBytes bytes) {
    this.bytes = bytes;
  }

  /** Chooses the compressed bytes for the next call. */
  public void start(long at, long count) {
    position = at;
    end = at + count;
    used = 0;
    filled = 0;
  }

  /**
   * Inflates, and goes on to the checksum at the end of the stream.
   *
   * @param most the length beyond which a padded stream is not worth following
   */
  public int inflate(byte[] target, int offset, int length, long most) throws InputException {
    if (inflater == null) {
      inflater = new Inflater();
    }
    Inflater zlib = inflater;
    zlib.reset();
    int done = 0;
    try {
      while (!zlib.finished()) {
        int count;
        if (done < length) {
          count = zlib.inflate(target, offset + done, length - done);
          done += count;
        } else {
          count = zlib.inflate(discarded);
        }
        if (zlib.getBytesWritten() > most) {
          return DAMAGED;
        }
        if (count == 0 && !zlib.finished()) {
          if (!zlib.needsInput() || !refill()) {
            return DAMAGED;
          }
          zlib.setInput(input, 0, filled);
        }
      }
      return done;
    } catch (DataFormatException e) {
      return DAMAGED;
    }
  }

  /** Undoes PackBits: n &lt; 128 precedes n + 1 literal bytes, and n &gt; 128 one for 257 − n. */
  public int unpackBits(byte[] target, int offset, int length) throws InputException {
    int done = 0;
    while (done < length) {
      int code = next();
      if (code == 128) {
        continue;
      }
      int count = Math.min(length - done, code < 128 ? code + 1 : 257 - code);
      int value = next();
      for (int i = 0; i < count && value >= 0; i++) {
        target[offset + done++] = (byte) value;
        value = code < 128 && i + 1 < count ? next() : value;
      }
      if (value < 0) {
        break;
      }
    }
    return done;
  }

  /** Undoes LZW, also in the form from before TIFF 6, which starts with the lowest bit. */
  public int unpackLzw(byte[] target, int offset, int length) throws InputException {
    boolean old = refill() && filled > 1 && input[0] == 0 && (input[1] & 1) != 0;
    int at = offset;
    int stop = offset + length;
    int held = 0;
    int available = 0;
    int bits = 9;
    int free = END + 1;
    int previous = 0;
    while (at < stop) {
      while (available < bits) {
        int value = next();
        if (value < 0) {
          return at - offset;
        }
        held = old ? held | (value << available) : (held << 8) | value;
        available += 8;
      }
      available -= bits;
      int code = (old ? held : held >> available) & ((1 << bits) - 1);
      held = old ? held >>> bits : held;
      if (code == END) {
        break;
      }
      if (code == CLEAR) {
        bits = 9;
        free = END + 1;
        previous = 0;
        continue;
      }
      if (previous > 0 && free < starts.length) {
        starts[free] = at - previous;
        lengths[free++] = previous + 1;
      }
      if (code < CLEAR) {
        previous = 1;
        target[at] = (byte) code;
      } else if (code < free) {
        previous = Math.min(lengths[code], stop - at);
        // Byte by byte, because the newest string ends in the first byte of its own copy.
        for (int i = 0, from = starts[code]; i < previous; i++) {
          target[at + i] = target[from + i];
        }
      } else {
        return DAMAGED;
      }
      at += previous;
      if (bits < MAX_CODE_BITS && free + (old ? 0 : 1) >= 1 << bits) {
        bits++;
      }
    }
    return at - offset;
  }

  /**
   * Undoes horizontal differencing in one row.
   *
   * @param size the bytes in a sample
   * @param stride the bytes in a pixel
   */
  public static void sumDifferences(
      ByteBuffer samples, int start, int length, int size, int stride) {
    for (int at = start + stride; at < start + length; at += size) {
      switch (size) {
        case 1 -> samples.put(at, (byte) (samples.get(at) + samples.get(at - stride)));
        case 2 ->
            samples.putShort(at, (short) (samples.getShort(at) + samples.getShort(at - stride)));
        case 4 -> samples.putInt(at, samples.getInt(at) + samples.getInt(at - stride));
        default -> samples.putLong(at, samples.getLong(at) + samples.getLong(at - stride));
      }
    }
  }

  private int next() throws InputException {
    return used < filled || refill() ? input[used++] & 0xff : -1;
  }

  private boolean refill() throws InputException {
    used = 0;
    filled = (int) Math.min(BUFFER, end - position);
    bytes.read(position, input, 0, filled);
    position += filled;
    return filled > 0;
  }

  @Override
  public void close() {
    if (inflater != null) {
      inflater.end();
    }
  }
}
