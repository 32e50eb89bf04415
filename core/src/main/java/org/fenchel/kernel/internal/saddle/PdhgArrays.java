package org.fenchel.kernel.internal.saddle;

import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Elementwise;

/**
 * What a {@link PdhgStep} works on: to minimise {@code cᵀx + ½xᵀQx} with {@code x} within its
 * bounds and {@code Ax} within its limits. All have one precision, and none overlap.
 *
 * @param reflected gets {@code 2x⁺ − x}
 * @param slack gets the limits that the image's multipliers price
 */
public record PdhgArrays(
    Csr a,
    Csr transpose,
    Csr q,
    Dense c,
    Box bounds,
    Box limits,
    PrimalDualPoint anchor,
    PrimalDualPoint point,
    PrimalDualPoint image,
    Dense reflected,
    Dense slack) {
  /** The set {@code lower ≤ v ≤ upper}. Any side may be infinite. */
  public record Box(Dense lower, Dense upper) {
    /** Sets {@code out} to the point of the box that is nearest to {@code v}. */
    public void project(Dense v, Dense out) {
      Elementwise.maximum(v, lower, out);
      Elementwise.minimum(out, upper, out);
    }
  }

  public boolean isQuadratic() {
    return point.w().length() > 0;
  }
}
