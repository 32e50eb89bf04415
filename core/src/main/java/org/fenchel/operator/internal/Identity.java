package org.fenchel.operator.internal;

import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;

/** {@code x ↦ x}. */
public record Identity(Space input) implements Operator {
  @Override
  public Space output() {
    return input;
  }

  @Override
  public void apply(Tensor x, Tensor out) {
    out.assign(x);
  }

  @Override
  public void applyAdjoint(Tensor y, Tensor out) {
    out.assign(y);
  }

  @Override
  public double normBound() {
    return 1;
  }

  @Override
  public double leastGain() {
    return 1;
  }

  @Override
  public double frameConstant() {
    return 1;
  }

  @Override
  public double isometryConstant() {
    return 1;
  }

  @Override
  public Operator placedIn(Site site) {
    return this;
  }
}
