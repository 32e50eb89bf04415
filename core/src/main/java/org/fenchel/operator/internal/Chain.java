package org.fenchel.operator.internal;

import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.kernel.internal.Temporary;

/** The product {@code A·B}. */
public final class Chain implements Operator {
  private final Operator outer;
  private final Operator inner;
  private final Space middle;
  private final Temporary between = new Temporary();

  private Chain(Operator outer, Operator inner) {
    this.outer = outer;
    this.inner = inner;
    this.middle = inner.output();
  }

  public static Operator of(Operator outer, Operator inner) {
    if (outer instanceof Identity) {
      return inner;
    }
    return inner instanceof Identity ? outer : new Chain(outer, inner);
  }

  @Override
  public Space input() {
    return inner.input();
  }

  @Override
  public Space output() {
    return outer.output();
  }

  @Override
  public void apply(Tensor x, Tensor out) {
    inner.apply(x, between.in(middle, x));
    outer.apply(between.in(middle, x), out);
  }

  @Override
  public void applyAdjoint(Tensor y, Tensor out) {
    outer.applyAdjoint(y, between.in(middle, y));
    inner.applyAdjoint(between.in(middle, y), out);
  }

  @Override
  public double normBound() {
    return outer.normBound() * inner.normBound();
  }

  @Override
  public double leastGain() {
    return outer.leastGain() * inner.leastGain();
  }

  @Override
  public double frameConstant() {
    return outer.frameConstant() * inner.frameConstant();
  }

  @Override
  public double isometryConstant() {
    return outer.isometryConstant() * inner.isometryConstant();
  }

  @Override
  public long entries() {
    return outer.entries() + inner.entries();
  }

  @Override
  public boolean isOnHost() {
    return outer.isOnHost() || inner.isOnHost();
  }

  @Override
  public Operator placedIn(Site site) {
    return new Chain(outer.placedIn(site), inner.placedIn(site));
  }
}
