package org.fenchel.simd.internal.loop;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** The vector shapes of this precision. They must be constants for the compiler to use them. */
public final class LanesF32 {
  public static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
  public static final int LANES = SPECIES.length();

  /** The shape in which sums accumulate. */
  public static final VectorSpecies<Double> SUMS = DoubleVector.SPECIES_PREFERRED;

  public static final int SUM_LANES = SUMS.length();

  /** The shape whose lanes widen to exactly {@link #SUMS}. */
  public static final VectorSpecies<Float> NARROW =
      VectorSpecies.of(float.class, VectorShape.forBitSize(SUM_LANES * Float.SIZE));

  /**
   * The exact classes of the shapes. A vector that was just loaded, or that a loop carries round,
   * has no exact class while C2 parses the loop. C2 then relies on type profiles that all users of
   * the Vector API share, and boxes the vector if they are young or mixed. A cast to these compiles
   * to nothing and prevents that. A method could hide the cast, but might not be inlined.
   */
  public static final Class<? extends FloatVector> EXACT =
      SPECIES.vectorType().asSubclass(FloatVector.class);

  public static final Class<? extends DoubleVector> EXACT_SUM =
      SUMS.vectorType().asSubclass(DoubleVector.class);

  public static final Class<? extends FloatVector> EXACT_NARROW =
      NARROW.vectorType().asSubclass(FloatVector.class);
  public static final Class<? extends IntVector> EXACT_BITS =
      IntVector.SPECIES_PREFERRED.vectorType().asSubclass(IntVector.class);

  private LanesF32() {}

  /** Returns an array of ones that is long enough for any short warm-up. */
  public static float[] warmUpArray() {
    float[] ones = new float[4 * (Loop.WARM_UP_STEPS + 1) * LANES];
    Arrays.fill(ones, 1);
    return ones;
  }
}
