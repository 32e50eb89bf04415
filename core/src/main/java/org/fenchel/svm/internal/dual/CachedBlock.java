package org.fenchel.svm.internal.dual;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fenchel.kernel.Precision;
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

  /** So many rows stay in the cache while they are written column by column. */
  private static final int MIRROR_ROWS = 8;

  /** A class is cut into so many stretches, which cached rows are read by. */
  private static final int STRETCHES = 128;

  private final Cache cache;
  private final Workers workers;

  /** Where each stretch of slots begins among the places. */
  private final int[] stretchStarts = new int[2 * STRETCHES + 1];

  /**
   * The set's places in their classes, nearly in order for the sake of prefetching, and their
   * positions.
   */
  private final int[] places;

  private final int[] targets;
  private int positives;

  /** Positions in the set: from the front those with unknown rows, and from the back the rest. */
  private final int[] positions;

  private final List<Dense> pieces = new ArrayList<>();
  private int size;
  private int unknown;

  CachedBlock(Cache cache, int capacity, int threads) {
    this.cache = cache;
    workers = new Workers(threads);
    places = new int[capacity];
    targets = new int[capacity];
    positions = new int[capacity];
  }

  /** Lists those of a pair's points that lack a row, and returns how many there are. */
  int find(ClassPair pair, int[] points, int count, int[] lacking) {
    size = count;
    unknown = 0;
    pieces.clear();
    for (int k = 0; k < count; k++) {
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
    arrange(pair, points);
    return unknown;
  }

  /** A counting sort by stretch. */
  private void arrange(ClassPair pair, int[] points) {
    Arrays.fill(stretchStarts, 0);
    for (int k = 0; k < size; k++) {
      stretchStarts[stretch(pair, pair.slot(points[k])) + 1]++;
    }
    for (int s = 1; s < stretchStarts.length; s++) {
      stretchStarts[s] += stretchStarts[s - 1];
    }
    positives = stretchStarts[STRETCHES];
    for (int k = 0; k < size; k++) {
      int slot = pair.slot(points[k]);
      int at = stretchStarts[stretch(pair, slot)]++;
      places[at] = slot < pair.positives() ? slot : slot - pair.positives();
      targets[at] = k;
    }
  }

  private static int stretch(ClassPair pair, long slot) {
    long positives = pair.positives();
    return (int)
        (slot < positives
            ? slot * STRETCHES / positives
            : STRETCHES + (slot - positives) * STRETCHES / (pair.size() - positives));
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
    workers.run(
        (unknown + MIRROR_ROWS - 1) / MIRROR_ROWS,
        (worker, task) -> mirror(block, task * MIRROR_ROWS));
  }

  private void spread(Dense block, int row) {
    for (int c = unknown - 1; c >= 0; c--) {
      block.set(positions[row] * size + positions[c], block.get(row * unknown + c));
    }
  }

  private void copy(Dense one, Dense other, Dense block, int row) {
    gather(one, 0, positives, block, row * size);
    gather(other, positives, size, block, row * size);
  }

  private void gather(Dense piece, int from, int to, Dense block, int start) {
    if (piece.precision() == Precision.F64 || block.precision() == Precision.F64) {
      for (int k = from; k < to; k++) {
        block.set(start + targets[k], piece.get(places[k]));
      }
      return;
    }
    float[] source = piece.floats();
    float[] target = block.floats();
    int in = piece.offset();
    int out = block.offset() + start;
    for (int k = from; k < to; k++) {
      target[out + targets[k]] = source[in + places[k]];
    }
  }

  /** Completes a few of the rows that were lacking, from the columns of the others. */
  private void mirror(Dense block, int first) {
    int end = Math.min(unknown, first + MIRROR_ROWS);
    for (int c = unknown; c < size; c++) {
      for (int r = first; r < end; r++) {
        block.set(
            positions[r] * size + positions[c], block.get(positions[c] * size + positions[r]));
      }
    }
  }
}
