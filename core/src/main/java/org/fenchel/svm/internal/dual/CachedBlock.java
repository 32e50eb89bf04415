package org.fenchel.svm.internal.dual;

import java.util.ArrayList;
import java.util.List;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Workers;
import org.jspecify.annotations.Nullable;

/**
 * Builds a working set's block, on the host, from the rows of its points that are in the cache. By
 * symmetry, only the values among the other points are then left to compute.
 */
final class CachedBlock {
  /** Finds the part of a point's row that has the columns of one class. */
  interface Cache {
    @Nullable Dense piece(int point, int columnClass);
  }

  private final Cache cache;
  private final Workers workers;

  /** For each point of the set: its place in its class, and whether that is the positive one. */
  private final int[] places;

  private final boolean[] positive;

  /** Positions in the set: from the front those with unknown rows, and from the back the rest. */
  private final int[] positions;

  private final List<Dense> pieces = new ArrayList<>();
  private int size;
  private int unknown;

  CachedBlock(Cache cache, int capacity, int threads) {
    this.cache = cache;
    workers = new Workers(threads);
    places = new int[capacity];
    positive = new boolean[capacity];
    positions = new int[capacity];
  }

  /** Lists those of a pair's points that lack a row, and returns how many there are. */
  int find(ClassPair pair, int[] points, int count, int[] lacking) {
    size = count;
    unknown = 0;
    pieces.clear();
    for (int k = 0; k < count; k++) {
      int place = points[k] - pair.classes().start(pair.positive());
      positive[k] = place >= 0 && place < pair.positives();
      places[k] = positive[k] ? place : points[k] - pair.classes().start(pair.negative());
      Dense one = cache.piece(points[k], pair.positive());
      Dense other = cache.piece(points[k], pair.negative());
      if (one == null || other == null) {
        lacking[unknown] = points[k];
        positions[unknown++] = k;
      } else {
        positions[count - 1 - pieces.size() / 2] = k;
        pieces.add(one);
        pieces.add(other);
      }
    }
    return unknown;
  }

  /** Completes a block that begins with the square matrix among the points that lack a row. */
  void complete(Dense block) {
    if (unknown == size) {
      return;
    }
    // Every value moves to a later place, so going backwards overwrites none that is needed.
    for (int r = unknown - 1; r >= 0; r--) {
      spread(block, r);
    }
    workers.run(
        size - unknown,
        (worker, known) ->
            copy(
                pieces.get(2 * known),
                pieces.get(2 * known + 1),
                block,
                positions[size - 1 - known]));
    workers.run(unknown, (worker, r) -> mirror(block, positions[r]));
  }

  private void spread(Dense block, int row) {
    for (int c = unknown - 1; c >= 0; c--) {
      block.set(positions[row] * size + positions[c], block.get(row * unknown + c));
    }
  }

  private void copy(Dense one, Dense other, Dense block, int row) {
    for (int c = 0; c < size; c++) {
      block.set(row * size + c, (positive[c] ? one : other).get(places[c]));
    }
  }

  private void mirror(Dense block, int row) {
    for (int c = unknown; c < size; c++) {
      block.set(row * size + positions[c], block.get(positions[c] * size + row));
    }
  }
}
