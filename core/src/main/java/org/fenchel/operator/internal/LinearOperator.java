package org.fenchel.operator.internal;

import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Workspace;

/** A linear map {@code K} with its adjoint. Inputs and outputs must not overlap. */
public interface LinearOperator {
  /** Sets {@code out = K·x}. */
  void apply(Tensor x, Tensor out);

  /** Sets {@code out = Kᵀ·y}. */
  void applyAdjoint(Tensor y, Tensor out);

  /** Returns a number that is at least {@code ‖K‖}. */
  double normBound();

  /** Returns zeros in the range of {@code K}. */
  Tensor newOutput(Workspace workspace, Precision precision);
}
