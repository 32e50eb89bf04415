package org.fenchel.glm.internal.bound;

import java.util.OptionalDouble;
import org.fenchel.glm.internal.CentredLoss;
import org.fenchel.kernel.Precision;
import org.fenchel.linalg.internal.Rounding;
import org.fenchel.solver.internal.Measurement;

/** How accurate a fit is asked to be, and how accurate rounding lets it be. */
public record Accuracy(double tolerance, Precision precision) {
  /**
   * Residuals this many roundings of {@code f64} from zero, or 7e-12 of the target's spread, are an
   * exact fit. A first-order method on correlated columns gets no closer.
   */
  private static final double EXACT_FIT = 0x1p15 * Rounding.EPSILON;

  /**
   * Returns the floor of the gap, for the sum of the losses. With it, a solve also ends once its
   * absolute gap is down to rounding.
   *
   * @param noise the loss that the rounding of the predictions can cause
   */
  public double floor(CentredLoss loss, double noise) {
    double share = Math.max(EXACT_FIT, 4 * precision.epsilon());
    return Math.max(4 * noise, share * share * loss.ofConstant)
        / Math.max(tolerance, Rounding.EPSILON);
  }

  /** Turns a gap that rests on no true bound into a residual to stop on. */
  public static Measurement asResidual(Measurement measured) {
    return new Measurement(measured.objective(), OptionalDouble.empty(), 0, measured.gap(), false);
  }
}
