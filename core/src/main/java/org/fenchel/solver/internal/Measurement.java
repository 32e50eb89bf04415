package org.fenchel.solver.internal;

import java.util.OptionalDouble;

/**
 * How good a method's current point is.
 *
 * @param lowerBound a number that the optimum is not below, its own rounding allowed for
 * @param floor the least denominator of the gap, which lets a solve end whose objective is lost in
 *     the rounding of its data. The driver warns when a solve converges only because of it
 * @param estimate whether the values must be certified before a solve may end on them
 */
public record Measurement(
    double objective,
    OptionalDouble lowerBound,
    double floor,
    OptionalDouble residual,
    boolean estimate,
    Detail detail) {
  /**
   * What is measured of a composed problem besides.
   *
   * @param violation how far the point is outside the constraints, relative to its size
   * @param dualObjective of a program. It is a bound only up to the residuals, so an objective
   *     below it is as far from the optimum as one above. The gap is measured against it
   */
  public record Detail(
      double violation,
      OptionalDouble dualObjective,
      OptionalDouble gradientNorm,
      OptionalDouble pointChange,
      OptionalDouble pointNorm) {
    public static final Detail NONE = of(0, OptionalDouble.empty());

    public static Detail of(double violation, OptionalDouble gradientNorm) {
      OptionalDouble none = OptionalDouble.empty();
      return new Detail(violation, none, gradientNorm, none, none);
    }
  }

  public Measurement(
      double objective,
      OptionalDouble lowerBound,
      double floor,
      OptionalDouble residual,
      boolean estimate) {
    this(objective, lowerBound, floor, residual, estimate, Detail.NONE);
  }

  /** Returns a measurement of the objective alone. */
  public static Measurement of(double objective) {
    return new Measurement(objective, OptionalDouble.empty(), 0, OptionalDouble.empty(), false);
  }

  public Measurement with(Detail other) {
    return new Measurement(objective, lowerBound, floor, residual, estimate, other);
  }

  /** Returns a certified pair of values, with no floor and no residual. */
  public static Measurement of(double objective, double lowerBound) {
    return new Measurement(
        objective, OptionalDouble.of(lowerBound), 0, OptionalDouble.empty(), false);
  }

  /** Returns the measurement of a linear or quadratic program. */
  public static Measurement ofProgram(
      double objective,
      double dualObjective,
      OptionalDouble lowerBound,
      double floor,
      double residual,
      boolean estimate) {
    OptionalDouble none = OptionalDouble.empty();
    return new Measurement(
        objective,
        lowerBound,
        floor,
        OptionalDouble.of(residual),
        estimate,
        new Detail(0, OptionalDouble.of(dualObjective), none, none, none));
  }

  public Measurement withResidual(double other, boolean isEstimate) {
    return new Measurement(
        objective, lowerBound, floor, OptionalDouble.of(other), isEstimate, detail);
  }

  public Measurement withoutBound() {
    return new Measurement(objective, OptionalDouble.empty(), floor, residual, estimate, detail);
  }

  public OptionalDouble gap() {
    return gap(floor);
  }

  /** Returns the gap as it would be with another floor. */
  OptionalDouble gap(double leastScale) {
    OptionalDouble width = absoluteGap();
    if (width.isEmpty()) {
      return width;
    }
    double dual = dualValue().orElseThrow();
    double scale = Math.max(Math.max(Math.abs(objective), Math.abs(dual)), leastScale);
    return OptionalDouble.of(scale == 0 ? 0 : width.getAsDouble() / scale);
  }

  /** Returns the distance between the objective and what the gap measures it against. */
  public OptionalDouble absoluteGap() {
    if (dualValue().isEmpty() || detail.violation() > 0) {
      return OptionalDouble.empty();
    }
    double difference = objective - dualValue().getAsDouble();
    return OptionalDouble.of(
        detail.dualObjective().isPresent() ? Math.abs(difference) : Math.max(0, difference));
  }

  private OptionalDouble dualValue() {
    return detail.dualObjective().isPresent() ? detail.dualObjective() : lowerBound;
  }

  /**
   * Returns whether the bound is above the objective of a feasible point, which no true bound is.
   * The point of a program is feasible only up to its residual, so it proves nothing of the kind.
   */
  boolean contradictsItself() {
    return detail.violation() == 0
        && detail.dualObjective().isEmpty()
        && lowerBound.orElse(Double.NEGATIVE_INFINITY) > objective;
  }

  boolean isFinite() {
    return Double.isFinite(objective)
        && Double.isFinite(dualValue().orElse(0))
        && Double.isFinite(residual.orElse(0));
  }

  /** Returns the measurement of two independent problems taken as one. */
  public Measurement plus(Measurement other) {
    return new Measurement(
        objective + other.objective,
        lowerBound.isPresent() && other.lowerBound.isPresent()
            ? OptionalDouble.of(lowerBound.getAsDouble() + other.lowerBound.getAsDouble())
            : OptionalDouble.empty(),
        floor + other.floor,
        residual.isPresent() && other.residual.isPresent()
            ? OptionalDouble.of(Math.max(residual.getAsDouble(), other.residual.getAsDouble()))
            : OptionalDouble.empty(),
        estimate || other.estimate);
  }
}
