package org.fenchel.function.internal.calculus;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.internal.Space;

/** A function made of several others that all take the same argument. */
abstract class Combination extends Oracle {
  final List<Oracle> parts;

  Combination(String name, Set<Trait> traits, List<Oracle> parts) {
    super(name, traits);
    this.parts = parts;
  }

  /** Returns this function, after checking that its parts agree on their argument. */
  final Oracle checked() {
    domain().ifPresent(this::check);
    return this;
  }

  final List<Oracle> mapped(UnaryOperator<Oracle> rule) {
    return parts.stream().map(rule).toList();
  }

  @Override
  public final Optional<Space> domain() {
    return parts.stream().flatMap(part -> part.domain().stream()).findFirst();
  }

  @Override
  public final void check(Space space) {
    parts.forEach(part -> part.check(space));
  }
}
