package org.fenchel.function.internal;

import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Workspace;

/** A function whose conjugate can be evaluated, which is what a lower bound is made of. */
public interface Conjugable extends ConvexFunction {
  /** Returns {@code f*(y) = sup ⟨x, y⟩ − f(x)}, which may be +∞. */
  double conjugateValue(Tensor y);

  /** Returns an {@code s} in [0, 1], as large as is safe, for which {@code f*(s·y)} is finite. */
  default double feasibleScale(Tensor y) {
    return 1;
  }

  @Override
  Conjugable placedIn(Workspace workspace, Precision precision);
}
