package org.fenchel.program.internal.simplex;

import java.util.Arrays;

/**
 * The rows or the columns of a sparse matrix that changes, in one pool. A line that outgrows its
 * room moves to the end of the pool. Its entries are in no order.
 */
final class DynamicSparseMatrix {
  private final int[] starts;
  private final int[] ends;
  private final int[] limits;
  private int[] indices = new int[64];
  private double[] values = new double[64];
  private int used;

  DynamicSparseMatrix(int count) {
    starts = new int[count];
    ends = new int[count];
    limits = new int[count];
  }

  void clear() {
    Arrays.fill(starts, 0);
    Arrays.fill(ends, 0);
    Arrays.fill(limits, 0);
    used = 0;
  }

  int start(int line) {
    return starts[line];
  }

  int end(int line) {
    return ends[line];
  }

  int length(int line) {
    return ends[line] - starts[line];
  }

  int index(int entry) {
    return indices[entry];
  }

  double value(int entry) {
    return values[entry];
  }

  void set(int entry, double value) {
    values[entry] = value;
  }

  /** Moves a line to where it has room for this many entries. */
  void reserve(int line, int room) {
    int needed = Math.addExact(used, room);
    if (needed > indices.length) {
      int capacity = Math.addExact(needed, needed / 2);
      indices = Arrays.copyOf(indices, capacity);
      values = Arrays.copyOf(values, capacity);
    }
    int length = length(line);
    for (int k = 0; k < length; k++) {
      indices[used + k] = indices[starts[line] + k];
      values[used + k] = values[starts[line] + k];
    }
    starts[line] = used;
    ends[line] = used + length;
    limits[line] = needed;
    used = needed;
  }

  void append(int line, int index, double value) {
    if (ends[line] == limits[line]) {
      reserve(line, 2 * length(line) + 4);
    }
    indices[ends[line]] = index;
    values[ends[line]++] = value;
  }

  /** Returns the entry with this index, which the line must have. */
  int find(int line, int index) {
    int entry = starts[line];
    while (indices[entry] != index) {
      entry++;
    }
    return entry;
  }

  /** Removes the entry with this index and returns its value. The line's last takes its place. */
  double remove(int line, int index) {
    int entry = find(line, index);
    double value = values[entry];
    int last = --ends[line];
    indices[entry] = indices[last];
    values[entry] = values[last];
    return value;
  }

  void empty(int line) {
    ends[line] = starts[line];
  }

  /** {@code x −= factor·line}. */
  void subtract(int line, double factor, double[] x) {
    for (int k = starts[line], end = ends[line]; k < end; k++) {
      x[indices[k]] -= factor * values[k];
    }
  }

  double dot(int line, double[] x) {
    double sum = 0;
    for (int k = starts[line], end = ends[line]; k < end; k++) {
      sum += values[k] * x[indices[k]];
    }
    return sum;
  }
}
