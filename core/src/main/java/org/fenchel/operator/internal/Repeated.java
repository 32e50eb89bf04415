package org.fenchel.operator.internal;

import java.util.Collections;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;

/** {@code (x₁, x₂, …) ↦ (Kx₁, Kx₂, …)}. */
public record Repeated(Operator inner, int copies) implements Operator {
  public static Operator of(Operator inner, int copies) {
    return copies == 1 ? inner : new Repeated(inner, copies);
  }

  @Override
  public Space input() {
    return Space.product(Collections.nCopies(copies, inner.input()));
  }

  @Override
  public Space output() {
    return Space.product(Collections.nCopies(copies, inner.output()));
  }

  @Override
  public void apply(Tensor x, Tensor out) {
    for (int i = 0; i < copies; i++) {
      inner.apply(share(x, i), share(out, i));
    }
  }

  @Override
  public void applyAdjoint(Tensor y, Tensor out) {
    for (int i = 0; i < copies; i++) {
      inner.applyAdjoint(share(y, i), share(out, i));
    }
  }

  private Tensor share(Tensor all, int copy) {
    int count = all.blocks().size() / copies;
    return Space.blocks(all, copy * count, count);
  }

  @Override
  public double normBound() {
    return inner.normBound();
  }

  @Override
  public double leastGain() {
    return inner.leastGain();
  }

  @Override
  public double frameConstant() {
    return inner.frameConstant();
  }

  @Override
  public double isometryConstant() {
    return inner.isometryConstant();
  }

  @Override
  public boolean hasCirculantGram() {
    return inner.hasCirculantGram();
  }

  @Override
  public long entries() {
    return copies * inner.entries();
  }

  @Override
  public boolean isOnHost() {
    return inner.isOnHost();
  }

  @Override
  public Operator placedIn(Site site) {
    return new Repeated(inner.placedIn(site), copies);
  }
}
