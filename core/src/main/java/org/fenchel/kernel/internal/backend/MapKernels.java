package org.fenchel.kernel.internal.backend;

import org.fenchel.kernel.internal.Dense;

/** Functions of single elements. The output may be an operand, and NaN in gives NaN out. */
public interface MapKernels {
  /** {@code out = a·x + b}. */
  void affine(double a, Dense x, double b, Dense out);

  /** {@code out = min(x, y)}. */
  void minimum(Dense x, Dense y, Dense out);

  /** {@code out = max(x, y)}. */
  void maximum(Dense x, Dense y, Dense out);

  /** {@code out = −1}, 0 or 1. */
  void sign(Dense x, Dense out);

  /** {@code out = √x}. */
  void sqrt(Dense x, Dense out);

  /** {@code out = log x}, within two units in the last place. */
  void log(Dense x, Dense out);

  /** {@code out = x·log y}, and 0 where {@code x = 0} unless {@code y} is NaN. */
  void xlogy(Dense x, Dense y, Dense out);

  /** {@code out = x} where {@code |x| > t}, and else 0. The threshold is not rounded first. */
  void hardThreshold(Dense x, double t, Dense out);

  /** {@code out = log(1 + eˣ)}. Results below twice the least normal number may be 0. */
  void softplus(Dense x, Dense out);

  /** {@code out = 1/(1 + e⁻ˣ)}. Results below twice the least normal number may be 0. */
  void sigmoid(Dense x, Dense out);

  /** Solves {@code out + γ·sigmoid(out) = x}, for a finite {@code γ ≥ 0}. */
  void softplusProx(double gamma, Dense x, Dense out);

  /** Returns the largest element: −∞ if there is none, and NaN if any is. */
  double max(Dense x);
}
