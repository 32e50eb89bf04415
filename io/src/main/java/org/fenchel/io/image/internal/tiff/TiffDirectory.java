package org.fenchel.io.image.internal.tiff;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.fenchel.io.InputException;
import org.jspecify.annotations.Nullable;

/**
 * The fields of one page of a TIFF or BigTIFF file. Every position is checked before it is read.
 */
public final class TiffDirectory {
  public static final int ASCII = 2;
  public static final int SHORT = 3;
  public static final int LONG = 4;
  public static final int RATIONAL = 5;
  public static final int UNDEFINED = 7;

  private static final int FLOAT = 11;
  private static final int DOUBLE = 12;

  /** The bytes in one value, by field type; 0 where there is no such type. */
  private static final int[] SIZES = {0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8};

  private final Path file;
  private final ByteBuffer bytes;

  /** The size of an offset or a count of values: 4, or 8 in BigTIFF. */
  private final int word;

  private final int start;
  private final int entries;

  private TiffDirectory(Path file, ByteBuffer bytes, int word, long start) throws InputException {
    this.file = file;
    this.bytes = bytes;
    this.word = word;
    checkInside(file, bytes, start, countSize(), 1, "a directory");
    this.start = (int) start;
    long count = unsigned(bytes, this.start, countSize());
    checkInside(file, bytes, start + countSize(), count, entrySize(), "a directory");
    this.entries = (int) count;
  }

  public static TiffDirectory first(Path file, ByteBuffer bytes) throws InputException {
    checkInside(file, bytes, 0, 8, 1, "the header");
    bytes.order(bytes.get(0) == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
    int word = bytes.getShort(2) == 43 ? 8 : 4;
    checkInside(file, bytes, word, 1, word, "the header");
    long start = unsigned(bytes, word, word);
    if (start == 0) {
      throw new InputException(
          file, "the TIFF has no pages; it may not have been written to its end.");
    }
    return new TiffDirectory(file, bytes, word, start);
  }

  @Nullable TiffDirectory next() throws InputException {
    checkInside(file, bytes, entry(entries), 1, word, "a directory");
    long next = unsigned(bytes, entry(entries), word);
    return next == 0 ? null : new TiffDirectory(file, bytes, word, next);
  }

  public int start() {
    return start;
  }

  /** Returns the number of values in a field, which is 0 if it is absent. */
  public long count(int tag) {
    int entry = find(tag);
    return entry < 0 ? 0 : unsigned(bytes, entry + 4, word);
  }

  public long integer(int tag, long absent) throws InputException {
    return count(tag) == 0 ? absent : unsigned(bytes, values(find(tag)), size(find(tag)));
  }

  public long[] integers(int tag) throws InputException {
    if (count(tag) == 0) {
      return new long[0];
    }
    int at = values(find(tag));
    int size = size(find(tag));
    long[] values = new long[(int) count(tag)];
    for (int i = 0; i < values.length; i++) {
      values[i] = unsigned(bytes, at + i * size, size);
    }
    return values;
  }

  /** Returns the first value of a numeric field, or NaN if it is absent. */
  public double real(int tag) throws InputException {
    if (count(tag) == 0) {
      return Double.NaN;
    }
    int at = values(find(tag));
    return switch (bytes.getChar(find(tag) + 2)) {
      case RATIONAL -> (double) unsigned(bytes, at, 4) / (double) unsigned(bytes, at + 4, 4);
      case FLOAT -> bytes.getFloat(at);
      case DOUBLE -> bytes.getDouble(at);
      default -> (double) integer(tag, 0);
    };
  }

  public byte[] raw(int tag) throws InputException {
    if (count(tag) == 0) {
      return new byte[0];
    }
    int at = values(find(tag));
    byte[] raw = new byte[(int) count(tag) * size(find(tag))];
    bytes.get(at, raw);
    return raw;
  }

  String text(int tag) throws InputException {
    return new String(raw(tag), StandardCharsets.ISO_8859_1);
  }

  /**
   * Rewrites the file in memory so that this is its only page, with only the fields that describe
   * the samples. The decoder then applies no profile, and cannot trip over private data. This
   * object is of no use afterwards.
   */
  public void isolate() throws InputException {
    int kept = 0;
    for (int i = 0; i < entries; i++) {
      int tag = bytes.getChar(entry(i));
      if (TiffTag.describesSamples(tag) && unsigned(bytes, entry(i) + 4, word) != 0) {
        values(entry(i));
        bytes.put(entry(kept++), bytes, entry(i), entrySize());
      }
    }
    put(start, countSize(), kept);
    put(entry(kept), word, 0);
    put(word, word, start);
  }

  /** Changes, in memory, the first value of an integer field that is present. */
  public void overwrite(int tag, int value) throws InputException {
    put(values(find(tag)), size(find(tag)), value);
  }

  /** Checks that {@code count} items of {@code size} bytes, from {@code at}, are in the file. */
  public static void checkInside(
      Path file, ByteBuffer bytes, long at, long count, int size, String what)
      throws InputException {
    if (at < 0 || at > bytes.limit() || count < 0 || count > (bytes.limit() - at) / size) {
      throw new InputException(
          file,
          "the TIFF is cut off or damaged: "
              + what
              + " at byte "
              + Long.toUnsignedString(at)
              + " runs past the end of the file at byte "
              + bytes.limit()
              + ".");
    }
  }

  private int countSize() {
    return word == 4 ? 2 : 8;
  }

  private int entrySize() {
    return 4 + 2 * word;
  }

  private int entry(int index) {
    return start + countSize() + index * entrySize();
  }

  private int find(int tag) {
    for (int i = 0; i < entries; i++) {
      if (bytes.getChar(entry(i)) == tag) {
        return entry(i);
      }
    }
    return -1;
  }

  private int size(int entry) throws InputException {
    int type = bytes.getChar(entry + 2);
    if (type >= SIZES.length || SIZES[type] == 0) {
      throw new InputException(
          file, "the TIFF is damaged: the field at byte " + entry + " has an unknown type.");
    }
    return SIZES[type];
  }

  /** Returns where the values of an entry are, having checked that they are all there. */
  private int values(int entry) throws InputException {
    long count = unsigned(bytes, entry + 4, word);
    int slot = entry + 4 + word;
    long at = count >= 0 && count <= word / size(entry) ? slot : unsigned(bytes, slot, word);
    checkInside(file, bytes, at, count, size(entry), "field " + (int) bytes.getChar(entry));
    return (int) at;
  }

  private void put(int at, int size, int value) {
    switch (size) {
      case 1 -> bytes.put(at, (byte) value);
      case 2 -> bytes.putShort(at, (short) value);
      case 4 -> bytes.putInt(at, value);
      default -> bytes.putLong(at, value);
    }
  }

  private static long unsigned(ByteBuffer bytes, int at, int size) {
    return switch (size) {
      case 1 -> bytes.get(at) & 0xff;
      case 2 -> bytes.getChar(at);
      case 4 -> Integer.toUnsignedLong(bytes.getInt(at));
      default -> bytes.getLong(at);
    };
  }
}
