package org.fenchel.solver.internal.interior;

import java.util.Arrays;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Elementwise;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.ProximalMaps;
import org.fenchel.kernel.internal.Site;

/**
 * Mehrotra's starting point: the least-squares solutions of the primal and dual equations, with
 * their slacks shifted well inside the bounds.
 */
final class StartingPoint {
  /** A bound this many times further off than the variables are large has no say in the shifts. */
  private static final double FAR = 100;

  private final StandardForm form;
  private final QuasiDefiniteSystem equations;
  private final Residuals residuals;
  private final Site site;

  StartingPoint(StandardForm form, SparseKktSystem kkt, Site site) {
    this.form = form;
    this.equations = kkt.equations;
    this.residuals = kkt.residuals;
    this.site = site;
  }

  /** Sets the point, with slacks and multipliers of at least these sizes, and returns its sizes. */
  IterateNorms find(IterateNorms least, Variables at) {
    int n = form.c.length;
    PrimalDualVector right = PrimalDualVector.zeros(site, form);
    PrimalDualVector solution = PrimalDualVector.zeros(site, form);
    Dense ones = site.zeros(n);
    ones.fill(1);
    equations.factor(ones, 1, 1);
    at.y().fill(0);
    at.z().fill(0);

    // x minimises ½xᵀQx + ½‖x − x₀‖² over Ax = b, where x₀ is the origin moved within the bounds.
    double[] minusNearest = new double[n];
    for (int j = 0; j < n; j++) {
      minusNearest[j] = -Math.max(form.lower[j], Math.min(form.upper[j], 0));
    }
    right.columns().write(minusNearest);
    right.rows().assign(residuals.data.rows());
    equations.solveRoughly(right.all(), solution.all());
    at.x().assign(solution.columns());
    at.s().assign(residuals.h);
    Products.sparse(1, residuals.g, at.x(), -1, at.s());

    // y makes the reduced costs c + Qx − Aᵀy small, and z takes up what is left of them.
    residuals.update(at);
    right.columns().assign(residuals.dual);
    right.rows().fill(0);
    equations.solveRoughly(right.all(), solution.all());
    at.y().assign(solution.rows());
    residuals.update(at);
    Products.sparse(1, residuals.g, residuals.dual, 0, at.z());

    double size = Math.max(least.primal(), at.x().normInfinity());
    size = size > 0 ? size : typicalRoom(at.s());
    double price = orOne(Math.max(least.dual(), 1e-3 * right.columns().normInfinity()));
    if (form.h.length > 0) {
      centre(at, size, new IterateNorms(Math.max(least.primal(), 1e-3 * size), price));
    }
    return new IterateNorms(
        size, Math.max(price, Math.max(at.y().normInfinity(), at.z().normInfinity())));
  }

  private void centre(Variables at, double size, IterateNorms leastShifts) {
    Dense z = at.z();
    Dense near = site.zeros(z.length());
    ProximalMaps.clamp(at.s(), Double.NEGATIVE_INFINITY, FAR * size, near);
    double shift = Math.max(1.5 * deficit(near), leastShifts.primal());
    Elementwise.affine(1, near, shift, near);
    Elementwise.affine(1, z, Math.max(1.5 * deficit(z), leastShifts.dual()), z);
    double product = near.dot(z);
    double extra = 0.5 * product / z.sum();
    Elementwise.affine(1, z, 0.5 * product / near.sum(), z);
    Elementwise.affine(1, near, extra, near);
    Elementwise.affine(1, at.s(), shift + extra, at.s());
    // A far bound gets the product s·z that it would have had nearby.
    z.multiply(z, near);
    z.divide(z, at.s());
  }

  /**
   * Where the origin is feasible, only the distances to the bounds say how large the solution is.
   */
  private static double typicalRoom(Dense slacks) {
    double[] room = Arrays.stream(slacks.toDoubleArray()).filter(s -> s > 0).sorted().toArray();
    return room.length == 0 ? 1 : room[room.length / 4];
  }

  private double deficit(Dense values) {
    Dense negated = site.zeros(values.length());
    negated.scale(-1, values);
    return Elementwise.max(negated);
  }

  private static double orOne(double size) {
    return size > 0 ? size : 1;
  }
}
