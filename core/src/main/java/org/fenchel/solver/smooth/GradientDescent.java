package org.fenchel.solver.smooth;

import org.fenchel.kernel.Tensor;
import org.fenchel.solver.Method;
import org.fenchel.solver.StepRule;
import org.fenchel.solver.internal.Run;
import org.fenchel.solver.internal.Setup;
import org.fenchel.solver.internal.step.LineSearch;
import org.fenchel.solver.internal.step.Schedule;

/**
 * Gradient descent, {@code x ← x − t∇f(x)} (Cauchy, 1847).
 *
 * <p>A constant step converges below {@code 2/L}. At {@code 2/(L + μ)}, each shrinks the distance
 * to the minimum by {@code (L − μ)/(L + μ)}. The default rule is Armijo's.
 */
public final class GradientDescent extends Method {
  private final LineSearch rule;

  /** Makes the method with its defaults. */
  public GradientDescent() {
    this(LineSearch.of(StepRule.armijo()));
  }

  private GradientDescent(LineSearch rule) {
    super("gradient-descent");
    this.rule = rule;
  }

  /** Sets the step rule. */
  public GradientDescent steps(StepRule chosen) {
    return new GradientDescent(LineSearch.of(chosen));
  }

  @Override
  protected Run start(Setup setup) {
    Descent descent =
        new Descent(setup, rule, false) {
          @Override
          void direction(Tensor d) {
            d.scale(-1, line.gradient());
          }
        };
    if (rule instanceof Schedule schedule && schedule.power() == 0) {
      setup.stepBelow(schedule.first(), 2 / descent.f.smoothness(), "2/L");
    }
    return descent;
  }
}
