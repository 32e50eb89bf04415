package org.fenchel.kernel.internal.backend;

import org.fenchel.kernel.Device;

/** One allocation. Host arrays passed to it have its own element type, and counts are elements. */
public interface Storage {
  Device device();

  /**
   * Returns the {@code float[]}, {@code double[]} or {@code int[]} that holds the elements.
   *
   * @throws IllegalStateException if they are not on the host
   */
  Object hostArray();

  void read(int offset, Object target, int targetOffset, int count);

  void write(int offset, Object source, int sourceOffset, int count);

  void free();
}
