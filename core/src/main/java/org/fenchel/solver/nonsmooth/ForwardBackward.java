package org.fenchel.solver.nonsmooth;

import org.fenchel.solver.Method;
import org.fenchel.solver.internal.Run;
import org.fenchel.solver.internal.Setup;
import org.fenchel.solver.internal.proximal.ProximalDescent;
import org.fenchel.solver.internal.proximal.Splitting;
import org.fenchel.solver.internal.proximal.StepChoice;

/**
 * Forward-backward splitting, also called ISTA or the proximal gradient method, for a smooth {@code
 * f} and one {@code g} with a prox: {@code x ← prox_tg(x − t∇f(x))}.
 *
 * <p>It converges for {@code t < 2/L}, and for {@code t ≤ 1/L} the objective is within {@code ‖x₀ −
 * x*‖²/2tk} of the optimum. The default step is {@code 1/L} for a quadratic {@code f}, and found by
 * backtracking otherwise. With ℓ0 as {@code g} this is iterative hard thresholding, which needs
 * {@code t < 1/L} and ends at a fixed point.
 */
public final class ForwardBackward extends Method {
  private final StepChoice step;

  /** Makes the method with its defaults. */
  public ForwardBackward() {
    this(StepChoice.DEFAULT);
  }

  private ForwardBackward(StepChoice step) {
    super("forward-backward");
    this.step = step;
  }

  /** Sets a constant step. */
  public ForwardBackward step(double t) {
    return new ForwardBackward(StepChoice.constant(t));
  }

  /** Finds each step by backtracking, which needs no {@code L}. */
  public ForwardBackward backtracking() {
    return new ForwardBackward(StepChoice.BACKTRACKING);
  }

  @Override
  protected Run start(Setup setup) {
    return new ProximalDescent(setup, Splitting.forward(setup, setup.model().all()), step);
  }
}
