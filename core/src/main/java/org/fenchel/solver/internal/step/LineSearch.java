package org.fenchel.solver.internal.step;

import java.util.Objects;
import org.fenchel.solver.StepRule;

/** A step rule that a descent method can use. */
public interface LineSearch extends StepRule {
  /** A search that has not ended after this many trials never will. */
  int MOST_TRIALS = 200;

  /** Returns the step to take along the line, or 0 if it finds none that helps. */
  double choose(LineFunction line);

  /** Returns the rule as a search, or refuses a rule that is not one. */
  static LineSearch of(StepRule rule) {
    if (Objects.requireNonNull(rule) instanceof LineSearch search) {
      return search;
    }
    throw new IllegalArgumentException("Polyak's step is for the subgradient method.");
  }
}
