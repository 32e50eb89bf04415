package org.fenchel.solver.internal.interior;

import java.util.Arrays;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.Site;
import org.fenchel.linalg.internal.Rounding;

/**
 * Newton's equations for a {@link StandardForm}. Eliminating the slacks and their multipliers
 * leaves a {@link QuasiDefiniteSystem}. The {@link Residuals} must be those of the point in
 * question.
 */
final class SparseKktSystem implements KktSystem {
  final QuasiDefiniteSystem equations;
  final Residuals residuals;

  /** The sizes of the latest starting point, which are the units of the regularisation. */
  IterateNorms startSizes = IterateNorms.NONE;

  /** Adds up, for each variable, what belongs to its bounds. */
  private final Csr gather;

  private final PrimalDualVector right;
  private final PrimalDualVector solution;
  private final Dense theta;
  private final Dense sides;

  SparseKktSystem(SymbolicAnalysis analysis, Site site) {
    StandardForm form = analysis.form();
    equations = new QuasiDefiniteSystem(analysis, site);
    residuals = new Residuals(analysis, site);
    SparseMatrix transposed = form.g.transpose();
    double[] ones = new double[form.h.length];
    Arrays.fill(ones, 1);
    gather =
        site.hold(
            SparseMatrix.wrap(
                ones.length, transposed.rowStarts(), transposed.columnIndices(), ones));
    right = PrimalDualVector.zeros(site, form);
    solution = PrimalDualVector.zeros(site, form);
    sides = site.zeros(form.h.length);
    theta = site.zeros(form.c.length);
  }

  @Override
  public boolean factorise(Variables at) {
    // Θ = Gᵀ·diag(z/s)·G
    sides.divide(at.z(), at.s());
    Products.sparse(1, gather, sides, 0, theta);
    IterateNorms now = IterateNorms.of(at).atLeast(startSizes);
    // Multipliers drift where there is no interior, so their growth must not loosen the rows.
    equations.factor(
        theta, startSizes.dual() / now.primal(), startSizes.primal() / startSizes.dual());
    double mu = at.mu();
    equations.allow(
        harmless(residuals.dual.normInfinity(), mu / now.primal(), now.dual()),
        harmless(residuals.primal.normInfinity(), mu / now.dual(), now.primal()));
    return true;
  }

  /**
   * An error in a step does no harm if it is far below the residual that the step clears, or below
   * the smallest variable of its kind, which is about μ over the largest of the other kind.
   */
  private static double harmless(double residual, double smallest, double largest) {
    return Math.max(1e-3 * residual, Math.max(1e-2 * smallest, 1e-15 * largest));
  }

  @Override
  public boolean solve(Variables at, Dense change, boolean predictor, Variables d) {
    // −(Q + Θ)·dx + Aᵀdy = r_d − Gᵀ((change + z∘r_s)/s),   A·dx = r_p
    sides.multiply(at.z(), residuals.slack);
    sides.combine(1, sides, 1, change);
    sides.divide(sides, at.s());
    right.columns().assign(residuals.dual);
    right.rows().assign(residuals.primal);
    Products.sparse(-1, residuals.gTransposed, sides, 1, right.columns());
    equations.solve(right.all(), solution.all());
    d.x().assign(solution.columns());
    d.y().assign(solution.rows());
    // ds = G·dx − r_s
    d.s().assign(residuals.slack);
    Products.sparse(1, residuals.g, d.x(), -1, d.s());
    // dz = (change − z∘ds)/s
    d.z().multiply(at.z(), d.s());
    d.z().combine(1, change, -1, d.z());
    d.z().divide(d.z(), at.s());
    return true;
  }

  @Override
  public boolean wasAccurate() {
    return equations.wasAccurate();
  }

  @Override
  public boolean stiffen() {
    return equations.stiffen();
  }

  /** Moves {@code x} and {@code y} to clear the dual residual alone. It uses the latest factor. */
  void clearDualResidual(Variables at) {
    residuals.update(at);
    IterateNorms now = IterateNorms.of(at).atLeast(startSizes);
    equations.allow(Rounding.EPSILON * now.dual(), now.primal());
    right.columns().assign(residuals.dual);
    right.rows().fill(0);
    equations.solve(right.all(), solution.all());
    at.x().combine(1, at.x(), 1, solution.columns());
    at.y().combine(1, at.y(), 1, solution.rows());
  }
}
