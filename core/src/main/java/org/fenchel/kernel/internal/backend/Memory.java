package org.fenchel.kernel.internal.backend;

import org.fenchel.kernel.Device;
import org.fenchel.kernel.Precision;

/** Allocates zeroed storage on one device. */
public interface Memory {
  /** The Java heap. */
  Memory HOST =
      new Memory() {
        @Override
        public Device device() {
          return Device.HOST;
        }

        @Override
        public Storage allocate(Precision precision, int length) {
          return new HostStorage(
              precision == Precision.F32 ? new float[length] : new double[length]);
        }

        @Override
        public Storage allocateIndices(int length) {
          return new HostStorage(new int[length]);
        }
      };

  Device device();

  /** Returns how much more a GPU could allocate. The host's limit is that of the heap. */
  default long freeBytes() {
    return Long.MAX_VALUE;
  }

  Storage allocate(Precision precision, int length);

  Storage allocateIndices(int length);
}
