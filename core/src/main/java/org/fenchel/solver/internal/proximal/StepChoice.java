package org.fenchel.solver.internal.proximal;

import java.util.OptionalDouble;
import org.fenchel.function.internal.Oracle;
import org.fenchel.kernel.internal.Arguments;

/** The user's choice of proximal gradient step: a constant, backtracking, or the default. */
public record StepChoice(OptionalDouble given, boolean backtracking) {
  public static final StepChoice DEFAULT = new StepChoice(OptionalDouble.empty(), false);
  public static final StepChoice BACKTRACKING = new StepChoice(OptionalDouble.empty(), true);

  public static StepChoice constant(double step) {
    return new StepChoice(OptionalDouble.of(Arguments.positive("The step", step)), false);
  }

  /** Returns the constant step for a smooth function, or nothing to backtrack. */
  public OptionalDouble constantFor(Oracle f) {
    return given.isPresent() || backtracking ? given : ProximalGradient.defaultStep(f);
  }
}
