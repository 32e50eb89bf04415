package org.fenchel.data.internal;

/** Runs of consecutive indices. */
public final class Ranges {
  private Ranges() {}

  public static int[] of(int first, int count) {
    int[] indices = new int[count];
    for (int i = 0; i < count; i++) {
      indices[i] = first + i;
    }
    return indices;
  }
}
