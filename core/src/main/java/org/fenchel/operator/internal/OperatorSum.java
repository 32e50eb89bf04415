package org.fenchel.operator.internal;

import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.kernel.internal.Temporary;

/** {@code A + B}. */
final class OperatorSum implements Operator {
  private final Operator first;
  private final Operator second;
  private final Temporary image = new Temporary();
  private final Temporary preimage = new Temporary();

  OperatorSum(Operator first, Operator second) {
    this.first = first;
    this.second = second;
  }

  @Override
  public Space input() {
    return first.input();
  }

  @Override
  public Space output() {
    return first.output();
  }

  @Override
  public void apply(Tensor x, Tensor out) {
    first.apply(x, out);
    second.apply(x, image.like(out));
    out.combine(1, out, 1, image.like(out));
  }

  @Override
  public void applyAdjoint(Tensor y, Tensor out) {
    first.applyAdjoint(y, out);
    second.applyAdjoint(y, preimage.like(out));
    out.combine(1, out, 1, preimage.like(out));
  }

  @Override
  public double normBound() {
    return first.normBound() + second.normBound();
  }

  @Override
  public long entries() {
    return first.entries() + second.entries();
  }

  @Override
  public boolean isOnHost() {
    return first.isOnHost() || second.isOnHost();
  }

  @Override
  public Operator placedIn(Site site) {
    return new OperatorSum(first.placedIn(site), second.placedIn(site));
  }
}
