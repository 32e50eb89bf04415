package org.fenchel.kernel.internal;

import org.fenchel.kernel.Device;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.backend.HostStorage;

/**
 * A buffer that holds one operand of any precision and device as {@code f64} on the host. It only
 * grows.
 */
final class StagingBuffer {
  private double[] doubles = new double[0];
  private float[] floats = new float[0];

  /** Returns the array itself if it is {@code f64} on the host, and otherwise a copy. */
  Dense input(Dense array) {
    return isDirect(array) ? array : copy(array);
  }

  /** Returns the array itself if it is {@code f64} on the host, and otherwise room for it. */
  Dense output(Dense array) {
    return isDirect(array) ? array : room(array);
  }

  /** Returns a copy that the caller may overwrite. */
  Dense copy(Dense array) {
    Dense copy = room(array);
    int length = array.length();
    if (array.precision() == Precision.F64) {
      array.read(doubles);
    } else {
      array.storage().read(array.offset(), floats(length), 0, length);
      for (int i = 0; i < length; i++) {
        doubles[i] = floats[i];
      }
    }
    return copy;
  }

  /** Brings an array up to date with what {@link #input} or {@link #output} returned for it. */
  void store(Dense array) {
    int length = array.length();
    if (isDirect(array) || length == 0) {
      return;
    }
    if (array.precision() == Precision.F64) {
      array.write(doubles);
      return;
    }
    float[] rounded = floats(length);
    for (int i = 0; i < length; i++) {
      rounded[i] = (float) doubles[i];
    }
    array.storage().write(array.offset(), rounded, 0, length);
  }

  private Dense room(Dense array) {
    if (doubles.length < array.length()) {
      doubles = new double[array.length()];
    }
    return new Dense(new HostStorage(doubles), 0, array.shape(), Precision.F64, null);
  }

  private float[] floats(int length) {
    if (floats.length < length) {
      floats = new float[length];
    }
    return floats;
  }

  private static boolean isDirect(Dense array) {
    return array.precision() == Precision.F64 && array.device() == Device.HOST;
  }
}
