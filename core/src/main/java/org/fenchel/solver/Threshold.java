package org.fenchel.solver;

import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import org.fenchel.kernel.internal.Arguments;

/** The rule that a quantity is small enough. It never holds where the quantity is unknown. */
record Threshold(Quantity quantity, double tolerance) implements StopRule {
  enum Quantity {
    GAP,
    RESIDUAL,
    GRADIENT_NORM,
    RELATIVE_GRADIENT_NORM,
    VALUE_CHANGE,
    RELATIVE_VALUE_CHANGE,
    POINT_CHANGE,
    RELATIVE_POINT_CHANGE
  }

  Threshold {
    Arguments.nonNegative("The tolerance", tolerance);
  }

  @Override
  public List<StopReason> check(List<Checkpoint> history) {
    double value = value(history);
    return value <= tolerance
        ? List.of(
            new StopReason(
                quantity.name().toLowerCase(Locale.ROOT).replace('_', ' '), value, tolerance))
        : List.of();
  }

  /** Returns NaN for what is not known. */
  private double value(List<Checkpoint> history) {
    Checkpoint latest = history.get(history.size() - 1);
    double before = history.size() > 1 ? history.get(history.size() - 2).objective() : Double.NaN;
    double change = Math.abs(latest.objective() - before);
    return switch (quantity) {
      case GAP -> known(latest.gap());
      case RESIDUAL -> known(latest.residual());
      case GRADIENT_NORM -> known(latest.gradientNorm());
      case RELATIVE_GRADIENT_NORM ->
          share(known(latest.gradientNorm()), firstGradientNorm(history));
      case VALUE_CHANGE -> change;
      case RELATIVE_VALUE_CHANGE ->
          share(change, Math.max(Math.abs(latest.objective()), Math.abs(before)));
      case POINT_CHANGE -> known(latest.pointChange());
      case RELATIVE_POINT_CHANGE -> share(known(latest.pointChange()), known(latest.pointNorm()));
    };
  }

  private static double firstGradientNorm(List<Checkpoint> history) {
    return history.get(history.size() - 1).gradientNorm().isEmpty()
        ? Double.NaN
        : known(
            history.stream().flatMapToDouble(check -> check.gradientNorm().stream()).findFirst());
  }

  private static double known(OptionalDouble value) {
    return value.orElse(Double.NaN);
  }

  private static double share(double part, double whole) {
    return part == 0 ? 0 : part / whole;
  }
}
