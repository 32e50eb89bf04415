package org.fenchel.solver.internal.proximal;

import org.fenchel.kernel.internal.image.PixelLoss;

/**
 * How aggressively {@link PrimalDual} steps, and how often it is checked.
 *
 * @param acceleration the fraction of the strong convexity by which the primal step shrinks
 * @param extrapolation the fraction of the usual {@code θ}
 * @param stepProduct {@code στ‖K‖²}
 * @param dualTravel the factor on the distance that the dual variable travels, when steps adapt
 * @param tolerance the gap at which the solve will stop, or 0 if that is not known
 */
record StepSizes(
    double acceleration,
    double extrapolation,
    double stepProduct,
    double dualTravel,
    double tolerance) {
  /** Any fraction of the strong convexity converges. Half takes the fewest iterations on images. */
  static final StepSizes TEXTBOOK = new StepSizes(0.5, 1, 1, 1, 0);

  private static final double SLIGHT = 0.125;
  private static final int STRIDE = 10;
  private static final int FEWEST_STEPS = 3;
  private static final int MOST_STEPS = 5 * STRIDE;

  /** On photographs the gap falls like this power of the count of iterations. */
  private static final double ORDER = 3.1;

  /**
   * Extrapolates only slightly, which keeps the iteration stable up to {@code στ‖K‖² = 4/(1 + 2θ)}
   * and saves over a third of the iterations. With a bounded dual, as that of a norm is, primal
   * steps that shrink like {@code 1/k} and dual steps that grow make it an ε-subgradient method
   * (Bonettini and Ruggiero, 2012), which converges for any product.
   */
  static StepSizes denoising(double tolerance) {
    return new StepSizes(0.35, SLIGHT, 4 / (1 + 2 * SLIGHT), 1, tolerance);
  }

  /**
   * For the plain form. With any {@code θ > ½} it converges for {@code στ‖K‖² < 4/(1 + 2θ)}
   * (Banert, Upadhyaya and Giselsson, 2023), so steps can be a third longer than the textbook's.
   */
  static StepSizes halfExtrapolated(PixelLoss loss, double tolerance) {
    return new StepSizes(0, 0.6, 1.8, dualTravel(loss), tolerance);
  }

  boolean isTextbook() {
    return extrapolation == 1;
  }

  /** On photographs, holes and impulses take a fifth fewer iterations with longer primal steps. */
  static double dualTravel(PixelLoss loss) {
    return loss == PixelLoss.POISSON ? 1 : 0.5;
  }

  /**
   * A check costs several iterations. So the next is where the gap should reach the tolerance, and
   * without one, checks thin out as the run grows longer.
   */
  int stepsBetweenChecks(long taken, double gap) {
    if (taken == 0) {
      return 2 * STRIDE;
    }
    if (!(tolerance > 0 && gap > tolerance)) {
      return (int) Math.min(MOST_STEPS, STRIDE * (1 + taken / 150));
    }
    double left = Math.ceil(taken * (StrictMath.pow(gap / tolerance, 1 / ORDER) - 1));
    long steps = Math.max((long) left, FEWEST_STEPS + taken / 32);
    return (int) Math.min(Math.min(MOST_STEPS, 2 * taken), steps);
  }
}
