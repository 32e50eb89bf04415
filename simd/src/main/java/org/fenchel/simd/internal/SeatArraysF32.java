package org.fenchel.simd.internal;

/** A scratch array for each thread of a solve, which only grows. */
final class SeatArraysF32 {
  private final float[][] arrays;

  SeatArraysF32(Chunks chunks) {
    arrays = new float[chunks.workers().threads()][0];
  }

  /** Returns a seat's array, with at least this length and any contents. */
  float[] of(int seat, int length) {
    if (arrays[seat].length < length) {
      arrays[seat] = new float[length];
    }
    return arrays[seat];
  }
}
