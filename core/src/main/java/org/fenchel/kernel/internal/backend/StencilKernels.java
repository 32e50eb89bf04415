package org.fenchel.kernel.internal.backend;

import org.fenchel.kernel.internal.Dense;

/** The forward difference {@code D} along one axis of an array of any rank, and its adjoint. */
public interface StencilKernels {
  /** {@code outᵢ = xᵢ₊₁ − xᵢ}, and 0 at the last index. */
  void forwardDifference(Dense x, int axis, Dense out);

  /** {@code outᵢ += yᵢ₋₁ − yᵢ}, reading {@code y} as 0 before the first index and at the last. */
  void addAdjointDifference(Dense y, int axis, Dense out);
}
