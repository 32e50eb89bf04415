package org.fenchel.program.internal.interior;

import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.Site;
import org.fenchel.linalg.internal.Rounding;
import org.fenchel.program.internal.ProblemData;

/**
 * The optimality conditions of a standard form, {@code Qv + c = Aᵀy + Gᵀz}, {@code Av = b}, {@code
 * Gv − s = h} and {@code s∘z = 0}: how far a point misses them, and Newton's step toward them.
 */
final class KktConditions {
  final KktSystem system;
  final Csr g;
  final Csr gTransposed;
  final Dense h;

  /** {@code c} and {@code b}. */
  final PrimalDualVector data;

  /** {@code c + Qv − Aᵀy − Gᵀz} and {@code b − Av}. */
  final PrimalDualVector residual;

  /** {@code h + s − Gv}. */
  final Dense sideResidual;

  /** Adds up, for each variable, what belongs to its bounds. */
  private final Csr gather;

  private final PrimalDualVector right;
  private final Dense theta;
  private final Dense sides;

  KktConditions(SymbolicAnalysis analysis, Site site) {
    InequalityForm form = analysis.form();
    SparseMatrix transposed = form.g.transpose();
    system = new KktSystem(analysis, site);
    g = site.hold(form.g);
    gTransposed = site.hold(transposed);
    gather =
        site.hold(
            SparseMatrix.wrap(
                form.h.length,
                transposed.rowStarts(),
                transposed.columnIndices(),
                ProblemData.filled(form.h.length, 1)));
    h = site.zeros(form.h.length);
    h.write(form.h);
    data = PrimalDualVector.zeros(site, form.c.length, form.b.length);
    data.columns().write(form.c);
    data.rows().write(form.b);
    residual = PrimalDualVector.zeros(site, form.c.length, form.b.length);
    right = PrimalDualVector.zeros(site, form.c.length, form.b.length);
    sideResidual = site.zeros(form.h.length);
    sides = site.zeros(form.h.length);
    theta = site.zeros(form.c.length);
  }

  /** Computes the residuals at a point. */
  void measure(Iterate at) {
    system.multiply(at.u().all(), residual.all());
    residual.all().combine(1, data.all(), -1, residual.all());
    Products.sparse(-1, gTransposed, at.z(), 1, residual.columns());
    sideResidual.combine(1, h, 1, at.s());
    Products.sparse(-1, g, at.v(), 1, sideResidual);
  }

  double primalError() {
    return residual.rows().normInfinity();
  }

  double dualError() {
    return residual.columns().normInfinity();
  }

  /** Factorises Newton's system at a point, given the sizes of the start. */
  void linearise(Iterate at, IterateNorms start) {
    // Θ = Gᵀ·diag(z/s)·G
    sides.divide(at.z(), at.s());
    Products.sparse(1, gather, sides, 0, theta);
    IterateNorms now = IterateNorms.of(at).atLeast(start);
    // Multipliers drift where there is no interior, so their growth must not loosen the rows.
    system.factor(theta, start.dual() / now.primal(), start.primal() / start.dual());
    double mu = at.mu();
    system.allow(
        harmless(dualError(), mu / now.primal(), now.dual()),
        harmless(primalError(), mu / now.dual(), now.primal()));
  }

  /**
   * Sets {@code d.u()} to the step that clears the dual residual alone. It uses the latest factor.
   */
  void clearDualResidual(Iterate at, IterateNorms start, Iterate d) {
    measure(at);
    IterateNorms now = IterateNorms.of(at).atLeast(start);
    system.allow(Rounding.EPSILON * now.dual(), now.primal());
    right.columns().assign(residual.columns());
    right.rows().fill(0);
    system.solve(right.all(), d.u().all());
  }

  /**
   * An error in a step does no harm if it is far below the residual that the step clears, or below
   * the smallest variable of its kind, which is about μ over the largest of the other kind.
   */
  private static double harmless(double residual, double smallest, double largest) {
    return Math.max(1e-3 * residual, Math.max(1e-2 * smallest, 1e-15 * largest));
  }

  /**
   * Sets {@code d} to the step that clears the residuals and changes {@code s∘z} by {@code change}.
   */
  void step(Iterate at, Dense change, Iterate d) {
    // −(Q + Θ)·dv + Aᵀdy = r_d − Gᵀ((change + z∘r_s)/s),   A·dv = r_p
    sides.multiply(at.z(), sideResidual);
    sides.combine(1, sides, 1, change);
    sides.divide(sides, at.s());
    right.all().assign(residual.all());
    Products.sparse(-1, gTransposed, sides, 1, right.columns());
    system.solve(right.all(), d.u().all());
    // ds = G·dv − r_s
    d.s().assign(sideResidual);
    Products.sparse(1, g, d.v(), -1, d.s());
    // dz = (change − z∘ds)/s
    d.z().multiply(at.z(), d.s());
    d.z().combine(1, change, -1, d.z());
    d.z().divide(d.z(), at.s());
  }
}
