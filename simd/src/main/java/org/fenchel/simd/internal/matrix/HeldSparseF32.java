package org.fenchel.simd.internal.matrix;

import java.util.IdentityHashMap;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.backend.Storage;
import org.fenchel.simd.internal.loop.Chunks;
import org.jspecify.annotations.Nullable;

/**
 * The constant sparse matrices of a solve, and sorted copies of those that are used often enough.
 */
final class HeldSparseF32 {
  /** Sorting costs about as much as this many products, so a matrix used less is never sorted. */
  static final int PRODUCTS_BEFORE_SORTING = 4;

  private final Chunks chunks;
  private final IdentityHashMap<Csr, Use> held = new IdentityHashMap<>();

  private static final class Use {
    long products;
    @Nullable SortedBandsF32 sorted;
  }

  HeldSparseF32(Chunks chunks) {
    this.chunks = chunks;
  }

  void hold(Csr matrix) {
    held.put(matrix, new Use());
  }

  void release(Storage storage) {
    held.keySet().removeIf(matrix -> matrix.values().storage().equals(storage));
  }

  /** Counts a product with a vector, and returns the sorted copy to use for it, if any. */
  @Nullable SortedBandsF32 sorted(Csr matrix) {
    Use use = held.get(matrix);
    if (use == null) {
      return null;
    }
    if (use.products++ == PRODUCTS_BEFORE_SORTING && SortedBandsF32.suits(matrix)) {
      use.sorted = new SortedBandsF32(matrix, chunks);
    }
    return use.sorted;
  }
}
