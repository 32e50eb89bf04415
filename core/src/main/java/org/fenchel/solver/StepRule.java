package org.fenchel.solver;

import java.util.OptionalDouble;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.solver.internal.step.Armijo;
import org.fenchel.solver.internal.step.ExactSearch;
import org.fenchel.solver.internal.step.Goldstein;
import org.fenchel.solver.internal.step.Polyak;
import org.fenchel.solver.internal.step.Schedule;
import org.fenchel.solver.internal.step.StrongWolfe;

/**
 * How far to go along a direction {@code d}: the {@code t} of {@code x + t·d}. Rules are immutable,
 * and only Fenchel implements this interface.
 *
 * <p>The searches treat a value that is +∞ or NaN as a step too far. Where rounding hides the
 * decrease of the value they judge by the slope, so they work down to the precision of the
 * gradient.
 */
public interface StepRule {
  /** Always takes {@code step}. */
  static StepRule constant(double step) {
    return vanishing(step, 0);
  }

  /** Takes {@code first/√(k + 1)} at iteration {@code k}. */
  static StepRule vanishing(double first) {
    return vanishing(first, 0.5);
  }

  /** Takes {@code first/(k + 1)ᵖ}. A power above 1 would stop short of the minimum. */
  static StepRule vanishing(double first, double power) {
    if (!(0 <= power && power <= 1)) {
      throw new IllegalArgumentException(
          "Steps must add up to infinity and not grow, so their power lies in [0, 1], unlike "
              + Arguments.show(power)
              + ".");
    }
    return new Schedule(Arguments.positive("The step", first), power);
  }

  /** Minimises along the line. */
  static StepRule exact() {
    return new ExactSearch(Double.POSITIVE_INFINITY);
  }

  /** Minimises over {@code 0 < t ≤ longest}. */
  static StepRule limited(double longest) {
    return new ExactSearch(Arguments.positive("The longest step", longest));
  }

  /** Halves a guessed step until the decrease is a quarter of what the slope promises. */
  static StepRule armijo() {
    return new Armijo(OptionalDouble.empty(), 0.5, 0.25);
  }

  /** Takes the first of {@code first·shrinkᵐ} with {@code f(x + td) ≤ f(x) + c·t·⟨∇f(x), d⟩}. */
  static StepRule armijo(double first, double shrink, double c) {
    return new Armijo(
        OptionalDouble.of(Arguments.positive("The first step", first)),
        Arguments.between("The factor that shrinks a step", 0, shrink, 1),
        Arguments.between("Armijo's constant", 0, c, 1));
  }

  /** Finds a step whose decrease is between a quarter and three quarters of the slope's promise. */
  static StepRule goldstein() {
    return goldstein(0.25);
  }

  /** Finds a step whose decrease is between {@code c} and {@code 1 − c} of the slope's promise. */
  static StepRule goldstein(double c) {
    return new Goldstein(Arguments.between("Goldstein's constant", 0, c, 0.5));
  }

  /** Finds a step that meets the strong Wolfe conditions with the constants 1e-4 and 0.9. */
  static StepRule strongWolfe() {
    return strongWolfe(1e-4, 0.9);
  }

  /** Finds an Armijo step for {@code c1} at which the slope has shrunk to a share {@code c2}. */
  static StepRule strongWolfe(double c1, double c2) {
    Arguments.between("The constant c2", 0, c2, 1);
    return new StrongWolfe(Arguments.between("The constant c1", 0, c1, c2), c2);
  }

  /** Takes {@code (f(x) − optimum)/‖g‖²}, for a subgradient method when the optimum is known. */
  static StepRule polyak(double optimum) {
    return new Polyak(Arguments.finite("The optimum", optimum));
  }
}
