package org.fenchel.simd.internal.gram;

import java.util.Arrays;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.simd.internal.matrix.TileF32;

/**
 * The non-zeros of some rows of a dense matrix, for {@link SparseTileF32}. Rows come in pairs whose
 * entries alternate, and the shorter of a pair is padded with zeros. Its memory only grows.
 */
public final class NonzerosF32 {
  /** A step that looks up its row of the panel takes two or three times as long as a plain one. */
  private static final double MOST_FILLED = 0.35;

  /** If the rows are denser than that, listing stops after about this many. */
  private static final int TRIAL_ROWS = 4;

  float[] values = new float[0];

  /** For each entry, where its row of a panel begins. */
  int[] offsets = new int[0];

  /** Where each pair's entries begin, and the last end. */
  int[] starts = new int[1];

  /** Lists the rows, unless they turn out too dense to gain from it. Returns whether it did. */
  boolean list(Dense matrix, Indices rows) {
    int depth = matrix.columns();
    int pairs = (rows.length() + 1) / 2;
    if (starts.length <= pairs) {
      starts = new int[pairs + 1];
    }
    for (int pair = 0; pair < pairs; pair++) {
      int start = starts[pair];
      int room = Math.addExact(start, 2 * depth);
      if (values.length < room) {
        values = Arrays.copyOf(values, Math.max(room, room + room / 2));
        offsets = Arrays.copyOf(offsets, values.length);
      }
      int second = Math.min(2 * pair + 1, rows.length() - 1);
      int even = list(matrix.floats(), matrix.offset() + rows.get(2 * pair) * depth, depth, start);
      int odd = list(matrix.floats(), matrix.offset() + rows.get(second) * depth, depth, start + 1);
      int end = Math.max(even, odd - 1);
      for (int at = Math.min(even, odd); at < end; at += 2) {
        values[at] = 0;
        offsets[at] = 0;
      }
      starts[pair + 1] = end;
      if (end > MOST_FILLED * depth * Math.min(2 * pairs, 2 * pair + TRIAL_ROWS)) {
        return false;
      }
    }
    return true;
  }

  /** Writes a row to every other place from {@code start} on, and returns the next such place. */
  private int list(float[] source, int from, int depth, int start) {
    int at = start;
    for (int k = 0; k < depth; k++) {
      values[at] = source[from + k];
      offsets[at] = k * TileF32.COLUMNS;
      at += source[from + k] != 0 ? 2 : 0;
    }
    return at;
  }
}
