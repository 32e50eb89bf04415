package org.fenchel.solver;

import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import org.fenchel.kernel.internal.Arguments;

/** The rule that a quantity is small enough. It never holds where the quantity is unknown. */
record Threshold(Quantity quantity, double tolerance) implements StopRule {
  enum Quantity {
    GAP,
    RESIDUAL
  }

  Threshold {
    Arguments.nonNegative("The tolerance", tolerance);
  }

  @Override
  public List<StopReason> check(List<Checkpoint> history) {
    Checkpoint latest = history.get(history.size() - 1);
    OptionalDouble value = quantity == Quantity.GAP ? latest.gap() : latest.residual();
    return value.isPresent() && value.getAsDouble() <= tolerance
        ? List.of(
            new StopReason(
                quantity.name().toLowerCase(Locale.ROOT), value.getAsDouble(), tolerance))
        : List.of();
  }
}
