package org.fenchel.solver.smooth;

import org.fenchel.kernel.internal.Dense;
import org.fenchel.solver.Method;
import org.fenchel.solver.StepRule;
import org.fenchel.solver.internal.Run;
import org.fenchel.solver.internal.Setup;
import org.fenchel.solver.internal.step.LineSearch;

/**
 * The quasi-Newton method of Davidon (1959), Fletcher and Powell (1963), with a dense matrix.
 *
 * <p>With exact steps it ends on a quadratic in {@code n} iterations. It corrects a poor estimate
 * slowly, so its default rule is a tight one: strong Wolfe with {@code c2 = 0.1}.
 */
public final class Dfp extends Method {
  private final LineSearch rule;

  /** Makes the method with its defaults. */
  public Dfp() {
    this(LineSearch.of(StepRule.strongWolfe(1e-4, 0.1)));
  }

  private Dfp(LineSearch rule) {
    super("dfp");
    this.rule = rule;
  }

  /** Sets the step rule. */
  public Dfp steps(StepRule chosen) {
    return new Dfp(LineSearch.of(chosen));
  }

  @Override
  protected Run start(Setup setup) {
    return new InverseHessian(setup, rule) {
      @Override
      void update(Dense s, Dense hy, double sy, double yhy) {
        // H += ssᵀ/sᵀy − Hy(Hy)ᵀ/yᵀHy
        add(1 / sy, s, s);
        add(-1 / yhy, hy, hy);
      }
    };
  }
}
