package org.fenchel.operator.internal;

import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;

/** {@code Kᵀ}. */
public record Adjoint(Operator inner) implements Operator {
  public static Operator of(Operator operator) {
    return operator instanceof Adjoint twice ? twice.inner : new Adjoint(operator);
  }

  @Override
  public Space input() {
    return inner.output();
  }

  @Override
  public Space output() {
    return inner.input();
  }

  @Override
  public void apply(Tensor x, Tensor out) {
    inner.applyAdjoint(x, out);
  }

  @Override
  public void applyAdjoint(Tensor y, Tensor out) {
    inner.apply(y, out);
  }

  @Override
  public double normBound() {
    return inner.normBound();
  }

  @Override
  public double leastGain() {
    return DeclaredNorm.leastSingularValue(inner.frameConstant());
  }

  @Override
  public double frameConstant() {
    return inner.isometryConstant();
  }

  @Override
  public double isometryConstant() {
    return inner.frameConstant();
  }

  @Override
  public long entries() {
    return inner.entries();
  }

  @Override
  public boolean isOnHost() {
    return inner.isOnHost();
  }

  @Override
  public Operator placedIn(Site site) {
    return new Adjoint(inner.placedIn(site));
  }
}
