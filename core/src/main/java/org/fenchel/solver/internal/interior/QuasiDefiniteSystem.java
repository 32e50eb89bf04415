package org.fenchel.solver.internal.interior;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Elementwise;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.factor.SparseLdl;

/**
 * The system {@code [−(Q + Θ) Aᵀ; A 0]·u = r} of an interior-point step. A regularised copy of it
 * is factorised on the host, and serves as the preconditioner of a few steps of the generalised
 * conjugate residual method, which take out what regularisation and rounding put in.
 */
final class QuasiDefiniteSystem {
  private static final int MAX_REFINEMENTS = 6;

  /** What the factorised copy adds to the diagonal, where primal and dual sizes are alike. */
  private static final double REGULARISATION = 1e-10;

  /**
   * The share of it that the system itself keeps, so that dependent rows do not make it singular.
   */
  private static final double KEPT = 1e-4;

  private static final double MAX_STIFFNESS = 1e6;

  /** A solution with this many allowed errors is of no use. */
  private static final double INACCURATE = 1e3;

  private final Site site;
  private final Csr matrix;
  private final SparseLdl factor;
  private final double[] buffer;
  private final PrimalDualVector shift;
  private final PrimalDualVector weights;
  private final Dense residual;
  private final Dense scratch;
  private final List<Dense> directions = new ArrayList<>();
  private final List<Dense> images = new ArrayList<>();

  /** A factor on the regularisation. Above 1 the system keeps all of it, as a proximal term. */
  private double stiffness = 1;

  /** What the latest solution left, in allowed errors. */
  private double error;

  QuasiDefiniteSystem(SymbolicAnalysis analysis, Site site) {
    this.site = site;
    StandardForm form = analysis.form();
    BitSet negative = new BitSet();
    negative.set(0, form.c.length);
    matrix = site.hold(analysis.matrix());
    factor =
        new SparseLdl(
            analysis.matrix(), analysis.ordering(), negative, site.workspace().kernels().host());
    buffer = new double[form.c.length + form.b.length];
    shift = PrimalDualVector.zeros(site, form);
    weights = PrimalDualVector.zeros(site, form);
    residual = site.zeros(buffer.length);
    scratch = site.zeros(buffer.length);
  }

  /**
   * Factorises for a new {@code Θ}.
   *
   * @param columnUnit a reduced cost over a variable, in typical sizes
   * @param rowUnit a row over its multiplier
   */
  void factor(Dense theta, double columnUnit, double rowUnit) {
    double added = stiffness * REGULARISATION;
    regularise(theta, added * columnUnit, added * rowUnit);
    shift.all().read(buffer);
    factor.factor(buffer);
    double kept = stiffness > 1 ? added : KEPT * added;
    regularise(theta, kept * columnUnit, kept * rowUnit);
  }

  private void regularise(Dense theta, double rho, double delta) {
    Elementwise.affine(-1, theta, -rho, shift.columns());
    shift.rows().fill(delta);
  }

  /** Sets the errors that a solution may leave in the equations of the columns and of the rows. */
  void allow(double dualError, double primalError) {
    weights.columns().fill(1 / dualError);
    weights.rows().fill(1 / primalError);
  }

  void solve(Dense r, Dense u) {
    solveRoughly(r, u);
    apply(u, residual);
    scratch.multiply(weights.all(), r);
    residual.combine(1, scratch, -1, residual);
    for (int k = 0; k < MAX_REFINEMENTS && residual.normInfinity() > 1; k++) {
      if (k == directions.size()) {
        directions.add(site.zeros(buffer.length));
        images.add(site.zeros(buffer.length));
      }
      Dense direction = directions.get(k);
      Dense image = images.get(k);
      scratch.divide(residual, weights.all());
      solveRoughly(scratch, direction);
      apply(direction, image);
      for (int l = 0; l < k; l++) {
        double overlap = image.dot(images.get(l));
        image.combine(1, image, -overlap, images.get(l));
        direction.combine(1, direction, -overlap, directions.get(l));
      }
      double length = image.norm2();
      if (!(length > 0 && length < Double.POSITIVE_INFINITY)) {
        break;
      }
      image.scale(1 / length, image);
      direction.scale(1 / length, direction);
      double step = image.dot(residual);
      u.combine(1, u, step, direction);
      residual.combine(1, residual, -step, image);
    }
    error = residual.normInfinity();
  }

  boolean wasAccurate() {
    return error < INACCURATE;
  }

  /** Makes the next factor better conditioned, and returns false if it is at its stiffest. */
  boolean stiffen() {
    if (stiffness >= MAX_STIFFNESS) {
      return false;
    }
    stiffness *= 100;
    return true;
  }

  /** Takes back some of the stiffening, which slows the method. */
  void relax() {
    stiffness = Math.max(1, stiffness / 10);
  }

  /** Solves with the regularised factor alone. */
  void solveRoughly(Dense r, Dense u) {
    r.read(buffer);
    factor.solve(buffer);
    u.write(buffer);
    Deadline.poll(4L * factor.size());
  }

  /** Multiplies by the system, and measures the result in allowed errors. */
  private void apply(Dense u, Dense out) {
    out.multiply(shift.all(), u);
    Products.sparse(1, matrix, u, 1, out);
    out.multiply(weights.all(), out);
  }
}
