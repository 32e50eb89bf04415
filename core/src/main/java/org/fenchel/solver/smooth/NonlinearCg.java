package org.fenchel.solver.smooth;

import java.util.Objects;
import org.fenchel.kernel.Tensor;
import org.fenchel.solver.Method;
import org.fenchel.solver.StepRule;
import org.fenchel.solver.internal.Run;
import org.fenchel.solver.internal.Setup;
import org.fenchel.solver.internal.step.LineSearch;

/**
 * Nonlinear conjugate gradients, {@code d ← −∇f(x) + βd}. It needs no more memory than gradient
 * descent.
 *
 * <p>With exact steps on a quadratic, every formula gives the linear method. The default is
 * Polak-Ribière with strong Wolfe steps for {@code c2 = 0.1}. A direction that fails, and every
 * {@code n}-th of the formulas that cannot restart by themselves, is replaced by {@code −∇f}.
 */
public final class NonlinearCg extends Method {
  private final Formula formula;
  private final LineSearch rule;

  /**
   * The choice of {@code β}, with {@code g} the gradient, {@code g⁻} the last and {@code y = g −
   * g⁻}.
   */
  public enum Formula {
    /** {@code ‖g‖²/‖g⁻‖²}. */
    FLETCHER_REEVES,
    /** {@code ⟨g, y⟩/‖g⁻‖²}, or 0 if that is negative. */
    POLAK_RIBIERE,
    /** {@code ⟨g, y⟩/⟨d, y⟩}, or 0 if that is negative. */
    HESTENES_STIEFEL,
    /** {@code ‖g‖²/⟨d, y⟩}. */
    DAI_YUAN
  }

  /** Makes the method with its defaults. */
  public NonlinearCg() {
    this(Formula.POLAK_RIBIERE, LineSearch.of(StepRule.strongWolfe(1e-4, 0.1)));
  }

  private NonlinearCg(Formula formula, LineSearch rule) {
    super("nonlinear-cg");
    this.formula = formula;
    this.rule = rule;
  }

  /** Sets the formula. */
  public NonlinearCg formula(Formula chosen) {
    return new NonlinearCg(Objects.requireNonNull(chosen), rule);
  }

  /** Sets the step rule. */
  public NonlinearCg steps(StepRule chosen) {
    return new NonlinearCg(formula, LineSearch.of(chosen));
  }

  @Override
  protected Run start(Setup setup) {
    boolean jams = formula == Formula.FLETCHER_REEVES || formula == Formula.DAI_YUAN;
    long period = jams ? setup.model().space().size() : Long.MAX_VALUE;
    return new Descent(setup, rule, false) {
      private double beta;

      @Override
      void direction(Tensor d) {
        d.combine(-1, line.gradient(), beta, d);
      }

      @Override
      void learn() {
        double next = beta(line.gradient(), line.previousGradient(), line.direction());
        beta = next > 0 && Double.isFinite(next) && line.iteration() % period != 0 ? next : 0;
      }

      @Override
      boolean forget() {
        boolean changes = beta != 0;
        beta = 0;
        return changes;
      }
    };
  }

  private double beta(Tensor g, Tensor before, Tensor d) {
    return switch (formula) {
      case FLETCHER_REEVES -> g.dot(g) / before.dot(before);
      case POLAK_RIBIERE -> (g.dot(g) - g.dot(before)) / before.dot(before);
      case HESTENES_STIEFEL -> (g.dot(g) - g.dot(before)) / (d.dot(g) - d.dot(before));
      case DAI_YUAN -> g.dot(g) / (d.dot(g) - d.dot(before));
    };
  }
}
