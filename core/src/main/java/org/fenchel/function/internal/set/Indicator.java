package org.fenchel.function.internal.set;

import static org.fenchel.function.internal.Trait.COERCIVE;
import static org.fenchel.function.internal.Trait.CONJUGATE;
import static org.fenchel.function.internal.Trait.INDICATOR;
import static org.fenchel.function.internal.Trait.NON_NEGATIVE;
import static org.fenchel.function.internal.Trait.PROX;
import static org.fenchel.function.internal.Trait.SUPERCOERCIVE;

import java.util.Set;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Temporary;

/** A set with a projection. Its conjugate is the support function {@code sup ⟨x, y⟩} over it. */
abstract class Indicator extends Oracle {
  private final Temporary nearest = new Temporary();

  Indicator(String name, boolean bounded, Set<Trait> more) {
    super(
        name,
        Trait.with(
            Trait.with(more, true, INDICATOR, NON_NEGATIVE, PROX, CONJUGATE),
            bounded,
            COERCIVE,
            SUPERCOERCIVE));
  }

  /** Sets {@code out}, which may be {@code x}, to the nearest point of the set. */
  abstract void project(Tensor x, Tensor out);

  @Override
  public final double value(Tensor x) {
    project(x, nearest.like(x));
    return inside(Math.sqrt(x.squaredDistance(nearest.like(x))), x.norm2());
  }

  @Override
  public final void prox(double gamma, Tensor x, Tensor out) {
    project(x, out);
  }
}
