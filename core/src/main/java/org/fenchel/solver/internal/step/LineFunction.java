package org.fenchel.solver.internal.step;

import org.fenchel.function.internal.Oracle;
import org.fenchel.kernel.Tensor;
import org.fenchel.solver.internal.Setup;

/**
 * A smooth function at the current point {@code x} and along the ray {@code x + t·d}. A move swaps
 * arrays, so it copies nothing and the point before it stays at hand.
 */
public final class LineFunction {
  private final Oracle f;
  private final Tensor d;
  private final boolean unitSteps;
  private Tensor x;
  private Tensor gradient;
  private Tensor otherX;
  private Tensor otherGradient;
  private double value;
  private double largestValue;
  private double firstSlope;
  private double trial;
  private double trialValue;
  private double trialSlope;
  private double lastStep;
  private double lastSlope;
  private long iteration;

  /**
   * Starts at the setup's point.
   *
   * @param unitSteps whether directions come with their length, so that 1 is the step to try first
   */
  public LineFunction(Oracle placed, Setup setup, boolean unitSteps) {
    this.f = placed;
    this.unitSteps = unitSteps;
    this.x = setup.point();
    this.gradient = setup.zeros();
    this.otherX = setup.zeros();
    this.otherGradient = setup.zeros();
    this.d = setup.zeros();
    this.value = f.gradient(x, gradient);
  }

  public Tensor point() {
    return x;
  }

  public double value() {
    return value;
  }

  public Tensor gradient() {
    return gradient;
  }

  public Tensor previousPoint() {
    return otherX;
  }

  public Tensor previousGradient() {
    return otherGradient;
  }

  /** Returns {@code d}, for the method to write. */
  public Tensor direction() {
    return d;
  }

  /** Returns the number of moves so far. */
  public long iteration() {
    return iteration;
  }

  /** Moves as far as the rule says. Returns false if {@code d} is not downhill or no step helps. */
  public boolean move(LineSearch rule) {
    firstSlope = gradient.dot(d);
    largestValue = Math.max(largestValue, Math.abs(value));
    trial = 0;
    trialValue = value;
    trialSlope = firstSlope;
    double t = firstSlope < 0 ? rule.choose(this) : 0;
    if (t == 0) {
      return false;
    }
    if (t != trial) {
      probe(t);
    }
    Tensor swapped = x;
    x = otherX;
    otherX = swapped;
    swapped = gradient;
    gradient = otherGradient;
    otherGradient = swapped;
    value = trialValue;
    lastStep = t;
    lastSlope = firstSlope;
    iteration++;
    return true;
  }

  /** Returns whether the last search ended on NaN, however short its step. */
  public boolean metNaN() {
    return Double.isNaN(trialValue) || (Double.isFinite(trialValue) && Double.isNaN(trialSlope));
  }

  /** Returns a step whose first-order decrease equals that of the last one. */
  double guess() {
    if (unitSteps) {
      return 1;
    }
    return iteration == 0
        ? Math.max(1, x.norm2()) / d.norm2()
        : lastStep * Math.min(100, lastSlope / firstSlope);
  }

  /** Returns a step to try first for a search that can only shorten it. */
  double boldGuess() {
    return unitSteps || iteration == 0 ? guess() : 2 * lastStep;
  }

  void probe(double t) {
    trial = t;
    otherX.combine(1, x, t, d);
    trialValue = f.gradient(otherX, otherGradient);
    trialSlope = Double.isFinite(trialValue) ? otherGradient.dot(d) : Double.NaN;
  }

  double firstSlope() {
    return firstSlope;
  }

  /** Returns the slope at the step last probed, which is NaN outside the function's domain. */
  double slope() {
    return trialSlope;
  }

  /**
   * Returns whether the step last probed achieved the fraction {@code c} of the first-order
   * decrease (Armijo's condition).
   */
  boolean decreases(double c) {
    double excess = trialValue - value - c * trial * firstSlope;
    if (Math.abs(excess) > 16 * x.precision().epsilon() * largestValue) {
      return excess < 0 && Double.isFinite(trialSlope);
    }
    // The values differ only by rounding, so the decrease is estimated from the slopes by the
    // trapezoid rule (Hager and Zhang, 2005). A step that changes neither has not moved the point.
    return (firstSlope + trialSlope) / 2 <= c * firstSlope
        && (trialSlope != firstSlope || trialValue < value);
  }
}
