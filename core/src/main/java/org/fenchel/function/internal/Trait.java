package org.fenchel.function.internal;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** What a function can do, and what is known of it. */
public enum Trait {
  /** It gives a subgradient wherever it is differentiable, or finite in a neighbourhood. */
  SUBGRADIENT,
  /** That subgradient is the gradient. */
  GRADIENT,
  PROX,
  /** The value of its conjugate is known. */
  CONJUGATE,
  /** It gives the {@code x} at which {@code ⟨x, y⟩ − f(x)} is largest. */
  CONJUGATE_GRADIENT,
  /** It is finite everywhere. */
  FINITE,
  /** It is nowhere negative, so {@code f*(0) ≤ 0}. */
  NON_NEGATIVE,
  /** Its conjugate is finite near 0, so any dual point can be scaled to a feasible one. */
  COERCIVE,
  /** Its conjugate is finite everywhere. */
  SUPERCOERCIVE,
  /** Its Hessian is constant. */
  QUADRATIC,
  /** It is a sum of one function of each element. */
  ELEMENTWISE,
  /** It is 0 on a set and +∞ outside. */
  INDICATOR,
  /** {@code f(tx) = t·f(x)} for {@code t > 0}. An indicator with this trait is that of a cone. */
  HOMOGENEOUS,
  /**
   * Its domain is far wider than the solution is likely to be, so a gap that rests on it is loose.
   */
  WIDE,
  NON_CONVEX,
  /** Its gradient is only approximate, so it cannot prove a bound. */
  APPROXIMATE,
  /** Even its value is an estimate from random samples. */
  SAMPLED,
  /** It is evaluated on the host, so on a GPU every call would move its arrays. */
  ON_HOST;

  /** The traits that a combination has if any part does. It has others only if all parts do. */
  private static final Set<Trait> FLAWS = EnumSet.of(NON_CONVEX, APPROXIMATE, SAMPLED, ON_HOST);

  public static Set<Trait> of(Trait... traits) {
    return with(Set.of(), true, traits);
  }

  /** Returns the traits of a function with a gradient everywhere, and some more. */
  public static Set<Trait> smooth(Trait... more) {
    return with(of(SUBGRADIENT, GRADIENT, FINITE), true, more);
  }

  /** Returns some traits, joined by others if a condition holds. */
  public static Set<Trait> with(Set<Trait> traits, boolean condition, Trait... others) {
    Set<Trait> all = EnumSet.noneOf(Trait.class);
    all.addAll(traits);
    if (condition) {
      all.addAll(List.of(others));
    }
    return all;
  }

  /** Returns the flaws of any part, and those of the listed traits that all parts have. */
  public static Set<Trait> inherited(List<Oracle> parts, Trait... kept) {
    Set<Trait> all = of(kept);
    all.removeIf(trait -> !parts.stream().allMatch(part -> part.has(trait)));
    FLAWS.stream()
        .filter(flaw -> parts.stream().anyMatch(part -> part.has(flaw)))
        .forEach(all::add);
    return all;
  }

  /** Returns a function's traits except the listed ones. */
  public static Set<Trait> except(Oracle function, Trait... lost) {
    Set<Trait> all = inherited(List.of(function), values());
    List.of(lost).forEach(all::remove);
    return all;
  }
}
