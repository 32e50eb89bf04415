package org.fenchel.io.internal;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * The type of the elements of a NumPy array.
 *
 * @param bytes the size of one number; a complex element is two numbers
 */
public record NpyType(Kind kind, int bytes, ByteOrder order) {
  /** The families of numeric types. */
  public enum Kind {
    BOOLEAN,
    SIGNED,
    UNSIGNED,
    FLOAT,
    COMPLEX
  }

  /** Returns the type that a text such as {@code <f8} names, or null if it is none of ours. */
  static @Nullable NpyType parse(String text) {
    ByteOrder order = text.startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    String code = !text.isEmpty() && "<>|=".indexOf(text.charAt(0)) >= 0 ? text.substring(1) : text;
    return switch (code) {
      case "b1", "?" -> new NpyType(Kind.BOOLEAN, 1, order);
      case "i1", "i2", "i4", "i8" -> new NpyType(Kind.SIGNED, code.charAt(1) - '0', order);
      case "u1", "u2", "u4", "u8" -> new NpyType(Kind.UNSIGNED, code.charAt(1) - '0', order);
      case "f2", "f4", "f8" -> new NpyType(Kind.FLOAT, code.charAt(1) - '0', order);
      case "c8" -> new NpyType(Kind.COMPLEX, 4, order);
      case "c16" -> new NpyType(Kind.COMPLEX, 8, order);
      default -> null;
    };
  }

  public int numbersPerElement() {
    return kind == Kind.COMPLEX ? 2 : 1;
  }

  /** Converts the first {@code count} numbers of a buffer that has this type's byte order. */
  @SuppressWarnings("ByteBufferBackingArray")
  public void decode(ByteBuffer source, double[] target, int offset, int count) {
    if (kind == Kind.UNSIGNED && bytes == 1) {
      byte[] stored = source.array();
      for (int i = 0; i < count; i++) {
        target[offset + i] = stored[i] & 0xff;
      }
    } else if (kind == Kind.SIGNED && bytes == 2) {
      for (int i = 0; i < count; i++) {
        target[offset + i] = source.getShort(2 * i);
      }
    } else if (kind != Kind.FLOAT && kind != Kind.COMPLEX) {
      for (int i = 0; i < count; i++) {
        target[offset + i] = integer(source, i);
      }
    } else if (bytes == 8) {
      source.asDoubleBuffer().get(target, offset, count);
    } else {
      for (int i = 0; i < count; i++) {
        target[offset + i] = bytes == 4 ? source.getFloat(4 * i) : half(source.getShort(2 * i));
      }
    }
  }

  private double integer(ByteBuffer source, int index) {
    long signed =
        switch (bytes) {
          case 1 -> source.get(index);
          case 2 -> source.getShort(2 * index);
          case 4 -> source.getInt(4 * index);
          default -> source.getLong(8 * index);
        };
    if (kind == Kind.BOOLEAN) {
      return signed == 0 ? 0 : 1;
    }
    if (kind == Kind.SIGNED || signed >= 0) {
      return (double) signed;
    }
    // Halving with a sticky low bit makes the conversion of a 64-bit value round only once.
    return bytes == 8
        ? 2.0 * ((signed >>> 1) | (signed & 1))
        : (double) (signed + (1L << (8 * bytes)));
  }

  /** IEEE 754 binary16: a sign, 5 bits of exponent with bias 15, and 10 bits of fraction. */
  private static double half(short bits) {
    int exponent = (bits >> 10) & 0x1f;
    int fraction = bits & 0x3ff;
    double magnitude;
    if (exponent == 0x1f) {
      magnitude = fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
    } else if (exponent == 0) {
      magnitude = fraction * 0x1p-24;
    } else {
      magnitude = Math.scalb(1024.0 + fraction, exponent - 25);
    }
    return bits < 0 ? -magnitude : magnitude;
  }
}
