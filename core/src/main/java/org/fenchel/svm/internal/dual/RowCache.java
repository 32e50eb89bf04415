package org.fenchel.svm.internal.dual;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Workspace;
import org.jspecify.annotations.Nullable;

/**
 * Kernel rows within a fixed number of bytes, on the workspace's device.
 *
 * <p>Rows are appended to a ring of large chunks, and the oldest chunk is reused when the ring is
 * full. So a batch of new rows is contiguous and comes from one matrix product, rows of any length
 * share the budget, and the garbage collector sees a few big arrays.
 */
final class RowCache {
  private static final long LARGEST_CHUNK_BYTES = (16 << 20) - 1024;
  private static final int FEWEST_CHUNKS = 8;

  /** What the map's entry and the view of one row take. */
  private static final int BOOKKEEPING_BYTES = 200;

  private final Workspace workspace;
  private final Precision precision;
  private final int chunkLength;
  private final int maxChunks;
  private final Map<Long, Dense> rows = new HashMap<>();
  private final Deque<Chunk> ring = new ArrayDeque<>();

  private final Deque<Chunk> spare = new ArrayDeque<>();
  private boolean overflowed;

  private static final class Chunk {
    final Dense memory;
    final List<Long> keys = new ArrayList<>();
    int used;

    Chunk(Dense memory) {
      this.memory = memory;
    }
  }

  /** Sets up a cache that takes memory only as it fills, for rows of about the given length. */
  RowCache(
      long bytes, int typicalLength, long wholeMatrix, Precision precision, Workspace workspace) {
    this.workspace = workspace;
    this.precision = precision;
    double rowBytes = (double) typicalLength * precision.bytes();
    long usable = (long) (bytes * (rowBytes / (rowBytes + BOOKKEEPING_BYTES)));
    long chunkBytes = Math.min(usable / FEWEST_CHUNKS, LARGEST_CHUNK_BYTES);
    this.chunkLength = (int) Math.min(chunkBytes / precision.bytes(), wholeMatrix);
    this.maxChunks =
        chunkLength == 0
            ? 0
            : (int) Math.min(Integer.MAX_VALUE, usable / precision.bytes() / chunkLength);
  }

  boolean canHold(int length) {
    return length <= chunkLength;
  }

  @Nullable Dense get(long key) {
    return rows.get(key);
  }

  /**
   * Makes room for up to {@code count} rows, and at least one, as the rows of a matrix. Rows got
   * earlier may be overwritten.
   */
  Dense reserve(int count, int length) {
    Chunk chunk = ring.peekLast();
    if (chunk == null || chunkLength - chunk.used < length) {
      if (ring.size() == maxChunks) {
        overflowed = true;
        evict();
      }
      chunk =
          spare.isEmpty()
              ? new Chunk(workspace.zeros(Shape.of(chunkLength), precision))
              : spare.pop();
      ring.addLast(chunk);
    }
    Dense batch =
        chunk.memory.view(
            chunk.used, Shape.of(Math.min(count, (chunkLength - chunk.used) / length), length));
    chunk.used += batch.length();
    return batch;
  }

  /** Names a row of the latest reservation. */
  void put(long key, Dense row) {
    rows.put(key, row);
    ring.getLast().keys.add(key);
  }

  /** Returns whether any row has had to make way. */
  boolean hasOverflowed() {
    return overflowed || maxChunks == 0;
  }

  /** Returns whether a row of this length would displace none. */
  boolean hasRoom(int length) {
    return canHold(length)
        && (ring.size() < maxChunks || chunkLength - ring.getLast().used >= length);
  }

  /** Forgets all rows, and keeps their memory. */
  void clear() {
    while (!ring.isEmpty()) {
      evict();
    }
    overflowed = false;
  }

  private void evict() {
    Chunk oldest = ring.removeFirst();
    for (Long key : oldest.keys) {
      rows.remove(key);
    }
    oldest.keys.clear();
    oldest.used = 0;
    spare.push(oldest);
  }
}
