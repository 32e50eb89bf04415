package org.fenchel.gpu.internal;

import java.lang.reflect.Array;
import java.util.Objects;

/** Device memory that only grows, and whose contents last until it is next asked for. */
final class DeviceScratch {
  private final Pool pool;
  private Pool.Block block = Pool.Block.EMPTY;

  DeviceScratch(Pool pool) {
    this.pool = pool;
  }

  /** Returns the address of room for this many eight-byte words. */
  long reserve(long words) {
    long bytes = words * Long.BYTES;
    pool.checkOpen();
    if (block.bytes() < bytes) {
      long grown = Math.max(bytes, 2 * block.bytes());
      pool.recycle(block);
      block = Pool.Block.EMPTY;
      block = pool.take(grown);
    }
    return block.address();
  }

  /** Copies the start of an array of primitives here, and returns its address. */
  long upload(Object words, int count) {
    Objects.checkFromIndexSize(0, count, Array.getLength(words));
    long address = reserve(count);
    if (count > 0) {
      pool.stream().upload(words, 0, address, count);
    }
    return address;
  }
}
