package org.fenchel.solver.internal;

import java.util.List;
import java.util.Optional;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.StopReason;

/**
 * Recognises, from a run's checks alone, that it has stopped making progress. A method names the
 * rule that suits it in {@link Iteration#stallRule}, and the {@link Driver} applies it.
 */
@FunctionalInterface
public interface StallRule {
  StallRule NONE = history -> Optional.empty();

  /** For first-order methods: the gap, or without one the residual, has all but stopped closing. */
  StallRule PLATEAU = Plateau::find;

  /**
   * Returns why more steps would not help, given the checks so far, of which there is at least one.
   */
  Optional<StopReason> check(List<Checkpoint> history);

  /**
   * For Newton methods that keep their best point and bound: in so many checks the gap has not
   * narrowed at all.
   */
  static StallRule noProgressIn(int checks) {
    return history -> {
      if (history.size() <= checks) {
        return Optional.empty();
      }
      Checkpoint now = history.get(history.size() - 1);
      Checkpoint then = history.get(history.size() - 1 - checks);
      boolean narrowed = now.gap().orElse(Double.MAX_VALUE) < then.gap().orElse(Double.MAX_VALUE);
      // A gap that is absent, or 1 to all its digits, does not show that the bound is rising.
      boolean hidden = now.gap().orElse(1) == 1 && !now.lowerBound().equals(then.lowerBound());
      return narrowed || hidden
          ? Optional.empty()
          : Optional.of(new StopReason("steps without progress", checks, checks));
    };
  }

  /**
   * For descent methods that converge fast: in so many checks the objective has not fallen beyond
   * rounding, nor the gap, or without one the residual, by a tenth.
   */
  static StallRule noDescentIn(int checks) {
    return history -> {
      if (history.size() <= checks) {
        return Optional.empty();
      }
      Checkpoint now = history.get(history.size() - 1);
      Checkpoint then = history.get(history.size() - 1 - checks);
      boolean better =
          now.objective() < then.objective() * (1 - 1e-13)
              || now.gap().orElse(now.residual().orElse(1))
                  < 0.9 * then.gap().orElse(then.residual().orElse(1));
      return better
          ? Optional.empty()
          : Optional.of(new StopReason("iterations without progress", checks, checks));
    };
  }

  /** Applies this rule only once the relative gap is below a limit. */
  default StallRule belowGap(double limit) {
    return history ->
        history.get(history.size() - 1).gap().orElse(limit) < limit
            ? check(history)
            : Optional.empty();
  }

  /** Reports a stall if either rule does. */
  default StallRule or(StallRule other) {
    return history -> check(history).or(() -> other.check(history));
  }
}
