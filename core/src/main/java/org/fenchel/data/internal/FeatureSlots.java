package org.fenchel.data.internal;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import org.fenchel.svm.Samples;

/** Numbers the features that occur from 0 up, so that an index in the billions costs nothing. */
public final class FeatureSlots {
  private static final int LARGEST_TABLE = 1 << 22;

  /** The slot of each index, or the sorted indices that occur where that would be too long. */
  private final int[] table;

  private final boolean direct;
  private final int count;

  public FeatureSlots(Samples samples) {
    direct = samples.maxIndex() < LARGEST_TABLE;
    RowCursor row = new RowCursor(samples);
    Set<Integer> seenFarApart = new HashSet<>();
    boolean[] occurs = new boolean[direct ? samples.maxIndex() + 1 : 0];
    for (int r = 0; r < samples.count(); r++) {
      int length = row.moveTo(r);
      if (direct) {
        mark(row, length, occurs);
      } else {
        for (int k = 0; k < length; k++) {
          seenFarApart.add(row.index(k));
        }
      }
    }
    if (direct) {
      table = new int[occurs.length];
      int next = 0;
      for (int index = 0; index < table.length; index++) {
        table[index] = occurs[index] ? next++ : -1;
      }
      count = next;
    } else {
      table = seenFarApart.stream().mapToInt(Integer::intValue).sorted().toArray();
      count = table.length;
    }
  }

  private static void mark(RowCursor row, int length, boolean[] occurs) {
    for (int k = 0; k < length; k++) {
      occurs[row.index(k)] = true;
    }
  }

  public int count() {
    return count;
  }

  /** Returns a feature's slot, which is negative if the feature does not occur. */
  public int of(int index) {
    if (direct) {
      return index < table.length ? table[index] : -1;
    }
    return Arrays.binarySearch(table, index);
  }
}
