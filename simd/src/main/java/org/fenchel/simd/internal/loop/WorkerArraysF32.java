package org.fenchel.simd.internal.loop;

/** A scratch array for each thread of a solve, which only grows. */
public final class WorkerArraysF32 {
  private final float[][] arrays;

  public WorkerArraysF32(Chunks chunks) {
    arrays = new float[chunks.workers().threads()][0];
  }

  /** Returns a worker's array, with at least this length and any contents. */
  public float[] of(int worker, int length) {
    if (arrays[worker].length < length) {
      arrays[worker] = new float[length];
    }
    return arrays[worker];
  }
}
