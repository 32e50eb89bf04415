package org.fenchel.gpu.internal;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.fenchel.gpu.internal.driver.Bytes;
import org.fenchel.gpu.internal.driver.Gpu;
import org.fenchel.gpu.internal.driver.WorkStream;
import org.fenchel.kernel.Device;
import org.fenchel.kernel.DeviceException;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.backend.Memory;
import org.fenchel.kernel.internal.backend.Storage;
import org.jspecify.annotations.Nullable;

/**
 * The device memory of one solve, and the stream that works on it. Freed blocks are kept for reuse,
 * because the driver's own allocation is slow and its release waits for the whole device.
 */
final class Pool implements Memory {
  /** A run of device memory. The empty one has address 0 and is unknown to the driver. */
  record Block(long address, long bytes) {
    static final Block EMPTY = new Block(0, 0);
  }

  private final Gpu gpu;
  private final Set<Block> taken = new HashSet<>();
  private final TreeMap<Long, Deque<Block>> spare = new TreeMap<>();

  private @Nullable WorkStream stream;
  private volatile boolean closed;

  Pool(Gpu gpu) {
    this.gpu = gpu;
  }

  Gpu gpu() {
    return gpu;
  }

  WorkStream stream() {
    if (stream == null) {
      checkOpen();
      stream = gpu.takeStream();
    }
    return stream;
  }

  void checkOpen() {
    if (closed) {
      throw new IllegalStateException("The array's workspace has been closed.");
    }
  }

  @Override
  public long freeBytes() {
    return gpu.freeBytes()
        + spare.values().stream().flatMap(Deque::stream).mapToLong(Block::bytes).sum();
  }

  @Override
  public Device device() {
    return Device.CUDA;
  }

  @Override
  public Storage allocate(Precision precision, int length) {
    return zeros(
        precision == Precision.F32 ? float[].class : double[].class, precision.bytes(), length);
  }

  @Override
  public Storage allocateIndices(int length) {
    return zeros(int[].class, Integer.BYTES, length);
  }

  private Storage zeros(Class<?> arrayType, int elementBytes, int length) {
    long bytes = (long) elementBytes * length;
    Block block = take(bytes);
    if (bytes > 0) {
      stream().zero(block.address(), bytes);
    }
    return new DeviceStorage(this, block, arrayType, elementBytes, length);
  }

  /** Returns at least this many bytes, with unknown contents. */
  Block take(long bytes) {
    if (bytes == 0) {
      return Block.EMPTY;
    }
    Map.Entry<Long, Deque<Block>> fit = spare.ceilingEntry(bytes);
    Block block;
    // A much larger block is kept for a later request.
    if (fit != null && fit.getKey() <= bytes + bytes / 4) {
      block = fit.getValue().pop();
      if (fit.getValue().isEmpty()) {
        spare.remove(fit.getKey());
      }
    } else {
      block = fresh(bytes);
    }
    taken.add(block);
    return block;
  }

  private Block fresh(long bytes) {
    // Taking a stream also keeps the context.
    stream();
    long address = gpu.allocate(bytes);
    if (address == 0 && !spare.isEmpty()) {
      releaseSpare();
      address = gpu.allocate(bytes);
    }
    if (address == 0) {
      throw new DeviceException(
          gpu.describe()
              + " is out of memory: the solve holds "
              + Bytes.format(taken.stream().mapToLong(Block::bytes).sum())
              + " and needs "
              + Bytes.format(bytes)
              + " more, but "
              + Bytes.format(gpu.freeBytes())
              + " is free. Use a CPU back end, or a smaller problem.",
          true);
    }
    return new Block(address, bytes);
  }

  /** Takes a block back. Work already launched on it still finishes before its next use. */
  void recycle(Block block) {
    if (taken.remove(block)) {
      spare.computeIfAbsent(block.bytes(), bytes -> new ArrayDeque<>()).push(block);
    }
  }

  /** Returns everything to the driver, whether or not it was given back. */
  void close() {
    closed = true;
    List.copyOf(taken).forEach(this::recycle);
    try {
      releaseSpare();
      if (stream != null) {
        gpu.giveBack(stream);
      }
    } catch (DeviceException e) {
      // A GPU that has failed frees nothing. Whatever read a result from it has been told.
      if (gpu.failure().isEmpty()) {
        throw e;
      }
    } finally {
      stream = null;
    }
  }

  private void releaseSpare() {
    List<Block> blocks = spare.values().stream().flatMap(Deque::stream).toList();
    spare.clear();
    if (stream != null) {
      stream.finish();
    }
    for (Block block : blocks) {
      gpu.free(block.address());
    }
  }
}
