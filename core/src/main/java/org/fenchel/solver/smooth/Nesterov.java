package org.fenchel.solver.smooth;

import java.util.OptionalDouble;
import org.fenchel.function.internal.Oracle;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.solver.Method;
import org.fenchel.solver.internal.Run;
import org.fenchel.solver.internal.Setup;
import org.fenchel.solver.internal.proximal.Momentum;

/**
 * Nesterov's accelerated gradient method (1983): a gradient step from an extrapolated point.
 *
 * <p>With the default step {@code 1/L}, {@code f(xₖ) − f* ≤ 2L‖x₀ − x*‖²/(k + 1)²}. The strongly
 * convex form has a constant momentum and the rate {@code 1 − √(μ/L)}.
 */
public final class Nesterov extends Method {
  private final OptionalDouble step;
  private final boolean stronglyConvex;

  /** Makes the form for convex functions. */
  public Nesterov() {
    this(OptionalDouble.empty(), false);
  }

  private Nesterov(OptionalDouble step, boolean stronglyConvex) {
    super("nesterov");
    this.step = step;
    this.stronglyConvex = stronglyConvex;
  }

  /** Sets the step, which is at most {@code 1/L}. */
  public Nesterov step(double t) {
    return new Nesterov(OptionalDouble.of(Arguments.positive("The step", t)), stronglyConvex);
  }

  /** Chooses the form that uses the objective's strong convexity {@code μ}. */
  public Nesterov stronglyConvex() {
    return new Nesterov(step, true);
  }

  @Override
  protected Run start(Setup setup) {
    Oracle f = setup.smoothObjective();
    double t = step.orElseGet(() -> 1 / setup.knownSmoothness(f));
    setup.stepAtMost(t, 1 / f.smoothness(), "1/L");
    double root = stronglyConvex ? Math.sqrt(Math.min(1, f.strongConvexity() * t)) : 0;
    if (stronglyConvex && root == 0) {
      throw setup.refusal(
          f + " is not known to be strongly convex. Declare that with withStrongConvexity");
    }
    Momentum momentum = new Momentum();
    Tensor x = setup.point();
    Tensor y = setup.site().copy(x);
    Tensor next = setup.zeros();
    return new Run(setup) {
      @Override
      public void step() {
        // x⁺ = y − t∇f(y)
        f.gradient(y, next);
        next.combine(1, y, -t, next);
        // y = x⁺ + β(x⁺ − x)
        double beta = stronglyConvex ? (1 - root) / (1 + root) : momentum.next();
        y.combine(1 + beta, next, -beta, x);
        x.assign(next);
      }
    };
  }
}
