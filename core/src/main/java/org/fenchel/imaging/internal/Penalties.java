package org.fenchel.imaging.internal;

import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Elementwise;
import org.fenchel.kernel.internal.ProximalMaps;
import org.fenchel.kernel.internal.image.Reflection;

/**
 * ADMM's penalties, and its relaxation {@code α}.
 *
 * @param fit on the blurred image, where the data term is split off
 * @param prior {@code ρ}, on the differences
 * @param box on the pixels, or 0 if they have no bounds
 */
record Penalties(double fit, double prior, double box) {
  static final double RELAXATION = 1.8;

  /** Scales the prior's penalty with its weight over the image's contrast, as a threshold. */
  static double ofPrior(double factor, double lambda, double contrast) {
    return Math.max(1e-6, Math.min(factor * lambda / contrast, 10));
  }

  /** Returns the pass that advances a term with this penalty, and gives its share of the step. */
  static Reflection advance(double penalty, boolean adds) {
    return new Reflection(RELAXATION, 1 / penalty, true, penalty, adds);
  }

  /** Returns the pass that gives the dual variable of a term with this penalty. */
  static Reflection dual(double penalty, boolean adds) {
    return new Reflection(RELAXATION, 1 / penalty, false, penalty, adds);
  }

  /**
   * Turns the eigenvalues of the linear step's matrix into their inverses. One that is lost in
   * rounding belongs to a frequency that no term sees, which gets 0.
   */
  static void invert(Tensor eigenvalues, Tensor scratch) {
    double rounding = eigenvalues.precision().epsilon() * eigenvalues.normInfinity();
    ProximalMaps.clamp(eigenvalues, rounding, Double.POSITIVE_INFINITY, scratch);
    Elementwise.hardThreshold(eigenvalues, rounding, eigenvalues);
    eigenvalues.divide(eigenvalues, scratch);
    eigenvalues.divide(eigenvalues, scratch);
  }
}
