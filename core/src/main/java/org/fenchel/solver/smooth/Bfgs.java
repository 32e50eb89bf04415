package org.fenchel.solver.smooth;

import org.fenchel.kernel.internal.Dense;
import org.fenchel.solver.Method;
import org.fenchel.solver.StepRule;
import org.fenchel.solver.internal.Run;
import org.fenchel.solver.internal.Setup;
import org.fenchel.solver.internal.step.LineSearch;

/**
 * The quasi-Newton method of Broyden, Fletcher, Goldfarb and Shanno (1970), with a dense matrix.
 *
 * <p>It converges superlinearly on a strongly convex function. The default rule is strong Wolfe.
 */
public final class Bfgs extends Method {
  private final LineSearch rule;

  /** Makes the method with its defaults. */
  public Bfgs() {
    this(LineSearch.of(StepRule.strongWolfe()));
  }

  private Bfgs(LineSearch rule) {
    super("bfgs");
    this.rule = rule;
  }

  /** Sets the step rule. */
  public Bfgs steps(StepRule chosen) {
    return new Bfgs(LineSearch.of(chosen));
  }

  @Override
  protected Run start(Setup setup) {
    return new InverseHessian(setup, rule) {
      @Override
      void update(Dense s, Dense hy, double sy, double yhy) {
        // H += (svᵀ + vsᵀ)/sᵀy, with v = ½(1 + yᵀHy/sᵀy)s − Hy
        hy.combine((1 + yhy / sy) / 2, s, -1, hy);
        add(1 / sy, s, hy);
        add(1 / sy, hy, s);
      }
    };
  }
}
