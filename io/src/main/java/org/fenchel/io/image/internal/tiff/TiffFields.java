package org.fenchel.io.image.internal.tiff;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Map;
import java.util.TreeMap;

/** The fields of a directory that is being put together, for a TIFF or BigTIFF file. */
public final class TiffFields {
  private record Field(int type, int count, ByteBuffer values) {}

  private final Map<Integer, Field> fields = new TreeMap<>();
  private final ByteOrder order;
  private final boolean big;

  public TiffFields(ByteOrder order, boolean big) {
    this.order = order;
    this.big = big;
  }

  /** Returns the start of a file whose first directory follows directly. */
  public byte[] header() {
    byte mark = (byte) (order.equals(ByteOrder.LITTLE_ENDIAN) ? 'I' : 'M');
    byte[] header = new byte[2 * word()];
    ByteBuffer out = ByteBuffer.wrap(header).order(order).put(mark).put(mark);
    if (big) {
      out.putShort((short) 43).putShort((short) 8).putShort((short) 0);
    } else {
      out.putShort((short) 42);
    }
    putWord(out, header.length);
    return header;
  }

  /** Sets a field to values that are already in the file's byte order. */
  public void put(int tag, int type, int count, byte[] values) {
    fields.put(tag, new Field(type, count, ByteBuffer.wrap(values)));
  }

  public void putShorts(int tag, int value, int repeats) {
    ByteBuffer values = allocate(2 * repeats);
    while (values.hasRemaining()) {
      values.putShort((short) value);
    }
    fields.put(tag, new Field(TiffDirectory.SHORT, repeats, values));
  }

  public void putLong(int tag, long value) {
    fields.put(tag, new Field(TiffDirectory.LONG, 1, allocate(4).putInt((int) value)));
  }

  /** Sets positions or lengths, which have 64 bits in BigTIFF. */
  public void putWords(int tag, long[] numbers) {
    ByteBuffer values = allocate(word() * numbers.length);
    for (long number : numbers) {
      putWord(values, number);
    }
    fields.put(
        tag, new Field(big ? TiffDirectory.LONG8 : TiffDirectory.LONG, numbers.length, values));
  }

  public void putRational(int tag, double value) {
    long denominator = 1;
    while (denominator < 1_000_000_000
        && value * (double) denominator != Math.rint(value * (double) denominator)
        && value * (double) denominator * 10 <= Integer.MAX_VALUE) {
      denominator *= 10;
    }
    long numerator = Math.min(0xffff_ffffL, Math.round(value * (double) denominator));
    ByteBuffer values = allocate(8).putInt((int) numerator).putInt((int) denominator);
    fields.put(tag, new Field(TiffDirectory.RATIONAL, 1, values));
  }

  /** Returns the length of the directory with its values, which does not depend on its position. */
  public int length() {
    int length = tableLength();
    for (Field field : fields.values()) {
      int size = field.values().capacity();
      length += size <= word() ? 0 : aligned(size);
    }
    return length;
  }

  /** Returns the directory for the position {@code at}, with that of the next one or 0. */
  public byte[] directory(long at, long next) {
    byte[] directory = new byte[length()];
    ByteBuffer out = ByteBuffer.wrap(directory).order(order);
    if (big) {
      out.putLong(fields.size());
    } else {
      out.putShort((short) fields.size());
    }
    int end = tableLength();
    for (Map.Entry<Integer, Field> entry : fields.entrySet()) {
      Field field = entry.getValue();
      int size = field.values().capacity();
      out.putShort(entry.getKey().shortValue()).putShort((short) field.type());
      putWord(out, field.count());
      int slot = out.position();
      putWord(out, size <= word() ? 0 : at + end);
      field.values().get(0, directory, size <= word() ? slot : end, size);
      end += size <= word() ? 0 : aligned(size);
    }
    putWord(out, next);
    return directory;
  }

  private int word() {
    return big ? 8 : 4;
  }

  private int tableLength() {
    return aligned((big ? 8 : 2) + (4 + 2 * word()) * fields.size() + word());
  }

  private void putWord(ByteBuffer out, long value) {
    if (big) {
      out.putLong(value);
    } else {
      out.putInt((int) value);
    }
  }

  private static int aligned(int size) {
    return (size + 7) & -8;
  }

  private ByteBuffer allocate(int size) {
    return ByteBuffer.allocate(size).order(order);
  }
}
