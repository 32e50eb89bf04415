package org.fenchel.solver.constrained;

import org.fenchel.function.Sets;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.solver.Method;
import org.fenchel.solver.internal.Run;
import org.fenchel.solver.internal.Setup;

/**
 * The log-barrier method for a smooth objective under smooth inequalities and linear equalities
 * (Fiacco and McCormick, 1968; Boyd and Vandenberghe, 2004, chapter 11).
 *
 * <p>It follows the minimisers of {@code t·f(x) − Σ log(−cᵢ(x))} as {@code t} grows, by dense
 * Newton steps in {@code f64}. An iteration is one of those. The constraints may be {@link
 * Sets#atMost}, points, affine sets, boxes, half-spaces, simplices and ℓ2 balls, of the variable or
 * of its image under an operator.
 *
 * <p>If the start is not strictly feasible, a first phase minimises the largest violation. It finds
 * such a point, or ends as {@code infeasible} with multipliers which show that none lies within a
 * million times the problem's size. The lower bound is that of the last centre, about {@code m/t}
 * below it for {@code m} inequalities, less the cost of what is left of the Lagrangian's gradient.
 * It takes the objective to be self-concordant near that centre, as a quadratic is.
 */
public final class LogBarrier extends Method {
  private final double growth;

  /** Makes the method with its defaults. */
  public LogBarrier() {
    this(20);
  }

  private LogBarrier(double growth) {
    super("log-barrier");
    this.growth = growth;
  }

  /** Sets the factor by which {@code t} grows at each centre. The default is 20. */
  public LogBarrier growth(double factor) {
    return new LogBarrier(Arguments.between("The growth", 1, factor, Double.POSITIVE_INFINITY));
  }

  @Override
  protected boolean suitsGpu() {
    return false;
  }

  @Override
  protected Run start(Setup setup) {
    if (setup.site().precision() != Precision.F64) {
      throw setup.refusal("its Newton systems are too ill-conditioned for f32");
    }
    return new CentralPath(setup, new Constraints(setup), growth);
  }
}
