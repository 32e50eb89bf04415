package org.fenchel.solver.splitting;

import java.util.Optional;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.solver.Method;
import org.fenchel.solver.internal.Run;
import org.fenchel.solver.internal.Setup;
import org.fenchel.solver.internal.proximal.PrimalDual;

/**
 * The primal-dual method of Chambolle and Pock (2011) for {@code min g(x) + Σ hⱼ(Kⱼx)}. It needs a
 * prox of each function, and only products with the operators.
 *
 * <p>It converges as {@code 1/k} for {@code τσ‖K‖² ≤ 1}, and the accelerated form as {@code 1/k²}.
 */
public final class ChambollePock extends Method {
  private final Optional<PrimalDual.Steps> steps;
  private final boolean accelerated;

  /** Makes the plain method. */
  public ChambollePock() {
    this(Optional.empty(), false);
  }

  private ChambollePock(Optional<PrimalDual.Steps> steps, boolean accelerated) {
    super(PrimalDual.NAME);
    this.steps = steps;
    this.accelerated = accelerated;
  }

  /** Sets the primal and the dual step, or with acceleration the first ones. */
  public ChambollePock steps(double tau, double sigma) {
    return new ChambollePock(
        Optional.of(
            new PrimalDual.Steps(
                Arguments.positive("The step tau", tau),
                Arguments.positive("The step sigma", sigma))),
        accelerated);
  }

  /** Chooses the form for a problem with a strongly convex term of the variable itself. */
  public ChambollePock accelerated() {
    return new ChambollePock(steps, true);
  }

  @Override
  protected Run start(Setup setup) {
    return new PrimalDual(setup, steps, accelerated);
  }
}
