package org.fenchel.io.image;

import java.awt.image.Raster;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.fenchel.kernel.internal.Heap;
import org.jspecify.annotations.Nullable;

/** The strips or tiles that were unpacked last, so that neighbouring regions can share them. */
final class TiffCache {
  /** An unpacked piece: a raster from the decoder, or else the rows of one plane after another. */
  static final class Piece {
    byte[] bytes = {};
    @Nullable Raster raster;
  }

  private static final long BUDGET = Math.min(64 << 20, Heap.size() / 16);

  /** What an entry takes besides its samples. */
  private static final int OVERHEAD = 128;

  private final Map<Long, Piece> pieces = new LinkedHashMap<>(16, 0.75f, true);
  private final long pieceBytes;
  private final long capacity;

  /** Takes the size of the largest piece, and the number of pieces in the file. */
  TiffCache(long pieceBytes, long count) {
    this.pieceBytes = pieceBytes + OVERHEAD;
    this.capacity = Math.max(1, Math.min(count, BUDGET / this.pieceBytes));
  }

  @Nullable Piece find(int slice, int piece) {
    return pieces.get(key(slice, piece));
  }

  /**
   * Returns a piece to unpack into. That is the one used longest ago if the cache is full.
   *
   * @param grow false where no piece will be needed twice, so that one is enough
   */
  Piece spare(boolean grow) {
    if (pieces.size() < (grow ? capacity : 1)) {
      return new Piece();
    }
    Iterator<Piece> oldestFirst = pieces.values().iterator();
    Piece oldest = oldestFirst.next();
    oldestFirst.remove();
    return oldest;
  }

  void keep(int slice, int piece, Piece unpacked) {
    pieces.put(key(slice, piece), unpacked);
  }

  /** Returns the heap that it takes when full. */
  long heldBytes() {
    return capacity * pieceBytes;
  }

  /** Multiplying by an odd number keeps keys distinct, and spreads their hash codes. */
  private static long key(int slice, int piece) {
    return (((long) slice << 32) | piece) * 0x9e3779b97f4a7c15L;
  }
}
