package org.fenchel.function.internal;

import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Workspace;

/** A closed convex function, and what is known about it. */
public interface ConvexFunction {
  double value(Tensor x);

  /** Returns a {@code μ ≥ 0} for which {@code f − μ‖·‖²/2} is convex. */
  default double strongConvexity() {
    return 0;
  }

  /** Returns the same function for arguments in this workspace and precision. */
  ConvexFunction placedIn(Workspace workspace, Precision precision);
}
