package org.fenchel.svm;

/** Runs of consecutive indices. */
final class Ranges {
  private Ranges() {}

  static int[] of(int first, int count) {
    int[] indices = new int[count];
    for (int i = 0; i < count; i++) {
      indices[i] = first + i;
    }
    return indices;
  }
}
