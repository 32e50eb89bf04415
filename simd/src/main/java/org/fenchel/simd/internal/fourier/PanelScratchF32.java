package org.fenchel.simd.internal.fourier;

import org.fenchel.kernel.internal.Heap;
import org.fenchel.simd.internal.loop.Chunks;
import org.fenchel.simd.internal.matrix.PanelsF32;

/**
 * The panels of all threads, in one array. A vector that straddles two cache lines costs twice as
 * much to load or store, and only an array that the default collector finds large has a known place
 * in a line ({@link PanelsF32#ALIGNMENT}). So for a large transform the array is made that large.
 */
final class PanelScratchF32 {
  private static final int LINE = 64 / Float.BYTES;

  /** A smaller transform would not repay clearing such an array. */
  private static final int LARGE_TRANSFORM = 1 << 17;

  private final int threads;
  private float[] values = new float[0];
  private int stride;

  PanelScratchF32(Chunks chunks) {
    threads = chunks.workers().threads();
  }

  /**
   * Returns the array, with room for this length in each worker's part, for a transform of a size.
   */
  float[] reserve(int length, long size) {
    stride = Math.max(stride, (length + LINE - 1) & -LINE);
    long needed = PanelsF32.ALIGNMENT + (long) stride * threads;
    needed =
        size < LARGE_TRANSFORM ? needed : Math.max(needed, Heap.regionBytes() / 2 / Float.BYTES);
    if (values.length < needed) {
      values = new float[Math.toIntExact(needed)];
    }
    return values;
  }

  /** Returns where a worker's part begins. */
  int start(int worker) {
    return PanelsF32.ALIGNMENT + worker * stride;
  }
}
