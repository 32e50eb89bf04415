package org.fenchel.blas.internal;

import java.util.concurrent.atomic.AtomicLong;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.FloatPointer;
import org.bytedeco.javacpp.Pointer;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Dense;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/**
 * An ND4J array that only grows, for operands on their way to BLAS. Elements are copied through its
 * pointer, which is many times faster than through {@link INDArray}'s own methods.
 */
final class OffHeap implements AutoCloseable {
  private static final AtomicLong LIVE_BYTES = new AtomicLong();

  private final Precision precision;
  private @Nullable INDArray array;
  private Pointer pointer = new Pointer();
  private int capacity;

  OffHeap(Precision precision) {
    this.precision = precision;
  }

  /** Returns the native memory that all solves hold. */
  static long liveBytes() {
    return LIVE_BYTES.get();
  }

  Precision precision() {
    return precision;
  }

  /** Makes room for this many elements, whose values are then arbitrary. */
  OffHeap reserve(int length) {
    if (length > capacity) {
      close();
      boolean single = precision == Precision.F32;
      array = Nd4j.createUninitializedDetached(single ? DataType.FLOAT : DataType.DOUBLE, length);
      Pointer address = array.data().addressPointer();
      pointer = single ? new FloatPointer(address) : new DoublePointer(address);
      capacity = length;
      LIVE_BYTES.addAndGet((long) capacity * precision.bytes());
    }
    return this;
  }

  /** Copies an array of this precision in. */
  OffHeap load(Dense source) {
    reserve(source.length());
    if (precision == Precision.F32) {
      floats().put(source.floats(), source.offset(), source.length());
    } else {
      doubles().put(source.doubles(), source.offset(), source.length());
    }
    return this;
  }

  /** Copies the first elements out. */
  void store(Dense target) {
    if (precision == Precision.F32) {
      floats().get(target.floats(), target.offset(), target.length());
    } else {
      doubles().get(target.doubles(), target.offset(), target.length());
    }
  }

  FloatPointer floats() {
    return (FloatPointer) pointer;
  }

  DoublePointer doubles() {
    return (DoublePointer) pointer;
  }

  @Override
  public void close() {
    if (array != null) {
      array.close();
      LIVE_BYTES.addAndGet(-(long) capacity * precision.bytes());
    }
    array = null;
    pointer = new Pointer();
    capacity = 0;
  }
}
