package org.fenchel.simd.internal;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** The vector shapes of this precision. They must be constants for the compiler to use them. */
final class LanesF32 {
  static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
  static final int LANES = SPECIES.length();

  /** The shape in which sums accumulate. */
  static final VectorSpecies<Double> SUMS = DoubleVector.SPECIES_PREFERRED;

  static final int SUM_LANES = SUMS.length();

  /** The shape whose lanes widen to exactly {@link #SUMS}. */
  static final VectorSpecies<Float> NARROW =
      VectorSpecies.of(float.class, VectorShape.forBitSize(SUM_LANES * Float.SIZE));

  private LanesF32() {}

  /** Returns an array of ones that is long enough for any drill. */
  static float[] drillArray() {
    float[] ones = new float[4 * (Loop.DRILL_STEPS + 1) * LANES];
    Arrays.fill(ones, 1);
    return ones;
  }
}
