package org.fenchel.kernel.internal.backend;

import org.fenchel.kernel.Device;

/** A Java array, left to the garbage collector. */
public record HostStorage(Object hostArray) implements Storage {
  @Override
  public Device device() {
    return Device.HOST;
  }

  @Override
  public void read(int offset, Object target, int targetOffset, int count) {
    System.arraycopy(hostArray, offset, target, targetOffset, count);
  }

  @Override
  public void write(int offset, Object source, int sourceOffset, int count) {
    System.arraycopy(source, sourceOffset, hostArray, offset, count);
  }

  @Override
  public void free() {}
}
