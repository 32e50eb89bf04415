package org.fenchel.io.image.internal.tiff;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.fenchel.io.InputException;
import org.fenchel.io.image.internal.FileBytes;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Heap;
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
  static final int LONG8 = 16;

  private static final int FLOAT = 11;
  private static final int DOUBLE = 12;
  private static final int MAX_ENTRIES = 1 << 16;

  /** The bytes in one value, by field type; 0 where there is no such type. */
  private static final int[] SIZES = {0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8};

  private final Path file;
  private final FileBytes bytes;

  /** The size of an offset or a count of values: 4, or 8 in BigTIFF. */
  private final int word;

  private final long start;
  private final ByteBuffer entries;

  private TiffDirectory(Path file, FileBytes bytes, ByteOrder order, int word, long start)
      throws InputException {
    this.file = file;
    this.bytes = bytes;
    this.word = word;
    this.start = start;
    checkInside(file, bytes, start, countSize(), 1, "a directory");
    long count = unsigned(load(bytes, order, start, countSize()), 0, countSize());
    checkInside(file, bytes, start + countSize(), count, entrySize(), "a directory");
    if (count > MAX_ENTRIES) {
      throw new InputException(
          file,
          "the TIFF is damaged: the directory at byte "
              + start
              + " has more fields than there are tags.");
    }
    this.entries = load(bytes, order, start + countSize(), (int) count * entrySize());
  }

  public static TiffDirectory first(Path file, FileBytes bytes) throws InputException {
    checkInside(file, bytes, 0, 8, 1, "the header");
    ByteBuffer header = load(bytes, ByteOrder.BIG_ENDIAN, 0, (int) Math.min(16, bytes.length()));
    header.order(header.get(0) == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
    int word = header.getShort(2) == 43 ? 8 : 4;
    checkInside(file, bytes, word, 1, word, "the header");
    long start = unsigned(header, word, word);
    if (start == 0) {
      throw new InputException(
          file, "the TIFF has no pages; it may not have been written to its end.");
    }
    return new TiffDirectory(file, bytes, header.order(), word, start);
  }

  @Nullable TiffDirectory next() throws InputException {
    long end = start + countSize() + entries.limit();
    checkInside(file, bytes, end, 1, word, "a directory");
    long next = unsigned(load(bytes, order(), end, word), 0, word);
    return next == 0 ? null : new TiffDirectory(file, bytes, order(), word, next);
  }

  public long start() {
    return start;
  }

  public ByteOrder order() {
    return entries.order();
  }

  /** Returns the number of values in a field, which is 0 if it is absent. */
  public long count(int tag) {
    int entry = find(tag);
    return entry < 0 ? 0 : unsigned(entries, entry + 4, word);
  }

  public long integer(int tag, long absent) throws InputException {
    return count(tag) == 0 ? absent : unsigned(values(find(tag), 1), 0, size(find(tag)));
  }

  public long[] integers(int tag) throws InputException {
    if (count(tag) == 0) {
      return new long[0];
    }
    ByteBuffer stored = values(find(tag), count(tag));
    int size = size(find(tag));
    long[] values = new long[(int) count(tag)];
    for (int i = 0; i < values.length; i++) {
      values[i] = unsigned(stored, i * size, size);
    }
    return values;
  }

  /** Returns the first value of a numeric field, or NaN if it is absent. */
  public double real(int tag) throws InputException {
    if (count(tag) == 0) {
      return Double.NaN;
    }
    ByteBuffer value = values(find(tag), 1);
    return switch (entries.getChar(find(tag) + 2)) {
      case RATIONAL -> (double) unsigned(value, 0, 4) / (double) unsigned(value, 4, 4);
      case FLOAT -> value.getFloat(0);
      case DOUBLE -> value.getDouble(0);
      default -> (double) integer(tag, 0);
    };
  }

  @SuppressWarnings("ByteBufferBackingArray")
  public byte[] raw(int tag) throws InputException {
    return count(tag) == 0 ? new byte[0] : values(find(tag), count(tag)).array();
  }

  String text(int tag) throws InputException {
    return new String(raw(tag), StandardCharsets.ISO_8859_1);
  }

  /**
   * Returns the fields that say how the samples are coded, without their positions. A decoder that
   * sees no others applies no profile, and cannot trip over private data.
   */
  public TiffFields sampleFields() throws InputException {
    TiffFields fields = new TiffFields(order(), word == 8);
    for (int entry = 0; entry < entries.limit(); entry += entrySize()) {
      int tag = entries.getChar(entry);
      if (TiffTag.describesSamples(tag) && find(tag) == entry && count(tag) != 0) {
        fields.put(tag, entries.getChar(entry + 2), (int) count(tag), raw(tag));
      }
    }
    return fields;
  }

  /** Checks that {@code count} items of {@code size} bytes, from {@code at}, are in the file. */
  public static void checkInside(
      Path file, FileBytes bytes, long at, long count, int size, String what)
      throws InputException {
    if (at < 0 || at > bytes.length() || count < 0 || count > (bytes.length() - at) / size) {
      throw new InputException(
          file,
          "the TIFF is cut off or damaged: "
              + what
              + " at byte "
              + Long.toUnsignedString(at)
              + " runs past the end of the file at byte "
              + bytes.length()
              + ".");
    }
  }

  private int countSize() {
    return word == 4 ? 2 : 8;
  }

  private int entrySize() {
    return 4 + 2 * word;
  }

  private int find(int tag) {
    for (int entry = 0; entry < entries.limit(); entry += entrySize()) {
      if (entries.getChar(entry) == tag) {
        return entry;
      }
    }
    return -1;
  }

  private int size(int entry) throws InputException {
    int type = entries.getChar(entry + 2);
    if (type >= SIZES.length || SIZES[type] == 0) {
      throw new InputException(
          file,
          "the TIFF is damaged: the field at byte "
              + (start + countSize() + entry)
              + " has an unknown type.");
    }
    return SIZES[type];
  }

  /** Returns the first values of an entry, having checked that they are all there. */
  private ByteBuffer values(int entry, long wanted) throws InputException {
    long count = unsigned(entries, entry + 4, word);
    int slot = entry + 4 + word;
    int size = size(entry);
    if (count >= 0 && count <= word / size) {
      byte[] inside = new byte[(int) wanted * size];
      entries.get(slot, inside);
      return ByteBuffer.wrap(inside).order(order());
    }
    long at = unsigned(entries, slot, word);
    String field = "field " + (int) entries.getChar(entry);
    checkInside(file, bytes, at, count, size, field);
    // The values may be widened to longs, beside their bytes.
    double needed = (double) wanted * (size + Long.BYTES);
    if (wanted * size > Shape.MAX_SIZE) {
      throw new InputException(file, "the TIFF's " + field + " is above the limit of 2 GiB.");
    }
    if (needed > (double) Heap.size()) {
      throw new InputException(file, "the TIFF's " + field + " needs " + Heap.shortfall(needed));
    }
    return load(bytes, order(), at, (int) wanted * size);
  }

  private static ByteBuffer load(FileBytes bytes, ByteOrder order, long at, int length)
      throws InputException {
    byte[] loaded = new byte[length];
    bytes.read(at, loaded, 0, length);
    return ByteBuffer.wrap(loaded).order(order);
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
