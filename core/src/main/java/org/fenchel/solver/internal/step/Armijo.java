package org.fenchel.solver.internal.step;

import java.util.OptionalDouble;

/** Backtracking until the decrease is sufficient (Armijo, 1966). */
public record Armijo(OptionalDouble first, double shrink, double c) implements LineSearch {
  @Override
  public double choose(LineFunction line) {
    double t = first.orElse(line.boldGuess());
    // Whatever the shrink factor, give up only once the step is as short as this many halvings make
    // it.
    double least = t * Math.pow(0.5, MOST_TRIALS);
    for (; t > least; t *= shrink) {
      line.probe(t);
      if (line.decreases(c)) {
        return t;
      }
    }
    return 0;
  }
}
