package org.fenchel.operator.internal;

import org.fenchel.kernel.internal.Space;

/** A unitary operator: its adjoint is its inverse. */
public interface Unitary extends Operator {
  @Override
  default Space output() {
    return input();
  }

  @Override
  default double normBound() {
    return 1 + 1e-12;
  }

  @Override
  default double leastGain() {
    return 1 - 1e-12;
  }

  @Override
  default double frameConstant() {
    return 1;
  }

  @Override
  default double isometryConstant() {
    return 1;
  }
}
