package org.fenchel.program.internal.pdhg;

import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.ProximalMaps;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.saddle.PdhgArrays;

/** The set {@code lower ≤ v ≤ upper} on a device. Any side may be infinite. */
final class BoxBounds {
  final PdhgArrays.Box box;

  private final Side below;
  private final Side above;

  /** One side: 1 where it is there, and its value. Both are 0 elsewhere. */
  private record Side(Dense present, Dense value) {
    static Side of(double[] side, Site site) {
      double[] present = new double[side.length];
      double[] value = new double[side.length];
      for (int i = 0; i < side.length; i++) {
        if (Double.isFinite(side[i])) {
          present[i] = 1;
          value[i] = side[i];
        }
      }
      return new Side(SaddleProblem.vector(present, site), SaddleProblem.vector(value, site));
    }
  }

  BoxBounds(double[] lower, double[] upper, Site site) {
    box = new PdhgArrays.Box(SaddleProblem.vector(lower, site), SaddleProblem.vector(upper, site));
    below = Side.of(lower, site);
    above = Side.of(upper, site);
  }

  /**
   * Takes from {@code z} the entries for which {@code zᵢvᵢ} has a least value over the box, and
   * returns the sum of those values.
   */
  double absorb(Dense z, Dense scratch) {
    ProximalMaps.clamp(z, 0, Double.POSITIVE_INFINITY, scratch);
    double least = absorb(below, scratch, z);
    ProximalMaps.clamp(z, Double.NEGATIVE_INFINITY, 0, scratch);
    return least + absorb(above, scratch, z);
  }

  private static double absorb(Side side, Dense part, Dense z) {
    part.multiply(part, side.present);
    z.combine(1, z, -1, part);
    return part.dot(side.value);
  }
}
