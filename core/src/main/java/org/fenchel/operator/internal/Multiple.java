package org.fenchel.operator.internal;

import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;

/** {@code a·K}. */
public record Multiple(double factor, Operator inner) implements Operator {
  public static Operator of(double factor, Operator inner) {
    return factor == 1 ? inner : new Multiple(factor, inner);
  }

  @Override
  public Space input() {
    return inner.input();
  }

  @Override
  public Space output() {
    return inner.output();
  }

  @Override
  public void apply(Tensor x, Tensor out) {
    inner.apply(x, out);
    out.scale(factor, out);
  }

  @Override
  public void applyAdjoint(Tensor y, Tensor out) {
    inner.applyAdjoint(y, out);
    out.scale(factor, out);
  }

  @Override
  public double normBound() {
    return Math.abs(factor) * inner.normBound();
  }

  @Override
  public double leastGain() {
    return Math.abs(factor) * inner.leastGain();
  }

  @Override
  public double frameConstant() {
    return factor * factor * inner.frameConstant();
  }

  @Override
  public double isometryConstant() {
    return factor * factor * inner.isometryConstant();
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
  public boolean hasCirculantGram() {
    return inner.hasCirculantGram();
  }

  @Override
  public Operator placedIn(Site site) {
    return new Multiple(factor, inner.placedIn(site));
  }
}
