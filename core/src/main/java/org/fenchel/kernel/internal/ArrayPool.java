package org.fenchel.kernel.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.backend.Memory;
import org.fenchel.kernel.internal.backend.Storage;

/** Host arrays that closed scopes have given back, for later scopes to use again. */
final class ArrayPool {
  private final List<Storage> free = new ArrayList<>();

  /** Returns zeros: the shortest free array that is long enough, or else a new one. */
  Storage take(Precision precision, int length) {
    Storage best = null;
    for (Storage storage : free) {
      boolean fits =
          storage.hostArray() instanceof float[] == (precision == Precision.F32)
              && length(storage) >= length;
      best = fits && (best == null || length(storage) < length(best)) ? storage : best;
    }
    if (best == null) {
      return Memory.HOST.allocate(precision, length);
    }
    free.remove(best);
    if (best.hostArray() instanceof float[] floats) {
      Arrays.fill(floats, 0, length, 0);
    } else {
      Arrays.fill((double[]) best.hostArray(), 0, length, 0);
    }
    return best;
  }

  void giveBack(Storage storage) {
    free.add(storage);
  }

  private static int length(Storage storage) {
    return storage.hostArray() instanceof float[] floats
        ? floats.length
        : ((double[]) storage.hostArray()).length;
  }
}
