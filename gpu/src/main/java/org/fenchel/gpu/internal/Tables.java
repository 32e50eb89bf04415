package org.fenchel.gpu.internal;

import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Dense;

/** Lists of arrays as tables of pointers on the device. A loop uploads each of its tables once. */
final class Tables {
  private static final int CAPACITY = 256;

  private final Pool pool;
  private final Map<List<Long>, Pool.Block> recent = new LinkedHashMap<>(16, 0.75f, true);

  Tables(Pool pool) {
    this.pool = pool;
  }

  /** The address of a table, and the size of the distinct arrays in it. */
  record Table(long address, long bytes) {}

  /** Returns a table, which stays valid for at least the next launch. */
  Table of(List<Dense> arrays) {
    return new Table(table(addresses(arrays)), bytes(arrays));
  }

  /** The same for a table of {@code Widened}, in which each array has its own precision. */
  Table widened(List<Dense> arrays) {
    long[] addresses = addresses(arrays);
    long[] words = new long[2 * addresses.length];
    for (int i = 0; i < addresses.length; i++) {
      words[2 * i] = addresses[i];
      words[2 * i + 1] = arrays.get(i).precision() == Precision.F64 ? 1 : 0;
    }
    return new Table(table(words), bytes(arrays));
  }

  private static long bytes(List<Dense> arrays) {
    return arrays.stream()
        .distinct()
        .mapToLong(array -> array.size() * array.precision().bytes())
        .sum();
  }

  private long table(long[] words) {
    List<Long> key = Arrays.stream(words).boxed().toList();
    Pool.Block table = recent.get(key);
    if (table == null) {
      if (recent.size() == CAPACITY) {
        Iterator<Pool.Block> oldest = recent.values().iterator();
        pool.recycle(oldest.next());
        oldest.remove();
      }
      long bytes = (long) words.length * Long.BYTES;
      table = pool.take(bytes);
      pool.stream().upload(words, 0, table.address(), words.length);
      recent.put(key, table);
    }
    return table.address();
  }

  long[] addresses(List<Dense> arrays) {
    return arrays.stream()
        .mapToLong(array -> DeviceStorage.address(array.storage(), array.offset(), pool.gpu()))
        .toArray();
  }

  /** Forgets tables whose memory the pool has released. */
  void clear() {
    recent.clear();
  }
}
