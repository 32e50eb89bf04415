package org.fenchel.solver.constrained;

import java.util.List;
import org.fenchel.function.internal.HessianMatrix;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.function.internal.loss.LinearFunction;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Elementwise;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.operator.internal.RowSpace;
import org.fenchel.solver.internal.InfeasibleException;
import org.fenchel.solver.internal.Setup;

/**
 * A smooth program as Newton's method sees it. The variable is one long vector, and moves only
 * along the rows of {@code Z}, which span the null space of the equalities.
 */
final class BarrierProgram {
  final Constraints constraints;
  final Oracle objective;
  final Space space;
  final Dense x;
  final Dense z;

  /** The inequalities' gradients, as rows, and {@code −cᵢ(x)}, at the last point linearised. */
  final Dense jacobian;

  final Dense slacks;
  final Dense gradient;
  double value;

  /** The solution of the equalities that is nearest to the origin, and a point's place along Z. */
  private final Dense nearest;

  private final Dense coordinates;
  private double largestNorm;
  private final Dense h;
  private final int linear;
  private final HessianMatrix hessian;

  /** Starts at the point of the equalities that is nearest to the setup's. */
  BarrierProgram(Setup setup, Constraints constraints) {
    Site site = setup.site();
    List<Integer> terms = setup.model().where(term -> !term.function().has(Trait.INDICATOR));
    setup.require(terms, Trait.GRADIENT, "has no gradient");
    int n = setup.denseSize();
    this.constraints = constraints;
    this.objective = setup.model().sum(terms).placedIn(site);
    this.space = setup.model().space();
    this.linear = constraints.inequalities.count();
    this.x = site.zeros(n);
    space.over(x).assign(setup.point());
    this.nearest = site.zeros(n);
    this.z = constraints.equalities.count() == 0 ? site.identity(n) : solveEqualities(site);
    this.coordinates = site.zeros(z.rows());
    project(x);
    this.jacobian = site.zeros(constraints.count(), n);
    jacobian.slice(0, linear).assign(site.place(constraints.inequalities.matrix()));
    this.h = Dense.of(site.place(constraints.inequalities.rightSide()));
    this.slacks = site.zeros(constraints.count());
    this.gradient = site.zeros(n);
    this.hessian = new HessianMatrix(space, site);
    linearise();
  }

  private Dense solveEqualities(Site site) {
    LinearRows rows = constraints.equalities;
    RowSpace solutions =
        InfeasibleException.unlessConsistent(
            RowSpace.of(rows.matrix(), rows.rightSide().doubles(), true));
    nearest.assign(site.place(solutions.nearest()));
    return Dense.of(site.place(solutions.complement()));
  }

  private void project(Dense point) {
    Products.gemv(1, z, false, point, 0, coordinates);
    point.assign(nearest);
    Products.gemv(1, z, true, coordinates, 1, point);
  }

  /** Puts a point back on the equalities, if it carries the rounding of much larger ones. */
  void projectOnEqualities(Dense point) {
    if (hasShrunk(point)) {
      project(point);
    }
  }

  private boolean hasShrunk(Dense point) {
    return point.norm2() < 1e-2 * largestNorm;
  }

  /** Returns the largest of the point's norm and its distances from the inequalities' tangents. */
  double extent() {
    double extent = Math.max(x.norm2(), slacks.slice(0, linear).normInfinity());
    for (int i = linear; i < constraints.count(); i++) {
      double distance = -slacks.slice(i, i + 1).sum() / jacobian.slice(i, i + 1).norm2();
      extent = Double.isFinite(distance) ? Math.max(extent, distance) : extent;
    }
    return extent;
  }

  /** Sets {@code out = −c(at)}. */
  void slacksAt(Dense at, Dense out) {
    Dense linearSlacks = out.slice(0, linear);
    linearSlacks.assign(h);
    Products.gemv(-1, jacobian.slice(0, linear), false, at, 1, linearSlacks);
    for (int i = linear; i < constraints.count(); i++) {
      Constraints.Curved curved = constraints.curved.get(i - linear);
      out.slice(i, i + 1).fill(curved.bound() - curved.function().value(space.over(at)));
    }
  }

  /** Evaluates everything of first order at {@code x}. */
  void linearise() {
    largestNorm = hasShrunk(x) ? x.norm2() : Math.max(largestNorm, x.norm2());
    slacksAt(x, slacks);
    for (int i = linear; i < constraints.count(); i++) {
      constraints
          .curved
          .get(i - linear)
          .function()
          .gradient(space.over(x), space.over(jacobian.slice(i, i + 1)));
    }
    value = objective.gradient(space.over(x), space.over(gradient));
  }

  /** Returns {@code max cᵢ(x)}, which is negative at a strictly feasible point. */
  double worst() {
    slacks.scale(-1, slacks);
    double worst = Elementwise.max(slacks);
    slacks.scale(-1, slacks);
    return worst;
  }

  /** Returns whether the Lagrangian has any curvature at all. */
  boolean isCurved(double t) {
    return !constraints.curved.isEmpty() || (t > 0 && !(objective instanceof LinearFunction));
  }

  /** Returns {@code t∇²f + Σ weightsᵢ∇²cᵢ}. */
  Dense hessian(double t, Dense weights) {
    hessian.matrix().fill(0);
    if (t > 0) {
      objective.hessianAt(space.over(x));
      objective.addHessian(t, hessian);
    }
    for (int i = linear; i < constraints.count(); i++) {
      Oracle c = constraints.curved.get(i - linear).function();
      c.hessianAt(space.over(x));
      c.addHessian(weights.slice(i, i + 1).sum(), hessian);
    }
    return hessian.matrix();
  }
}
