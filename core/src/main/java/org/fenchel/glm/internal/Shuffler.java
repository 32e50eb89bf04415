package org.fenchel.glm.internal;

/** Random orders for coordinate descent, from a fixed seed so that results repeat. */
public final class Shuffler {
  private long state = 1;

  /** Permutes the first {@code count} values. */
  public void shuffle(int[] values, int count) {
    for (int i = count - 1; i > 0; i--) {
      // Knuth's MMIX generator, of which the high half is scaled to the range.
      state = state * 6364136223846793005L + 1442695040888963407L;
      int other = (int) (((state >>> 32) * (i + 1)) >>> 32);
      int value = values[i];
      values[i] = values[other];
      values[other] = value;
    }
  }
}
