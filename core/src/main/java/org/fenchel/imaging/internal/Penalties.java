package org.fenchel.imaging.internal;

import org.fenchel.kernel.internal.image.Reflection;

/**
 * ADMM's penalties, and its relaxation {@code α}.
 *
 * @param fit on the blurred image, where the data term is split off
 * @param prior {@code ρ}, on the differences
 * @param box on the pixels, or 0 if they have no bounds
 * @param travel if positive, {@code ρ} is adapted once, to this times {@code λ} over the distance
 *     that a typical pixel has lately moved
 */
record Penalties(double fit, double prior, double box, double travel) {
  static final double RELAXATION = 1.8;
  private static final double LEAST_CHANGE = 0.3;
  private static final double MOST_CHANGE = 6;

  /** Returns the prior's penalty for a threshold {@code λ/ρ} of this size. */
  static double ofThreshold(double lambda, double threshold) {
    return Math.max(1e-6, Math.min(lambda / threshold, 10));
  }

  /** Returns the penalties for good, given the root mean square of the pixels' late moves. */
  Penalties adapted(double lambda, double moved) {
    double wanted = moved > 0 ? ofThreshold(lambda, moved / travel) : prior;
    double change = Math.max(LEAST_CHANGE, Math.min(wanted / prior, MOST_CHANGE));
    return new Penalties(fit, change * prior, change * box, 0);
  }

  /** Returns the pass that advances a term with this penalty, and gives its share of the step. */
  static Reflection advance(double penalty, boolean adds) {
    return new Reflection(RELAXATION, 1 / penalty, true, penalty, adds);
  }

  /** Returns the pass that gives the dual variable of a term with this penalty. */
  static Reflection dual(double penalty, boolean adds) {
    return new Reflection(RELAXATION, 1 / penalty, false, penalty, adds);
  }
}
