package org.fenchel.svm.internal.dual;

import org.fenchel.data.internal.Classes;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Workspace;
import org.jspecify.annotations.Nullable;

/**
 * How the memory for kernel values is divided.
 *
 * <p>Where several pairs of classes fit, each lane gets a cache that it empties for each block of
 * pairs. What it holds, and so the order of its sums, is then the same for any number of lanes. The
 * rest of the memory keeps rows for other pairs until it is full, and only spares computing them.
 * Otherwise one lane has all the memory.
 *
 * <p>On a GPU, lanes keep it busy while single blocks solve their working sets. They have equal
 * shares, and no rows in common.
 */
public final class CachePlan {
  /** One lane takes at most one of so many parts of the memory, and one is left for shared rows. */
  private static final int PARTS = 3;

  /** A GPU runs so many streams at once, unless it is told otherwise. */
  private static final int GPU_LANES = 8;

  private final boolean independent;
  private final long laneBytes;
  private final int lanes;
  private final boolean sharesAll;
  private final @Nullable RowCache shared;

  /**
   * Plans for up to so many lanes.
   *
   * @param repeated whether each pair is solved again later, as in cross-validation
   */
  public CachePlan(
      KernelValues values,
      Classes classes,
      long bytes,
      int mostLanes,
      boolean repeated,
      Workspace workspace) {
    double element = values.precision().bytes();
    double rows = Math.pow(classes.largestPair(), 2) * element;
    double block =
        2 * Math.pow(KernelMatrix.usefulSetSize(values, classes.largestPair()), 2) * element;
    boolean expensive = KernelMatrix.isExpensive(values);
    // Chunks are filled unevenly, and rows need some bookkeeping.
    double own =
        Math.min(block + 1.5 * rows + 400.0 * classes.largestPair(), (double) bytes / PARTS);
    if (workspace.isOnHost()) {
      independent = classes.count() > 2 && own >= block + (expensive ? rows / 2 : 0);
      laneBytes = independent ? (long) own : bytes;
      lanes = independent ? (int) Math.min(mostLanes, (bytes - bytes / PARTS) / laneBytes) : 1;
    } else {
      double pairs = classes.count() * (classes.count() - 1.0) / 2;
      int shares = (int) Math.max(1, Math.min(Math.min(GPU_LANES, pairs), (double) bytes / block));
      independent = shares > 1;
      laneBytes = bytes / shares;
      lanes = Math.min(mostLanes, shares);
    }
    sharesAll = repeated;
    long points = classes.rows().length;
    shared =
        independent && expensive && workspace.isOnHost()
            ? new RowCache(
                bytes - lanes * laneBytes,
                (int) (points / classes.count()),
                points * points,
                values.precision(),
                workspace.forOneTask())
            : null;
  }

  public int lanes() {
    return lanes;
  }

  boolean isIndependent() {
    return independent;
  }

  long laneBytes() {
    return laneBytes;
  }

  /** Returns a row that any lane has kept. It is never overwritten. */
  synchronized @Nullable Dense sharedRow(long key) {
    return shared != null ? shared.get(key) : null;
  }

  /** Keeps a copy of a row if there is room. One across two classes serves only their own pair. */
  synchronized void offer(long key, Dense row, boolean withinClass) {
    if (shared != null
        && (withinClass || sharesAll)
        && shared.hasRoom(row.length())
        && shared.get(key) == null) {
      Dense copy = shared.reserve(1, row.length());
      copy.send(row);
      shared.put(key, copy);
    }
  }
}
