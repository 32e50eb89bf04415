package org.fenchel.function.internal;

import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Workspace;

/** A function whose proximal map, and so that of its conjugate, is cheap. Both work in place. */
public interface Proximable extends ConvexFunction {
  /** Sets {@code out = argmin f(z) + ‖z − x‖²/2γ}. */
  void prox(double gamma, Tensor x, Tensor out);

  /** Sets {@code out = argmin f*(z) + ‖z − y‖²/2σ}. */
  void conjugateProx(double sigma, Tensor y, Tensor out);

  @Override
  Proximable placedIn(Workspace workspace, Precision precision);
}
