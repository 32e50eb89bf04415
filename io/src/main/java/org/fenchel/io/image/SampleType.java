package org.fenchel.io.image;

import org.fenchel.kernel.Precision;

/**
 * How a file stored its samples, and so how an output stores them where its format can.
 *
 * <p>A depth between these is reported as the next larger one: booleans, palettes and 1 to 4 bits
 * as {@link #UINT8}, packed 12 bits as {@link #UINT16}, and half precision as {@link #FLOAT32}.
 */
public enum SampleType {
  /** Integers from 0 to 255. */
  UINT8(8),
  /** Integers from −128 to 127. */
  INT8(8),
  /** Integers from 0 to 65535. */
  UINT16(16),
  /** Integers from −32768 to 32767. */
  INT16(16),
  /** Integers from 0 to 2³² − 1. */
  UINT32(32),
  /** Integers from −2³¹ to 2³¹ − 1. */
  INT32(32),
  /** Integers from 0 to 2⁶⁴ − 1. */
  UINT64(64),
  /** Integers from −2⁶³ to 2⁶³ − 1. */
  INT64(64),
  /** IEEE single precision. */
  FLOAT32(32),
  /** IEEE double precision. */
  FLOAT64(64);

  private final int bits;

  SampleType(int bits) {
    this.bits = bits;
  }

  /** Returns the smallest integer type with at least this many bits. */
  static SampleType integer(int bits, boolean signed) {
    if (bits <= 8) {
      return signed ? INT8 : UINT8;
    }
    if (bits <= 16) {
      return signed ? INT16 : UINT16;
    }
    if (bits <= 32) {
      return signed ? INT32 : UINT32;
    }
    return signed ? INT64 : UINT64;
  }

  int bits() {
    return bits;
  }

  boolean isFloat() {
    return this == FLOAT32 || this == FLOAT64;
  }

  boolean isSignedInteger() {
    return this == INT8 || this == INT16 || this == INT32 || this == INT64;
  }

  /** Returns the stored value that stands for a pixel of 1. */
  double white() {
    return isFloat() ? 1 : Math.scalb(1.0, isSignedInteger() ? bits - 1 : bits) - 1;
  }

  /** Returns the precision in which pixels of this type are read. */
  Precision precision() {
    return this == FLOAT32 ? Precision.F32 : Precision.F64;
  }

  /** Returns words for a message, such as "16-bit integer". */
  String description() {
    return bits + (isFloat() ? "-bit floating-point" : "-bit integer");
  }
}
