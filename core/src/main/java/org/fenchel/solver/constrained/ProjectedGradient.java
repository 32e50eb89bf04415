package org.fenchel.solver.constrained;

import org.fenchel.function.internal.Trait;
import org.fenchel.solver.Method;
import org.fenchel.solver.internal.CompositeProblem;
import org.fenchel.solver.internal.Run;
import org.fenchel.solver.internal.Setup;
import org.fenchel.solver.internal.proximal.ProximalDescent;
import org.fenchel.solver.internal.proximal.Splitting;
import org.fenchel.solver.internal.proximal.StepChoice;

/**
 * The projected gradient method for a smooth objective over one set, {@code x ← P(x − t∇f(x))}
 * (Goldstein, 1964; Levitin and Polyak, 1966). Every iterate is feasible.
 *
 * <p>It converges for {@code t < 2/L}, and for {@code t ≤ 1/L} the objective is within {@code ‖x₀ −
 * x*‖²/2tk} of the optimum. The default step is {@code 1/L} for a quadratic, and found by
 * backtracking otherwise.
 */
public final class ProjectedGradient extends Method {
  private final StepChoice step;

  /** Makes the method with its defaults. */
  public ProjectedGradient() {
    this(StepChoice.DEFAULT);
  }

  private ProjectedGradient(StepChoice step) {
    super("projected-gradient");
    this.step = step;
  }

  /** Sets a constant step. */
  public ProjectedGradient step(double t) {
    return new ProjectedGradient(StepChoice.constant(t));
  }

  /** Finds each step by backtracking, which needs no {@code L}. */
  public ProjectedGradient backtracking() {
    return new ProjectedGradient(StepChoice.BACKTRACKING);
  }

  @Override
  protected Run start(Setup setup) {
    CompositeProblem model = setup.model();
    setup.require(
        model.where(term -> !term.function().has(Trait.INDICATOR)),
        Trait.GRADIENT,
        "has no gradient. Use forward-backward");
    return new ProximalDescent(setup, Splitting.forward(setup, model.all()), step);
  }
}
