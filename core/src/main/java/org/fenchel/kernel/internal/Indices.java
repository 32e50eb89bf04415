package org.fenchel.kernel.internal;

import java.util.Objects;
import org.fenchel.kernel.internal.backend.Storage;

/** A contiguous run of {@code int} indices on a device. */
public record Indices(Storage storage, int offset, int length) {
  /** Returns the whole host array. This run starts at {@link #offset}. */
  public int[] ints() {
    return (int[]) storage.hostArray();
  }

  /** Returns one index of a run on the host. */
  public int get(int position) {
    return ints()[offset + position];
  }

  /** Copies the indices to the host. */
  public int[] toArray() {
    int[] copy = new int[length];
    storage.read(offset, copy, 0, length);
    return copy;
  }

  public Indices slice(int from, int to) {
    Objects.checkFromToIndex(from, to, length);
    return new Indices(storage, offset + from, to - from);
  }

  /** Overwrites the first {@code count} indices and returns them as a view. */
  public Indices write(int[] source, int count) {
    Indices written = slice(0, count);
    storage.write(offset, source, 0, count);
    return written;
  }
}
