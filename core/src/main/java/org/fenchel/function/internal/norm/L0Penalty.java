package org.fenchel.function.internal.norm;

import static org.fenchel.function.internal.Trait.ELEMENTWISE;
import static org.fenchel.function.internal.Trait.FINITE;
import static org.fenchel.function.internal.Trait.NON_CONVEX;
import static org.fenchel.function.internal.Trait.NON_NEGATIVE;
import static org.fenchel.function.internal.Trait.PROX;

import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Elementwise;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Temporary;

/** {@code w} times the number of non-zero elements. It is not convex, but its prox is exact. */
public final class L0Penalty extends Oracle {
  private final double weight;
  private final Temporary signs = new Temporary();

  public L0Penalty(double weight) {
    super("the ℓ0 penalty", Trait.of(NON_CONVEX, FINITE, PROX, NON_NEGATIVE, ELEMENTWISE));
    this.weight = weight;
  }

  @Override
  public double value(Tensor x) {
    Elementwise.sign(x, signs.like(x));
    return weight * signs.like(x).norm1();
  }

  /** Keeping an element costs {@code w}, and dropping it {@code x²/2γ}. */
  @Override
  public void prox(double gamma, Tensor x, Tensor out) {
    Elementwise.hardThreshold(x, Math.sqrt(2 * gamma * weight), out);
  }

  @Override
  protected Oracle copyIn(Site site) {
    return new L0Penalty(weight);
  }
}
