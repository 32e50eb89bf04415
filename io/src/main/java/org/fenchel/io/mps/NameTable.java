package org.fenchel.io.mps;

import java.util.Arrays;
import java.util.List;
import org.fenchel.io.internal.Encodings;

/** Numbers names in the order of their arrival, and finds them by their bytes. */
final class NameTable {
  private static final int MOST = 250_000_000;
  private static final long MIXER = 0x9e3779b97f4a7c15L;

  /** Up to this length, a name is its own key. */
  private static final int SHORT = 7;

  private byte[] pool = new byte[1 << 10];
  private int[] starts = new int[1 << 6];

  /**
   * Open addressing, in pairs: a name's key, and its start in the pool above its number plus one.
   * Cache misses here are most of the time that a large file takes, and a short name has only one.
   */
  private long[] slots = new long[1 << 8];

  private int size;

  int size() {
    return size;
  }

  /** Returns the name's number, or −1. */
  int find(byte[] text, int from, int to) {
    long key = key(text, from, to);
    for (int at = home(key); slots[at + 1] != 0; at = (at + 2) & (slots.length - 1)) {
      if (slots[at] == key
          && (to - from <= SHORT || isAt((int) (slots[at + 1] >>> 32), text, from, to))) {
        return (int) slots[at + 1] - 1;
      }
    }
    return -1;
  }

  boolean is(int index, byte[] text, int from, int to) {
    return starts[index + 1] - starts[index] == to - from && isAt(starts[index], text, from, to);
  }

  private boolean isAt(int start, byte[] text, int from, int to) {
    return Arrays.equals(pool, start, start + to - from, text, from, to);
  }

  /** Adds a name that is not there yet, and returns its number. */
  int add(byte[] text, int from, int to) {
    if (size + 1 == starts.length) {
      starts = Arrays.copyOf(starts, 2 * starts.length);
      long[] old = slots;
      slots = new long[Math.multiplyExact(2, old.length)];
      for (int at = 0; at < old.length; at += 2) {
        if (old[at + 1] != 0) {
          place(old[at], old[at + 1]);
        }
      }
    }
    int start = starts[size];
    int end = Math.addExact(start, to - from);
    if (end > pool.length) {
      pool = Arrays.copyOf(pool, (int) Math.max(end, Math.min(2L * end, MatrixEntries.MOST)));
    }
    System.arraycopy(text, from, pool, start, to - from);
    starts[++size] = end;
    place(key(text, from, to), (long) start << 32 | size);
    return size - 1;
  }

  /** Returns whether one more name, however long its line, is sure to fit. */
  boolean hasRoom() {
    return size < MOST && starts[size] < Integer.MAX_VALUE - (1 << 29);
  }

  private void place(long key, long value) {
    int at = home(key);
    while (slots[at + 1] != 0) {
      at = (at + 2) & (slots.length - 1);
    }
    slots[at] = key;
    slots[at + 1] = value;
  }

  private int home(long key) {
    return (int) (((key ^ key >>> 32) * MIXER) >>> 32) & (slots.length - 2);
  }

  /** Equal keys have equal lengths. Short names are positive, and long ones a negative hash. */
  private static long key(byte[] text, int from, int to) {
    int length = to - from;
    long key = length;
    if (length <= SHORT) {
      for (int at = from; at < to; at++) {
        key = key << 8 | (text[at] & 0xff);
      }
      return key;
    }
    for (int at = from; at < to; at++) {
      key = (key + text[at]) * MIXER;
    }
    return Long.MIN_VALUE | (key & -(1L << 29)) | length;
  }

  String name(int index) {
    return Encodings.decode(pool, starts[index], starts[index + 1]);
  }

  List<String> names() {
    String[] names = new String[size];
    for (int i = 0; i < size; i++) {
      names[i] = name(i);
    }
    return Arrays.asList(names);
  }
}
