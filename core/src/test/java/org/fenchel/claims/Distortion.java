package org.fenchel.claims;

import java.util.Random;
import java.util.SplittableRandom;

/**
 * How raw data differs from a well-scaled problem: each column in its own units, the objective in
 * another, and an offset. Scales are powers of two and the offset is whole, so data with few binary
 * digits is distorted without rounding, and a planted optimum stays exact.
 */
public record Distortion(long seed, int columnBits, double objectiveScale, double offset) {
  /** Draws each of the three for half of the seeds: up to 1e±6, 1e±12 and 1e9. */
  public static Distortion of(long seed) {
    Random random = random(seed);
    return new Distortion(
        random.nextLong(),
        random.nextBoolean() ? 1 + random.nextInt(20) : 0,
        random.nextBoolean() ? Math.scalb(1.0, random.nextInt(81) - 40) : 1,
        random.nextBoolean() ? Math.rint(Math.pow(10, 9 * random.nextDouble())) : 0);
  }

  /** Returns a generator whose first draws differ between neighbouring seeds. */
  public static Random random(long seed) {
    return new Random(new SplittableRandom(seed).nextLong());
  }

  /** Returns the factor of each column. */
  public double[] columnScales(int columns) {
    Random random = new Random(seed);
    double[] scales = new double[columns];
    for (int j = 0; j < columns; j++) {
      scales[j] = Math.scalb(1.0, random.nextInt(2 * columnBits + 1) - columnBits);
    }
    return scales;
  }

  @Override
  public String toString() {
    return "columns up to 2^±%d, objective times %.1e, offset %.0f"
        .formatted(columnBits, objectiveScale, offset);
  }
}
