package org.fenchel.solver.internal.step;

import java.util.Objects;
import org.fenchel.solver.StepRule;

/** Steps fixed in advance: {@code first/(k + 1)ᵖ}. */
public record Schedule(double first, double power) implements LineSearch {
  /** Returns the rule as a schedule, or refuses one that needs more than the iteration count. */
  public static Schedule of(StepRule rule) {
    if (Objects.requireNonNull(rule) instanceof Schedule schedule) {
      return schedule;
    }
    throw new IllegalArgumentException(
        "This method's direction need not lead downhill, so no line search applies. Use a constant or vanishing step.");
  }

  public double at(long iteration) {
    return power == 0 ? first : first / Math.pow(iteration + 1.0, power);
  }

  @Override
  public double choose(LineFunction line) {
    return at(line.iteration());
  }
}
