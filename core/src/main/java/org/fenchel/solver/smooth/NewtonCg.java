package org.fenchel.solver.smooth;

import org.fenchel.kernel.Tensor;
import org.fenchel.linalg.internal.CgRecurrence;
import org.fenchel.solver.Method;
import org.fenchel.solver.StepRule;
import org.fenchel.solver.internal.Run;
import org.fenchel.solver.internal.Setup;
import org.fenchel.solver.internal.step.LineSearch;

/**
 * The truncated Newton method: conjugate gradients solve for the direction, from products with the
 * Hessian alone, so it suits many variables (Dembo and Steihaug, 1983).
 *
 * <p>The solves get tighter with the square root of the gradient, which makes the convergence
 * superlinear. The default rule is Armijo's.
 */
public final class NewtonCg extends Method {
  private static final int MOST_INNER_STEPS = 1000;

  private final LineSearch rule;

  /** Makes the method with its defaults. */
  public NewtonCg() {
    this(LineSearch.of(StepRule.armijo()));
  }

  private NewtonCg(LineSearch rule) {
    super("newton-cg");
    this.rule = rule;
  }

  /** Sets the step rule. */
  public NewtonCg steps(StepRule chosen) {
    return new NewtonCg(LineSearch.of(chosen));
  }

  @Override
  protected Run start(Setup setup) {
    return new Descent(setup, rule, true) {
      private final CgRecurrence krylov =
          new CgRecurrence(f::hessianTimes, null, setup.model().space(), setup.site());
      private final double firstNorm = line.gradient().norm2();

      @Override
      void direction(Tensor d) {
        // ∇²f·d = −∇f, to within η‖∇f‖
        f.hessianAt(line.point());
        krylov.residual().scale(-1, line.gradient());
        krylov.restart();
        double norm = krylov.residualNorm();
        double eta = Math.min(0.1, Math.sqrt(norm / firstNorm));
        d.fill(0);
        int steps = 0;
        while (steps < MOST_INNER_STEPS && krylov.residualNorm() > eta * norm && krylov.step(d)) {
          steps++;
        }
        if (steps == 0) {
          d.scale(-initialStep(), line.gradient());
        }
      }
    };
  }
}
