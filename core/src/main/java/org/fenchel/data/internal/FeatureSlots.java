package org.fenchel.data.internal;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import org.fenchel.svm.Samples;

/** Numbers some features from 0 up, so that an index in the billions costs nothing. */
public final class FeatureSlots {
  private static final int LARGEST_TABLE = 1 << 22;

  private final int[] indices;

  /** The slot of each small index, or −1. Larger ones are searched for. */
  private final int[] table;

  /** Takes the features that occur. */
  public FeatureSlots(Samples samples) {
    this(occurring(samples));
  }

  /** Takes feature indices in ascending order. */
  public FeatureSlots(int[] indices) {
    this.indices = indices;
    int last = indices.length == 0 ? 0 : indices[indices.length - 1];
    table = new int[Math.min(LARGEST_TABLE, last) + 1];
    Arrays.fill(table, -1);
    for (int slot = 0; slot < indices.length && indices[slot] < table.length; slot++) {
      table[indices[slot]] = slot;
    }
  }

  private static int[] occurring(Samples samples) {
    boolean[] small = new boolean[Math.min(LARGEST_TABLE, samples.maxIndex()) + 1];
    Set<Integer> large = new HashSet<>();
    RowCursor row = new RowCursor(samples);
    // Once every index from 1 on has been seen, only index 0 is left to look for.
    int unseen = 1;
    boolean hasZero = samples.firstIndex() == 0;
    for (int r = 0; r < samples.count(); r++) {
      if (unseen > samples.maxIndex()) {
        small[0] |= hasZero && row.moveTo(r) > 0 && row.index(0) == 0;
        continue;
      }
      mark(row, row.moveTo(r), small, large);
      while (unseen < small.length && small[unseen]) {
        unseen++;
      }
    }
    int[] found = new int[small.length + large.size()];
    int count = 0;
    for (int index = 0; index < small.length; index++) {
      if (small[index]) {
        found[count++] = index;
      }
    }
    for (int index : large) {
      found[count++] = index;
    }
    Arrays.sort(found, count - large.size(), count);
    return Arrays.copyOf(found, count);
  }

  private static void mark(RowCursor row, int length, boolean[] small, Set<Integer> large) {
    for (int k = 0; k < length; k++) {
      int index = row.index(k);
      if (index < small.length) {
        small[index] = true;
      } else {
        large.add(index);
      }
    }
  }

  public int count() {
    return indices.length;
  }

  /** Returns the feature index of each slot. It must not be changed. */
  public int[] indices() {
    return indices;
  }

  /** Returns whether the features are so many consecutive ones. */
  boolean isRange(int first, int count) {
    return indices.length == count
        && (count == 0 || (indices[0] == first && indices[count - 1] == first + count - 1));
  }

  /** Returns a feature's slot, which is negative if it has none. */
  public int of(int index) {
    return index < table.length ? table[index] : Arrays.binarySearch(indices, index);
  }
}
