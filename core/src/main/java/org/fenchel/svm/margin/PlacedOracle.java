package org.fenchel.svm.margin;

import java.util.Optional;
import java.util.Set;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;

/** A function that is made for one solve, and so is in its site from the start. */
abstract class PlacedOracle extends Oracle {
  private final int size;

  PlacedOracle(String name, int size, Set<Trait> traits) {
    super(name, traits);
    this.size = size;
  }

  @Override
  public final Optional<Space> domain() {
    return Optional.of(Space.vector(size));
  }

  @Override
  protected final Oracle copyIn(Site where) {
    return this;
  }
}
