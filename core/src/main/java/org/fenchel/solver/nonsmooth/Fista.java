package org.fenchel.solver.nonsmooth;

import org.fenchel.function.internal.Oracle;
import org.fenchel.kernel.Tensor;
import org.fenchel.solver.Method;
import org.fenchel.solver.internal.Run;
import org.fenchel.solver.internal.Setup;
import org.fenchel.solver.internal.proximal.Momentum;
import org.fenchel.solver.internal.proximal.ProximalGradient;
import org.fenchel.solver.internal.proximal.Splitting;
import org.fenchel.solver.internal.proximal.StepChoice;

/**
 * FISTA (Beck and Teboulle, 2009): forward-backward splitting from an extrapolated point, for a
 * smooth {@code f} and one {@code g} with a prox.
 *
 * <p>Without restarts the objective is within {@code 2‖x₀ − x*‖²/t(k + 1)²} of the optimum. By
 * default the momentum restarts when it leads uphill, which gives a linear rate where the problem
 * allows one. The default step is {@code 1/L} for a quadratic {@code f}, and found by backtracking
 * otherwise.
 */
public final class Fista extends Method {
  private final StepChoice step;
  private final boolean restarts;

  /** Makes the method with its defaults. */
  public Fista() {
    this(StepChoice.DEFAULT, true);
  }

  private Fista(StepChoice step, boolean restarts) {
    super("fista");
    this.step = step;
    this.restarts = restarts;
  }

  /** Sets a constant step, which is at most {@code 1/L}. */
  public Fista step(double t) {
    return new Fista(StepChoice.constant(t), restarts);
  }

  /** Finds each step by backtracking, which needs no {@code L}. */
  public Fista backtracking() {
    return new Fista(StepChoice.BACKTRACKING, restarts);
  }

  /** Never restarts the momentum. */
  public Fista withoutRestart() {
    return new Fista(step, false);
  }

  @Override
  protected Run start(Setup setup) {
    Splitting roles = Splitting.forward(setup, setup.model().all());
    Oracle f = roles.f(setup);
    Oracle g = roles.g().placedIn(setup.site());
    step.given().ifPresent(t -> setup.stepAtMost(t, 1 / f.smoothness(), "1/L"));
    Tensor x = setup.point();
    ProximalGradient.enter(g, x);
    ProximalGradient descent = new ProximalGradient(f, g, step.constantFor(f), x, setup.site());
    Momentum momentum = new Momentum();
    Tensor y = setup.site().copy(x);
    Tensor next = setup.zeros();
    return new Run(setup) {
      @Override
      public void step() {
        // x⁺ = prox_tg(y − t∇f(y)), or from x if the extrapolation has left the domain of f
        boolean inside = descent.take(y, next);
        if (!inside && !descent.take(x, next)) {
          return;
        }
        if (!inside || (restarts && Momentum.overshot(x, y, next))) {
          momentum.restart();
          descent.grow(2);
        }
        // y = x⁺ + β(x⁺ − x)
        double beta = momentum.next();
        y.combine(1 + beta, next, -beta, x);
        x.assign(next);
      }
    };
  }
}
