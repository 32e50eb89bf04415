package org.fenchel.operator.internal;

import java.util.Arrays;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;

/** {@code x ↦ d·x}, element by element. */
public record Diagonal(Tensor factors) implements Operator {
  @Override
  public Space input() {
    return Space.of(factors);
  }

  @Override
  public Space output() {
    return input();
  }

  @Override
  public void apply(Tensor x, Tensor out) {
    out.multiply(factors, x);
  }

  @Override
  public void applyAdjoint(Tensor y, Tensor out) {
    out.multiply(factors, y);
  }

  @Override
  public double normBound() {
    return factors.normInfinity();
  }

  @Override
  public double leastGain() {
    return Arrays.stream(factors.toDoubleArray()).map(Math::abs).min().orElseThrow();
  }

  @Override
  public Operator placedIn(Site site) {
    return new Diagonal(site.place(factors));
  }
}
