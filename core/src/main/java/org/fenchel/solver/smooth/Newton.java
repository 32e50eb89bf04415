package org.fenchel.solver.smooth;

import org.fenchel.function.internal.HessianMatrix;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.linalg.internal.ShiftedCholesky;
import org.fenchel.solver.Method;
import org.fenchel.solver.StepRule;
import org.fenchel.solver.internal.Run;
import org.fenchel.solver.internal.Setup;
import org.fenchel.solver.internal.step.LineSearch;

/**
 * Newton's method, {@code d = −∇²f(x)⁻¹∇f(x)}, with a dense Hessian and its Cholesky factor.
 *
 * <p>Near a minimum with a definite Hessian it converges quadratically. By default it is damped by
 * Armijo's rule, so it converges from anywhere. A singular Hessian is shifted, and a missing one is
 * approximated by finite differences of the gradient.
 */
public final class Newton extends Method {
  private final LineSearch rule;
  private final int period;

  /** Makes the damped method. */
  public Newton() {
    this(LineSearch.of(StepRule.armijo()), 1);
  }

  private Newton(LineSearch rule, int period) {
    super("newton");
    this.rule = rule;
    this.period = period;
  }

  /** Always takes the full step, which converges only from nearby. */
  public Newton pure() {
    return steps(StepRule.constant(1));
  }

  /** Sets the step rule. */
  public Newton steps(StepRule chosen) {
    return new Newton(LineSearch.of(chosen), period);
  }

  /** Keeps each Hessian for this many iterations (Shamanskii, 1967). */
  public Newton hessianEvery(int iterations) {
    Arguments.positive("The period of the Hessian", iterations);
    return new Newton(rule, iterations);
  }

  @Override
  protected boolean suitsGpu() {
    return false;
  }

  @Override
  protected Run start(Setup setup) {
    int n = setup.denseSize();
    HessianMatrix hessian = new HessianMatrix(setup.model().space(), setup.site());
    ShiftedCholesky system = new ShiftedCholesky(n, setup.site());
    Dense flat = setup.site().zeros(n);
    Tensor blocks = setup.model().space().over(flat);
    return new Descent(setup, rule, true) {
      private int age;

      @Override
      void direction(Tensor d) {
        if (age == 0) {
          f.hessianAt(line.point());
          hessian.matrix().fill(0);
          f.addHessian(1, hessian);
          system.factorise(hessian.matrix());
        }
        blocks.assign(line.gradient());
        system.solve(flat);
        d.assign(blocks);
      }

      @Override
      void learn() {
        age = (age + 1) % period;
      }

      @Override
      boolean forget() {
        boolean stale = age != 0;
        age = 0;
        return stale;
      }
    };
  }
}
