package org.fenchel.kernel.internal.reference;

import org.fenchel.kernel.internal.image.PixelFit;
import org.fenchel.kernel.internal.image.PixelLoss;

/** A data term at one pixel. */
final class ReferenceLosses {
  private ReferenceLosses() {}

  static double prox(PixelFit fit, double step, double f, double v) {
    double t = step * fit.weight();
    double free =
        switch (Double.isNaN(f) ? PixelLoss.NONE : fit.loss()) {
          case SQUARED -> f + (v - f) / (1 + t);
          case ABSOLUTE -> Math.min(Math.max(f, v - t), v + t);
          case POISSON -> positiveRoot(v - t, t * f);
          case EXACT -> f;
          case NONE -> v;
        };
    return Math.min(Math.max(free, fit.low()), fit.high());
  }

  /** Solves {@code u² − bu − c = 0} without cancellation. */
  private static double positiveRoot(double b, double c) {
    double root = Math.sqrt(b * b + 4 * c);
    return b < 0 ? 2 * c / (root - b) : (b + root) / 2;
  }

  /** Returns the nearest point of the domain, which is {@code v} itself if that is inside. */
  static double project(PixelFit fit, double f, double v) {
    return fit.loss() == PixelLoss.EXACT
        ? prox(fit, 0, f, v)
        : Math.min(Math.max(v, fit.low()), fit.high());
  }

  /** Returns the value at a point of the domain. */
  static double value(PixelFit fit, double f, double u) {
    double loss =
        switch (Double.isNaN(f) ? PixelLoss.NONE : fit.loss()) {
          case SQUARED -> (u - f) * (u - f) / 2;
          case ABSOLUTE -> Math.abs(u - f);
          case POISSON -> f == 0 ? u : f * (u / f - 1 - Math.log(u / f));
          case EXACT, NONE -> 0;
        };
    return fit.weight() * loss;
  }

  static double conjugate(PixelFit fit, double f, double y) {
    double u = prox(fit, PixelFit.INFINITE_STEP, f, PixelFit.INFINITE_STEP * y);
    return y * u - value(fit, f, u);
  }
}
