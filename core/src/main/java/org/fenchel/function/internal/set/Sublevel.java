package org.fenchel.function.internal.set;

import static org.fenchel.function.internal.Trait.INDICATOR;
import static org.fenchel.function.internal.Trait.NON_NEGATIVE;

import java.util.List;
import java.util.Optional;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;

/** {@code f(x) ≤ bound} for a smooth {@code f}. It has no projection. */
public final class Sublevel extends Oracle {
  private final Oracle function;
  private final double bound;

  public Sublevel(Oracle function, double bound) {
    super(
        "an inequality on " + function,
        Trait.with(Trait.inherited(List.of(function)), true, INDICATOR, NON_NEGATIVE));
    this.function = function;
    this.bound = bound;
  }

  public Oracle function() {
    return function;
  }

  public double bound() {
    return bound;
  }

  @Override
  public Optional<Space> domain() {
    return function.domain();
  }

  @Override
  public void check(Space space) {
    function.check(space);
  }

  @Override
  public double value(Tensor x) {
    return inside(function.value(x) - bound, Math.abs(bound));
  }

  @Override
  public Oracle shiftedBy(Tensor offset) {
    return new Sublevel(function.shiftedBy(offset), bound);
  }

  @Override
  protected Oracle copyIn(Site site) {
    return new Sublevel(function.placedIn(site), bound);
  }
}
