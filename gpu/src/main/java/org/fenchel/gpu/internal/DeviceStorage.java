package org.fenchel.gpu.internal;

import java.lang.reflect.Array;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.fenchel.gpu.internal.driver.Gpu;
import org.fenchel.kernel.Device;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.backend.Storage;

/** An array in a block of a pool. */
final class DeviceStorage implements Storage {
  private final Pool pool;
  private final Pool.Block block;
  private final Class<?> arrayType;
  private final int elementBytes;
  private final int length;
  private boolean freed;

  /** The jobs of products with the matrices whose row starts these are, by offset and length. */
  private final Map<List<Integer>, SparseJobs> jobs = new HashMap<>(0);

  DeviceStorage(Pool pool, Pool.Block block, Class<?> arrayType, int elementBytes, int length) {
    this.pool = pool;
    this.block = block;
    this.arrayType = arrayType;
    this.elementBytes = elementBytes;
    this.length = length;
  }

  /** Returns the address of an element, for a kernel on the given GPU. */
  static long address(Storage storage, int offset, Gpu gpu) {
    if (storage instanceof DeviceStorage here && here.pool.gpu() == gpu) {
      return here.address(offset);
    }
    throw new IllegalArgumentException("An operand is not on " + gpu.describe() + ".");
  }

  private long address(int offset) {
    pool.checkOpen();
    if (freed) {
      throw new IllegalStateException("The array's workspace has been closed.");
    }
    return block.address() + bytes(offset);
  }

  @Override
  public Device device() {
    return Device.CUDA;
  }

  @Override
  public Object hostArray() {
    throw new IllegalStateException("The array is on a GPU, and must be copied to the host first.");
  }

  @Override
  public void read(int offset, Object target, int targetOffset, int count) {
    checkRange(offset, target, targetOffset, count);
    if (count > 0) {
      pool.stream().download(address(offset), target, targetOffset, count);
    }
  }

  @Override
  public void write(int offset, Object source, int sourceOffset, int count) {
    checkRange(offset, source, sourceOffset, count);
    if (count > 0) {
      pool.stream().upload(source, sourceOffset, address(offset), count);
      dropJobs();
    }
  }

  /** Returns the jobs of a product with a matrix, which last until its row starts are written. */
  static SparseJobs jobs(Indices rowStarts) {
    DeviceStorage storage = (DeviceStorage) rowStarts.storage();
    return storage.jobs.computeIfAbsent(
        List.of(rowStarts.offset(), rowStarts.length()),
        unused -> SparseJobs.plan(rowStarts.toArray(), storage.pool));
  }

  private void dropJobs() {
    jobs.values().forEach(planned -> pool.recycle(planned.table()));
    jobs.clear();
  }

  /** A copy on the device checks nothing. */
  private void checkRange(int offset, Object array, int arrayOffset, int count) {
    Objects.checkFromIndexSize(offset, count, length);
    Objects.checkFromIndexSize(arrayOffset, count, Array.getLength(arrayType.cast(array)));
  }

  private long bytes(int elements) {
    return (long) elements * elementBytes;
  }

  @Override
  public void free() {
    if (!freed) {
      freed = true;
      pool.recycle(block);
      dropJobs();
    }
  }
}
