package org.fenchel.function.internal.calculus;

import static org.fenchel.function.internal.Trait.FINITE;
import static org.fenchel.function.internal.Trait.HOMOGENEOUS;
import static org.fenchel.function.internal.Trait.NON_NEGATIVE;
import static org.fenchel.function.internal.Trait.PROX;

import java.util.Optional;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.kernel.internal.Temporary;

/** A norm of the elements where a mask is 1. Those where it is 0 are free. */
public final class Masked extends Oracle {
  private final Oracle norm;
  private final Tensor mask;
  private final Temporary counted = new Temporary();

  /** The norm's prox must leave zeros as they are, as those of ℓ1 and ℓ2,1 do. */
  public Masked(Oracle norm, Tensor mask) {
    super(norm + " of some elements", Trait.of(PROX, FINITE, NON_NEGATIVE, HOMOGENEOUS));
    this.norm = norm;
    this.mask = mask;
  }

  @Override
  public Optional<Space> domain() {
    return Optional.of(Space.of(mask));
  }

  @Override
  public double value(Tensor x) {
    counted.like(x).multiply(mask, x);
    return norm.value(counted.like(x));
  }

  @Override
  public void prox(double gamma, Tensor x, Tensor out) {
    // Moreau's identity, with the projection onto the dual ball taken at its own scale.
    Tensor removed = counted.like(x);
    removed.scale(1 / gamma, x);
    conjugateProx(1 / gamma, removed, removed);
    out.combine(1, x, -gamma, removed);
  }

  @Override
  public void conjugateProx(double sigma, Tensor y, Tensor out) {
    out.multiply(mask, y);
    norm.conjugateProx(sigma, out, out);
  }

  @Override
  protected Oracle copyIn(Site site) {
    return new Masked(norm.placedIn(site), site.place(mask));
  }
}
