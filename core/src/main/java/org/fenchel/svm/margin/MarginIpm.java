package org.fenchel.svm.margin;

import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Elementwise;
import org.fenchel.solver.internal.interior.KktSystem;
import org.fenchel.solver.internal.interior.PredictorCorrector;
import org.fenchel.solver.internal.interior.Variables;
import org.jspecify.annotations.Nullable;

/**
 * The interior-point method on the textbook SVM, at the price of one Gram matrix a step (Ferris and
 * Munson, 2002).
 *
 * <p>The soft margin is {@code min ½‖w‖² + C·Σξ} with {@code Zw + yb + ξ − s = 1} and {@code s, ξ ≥
 * 0}, whose multipliers are {@code α} and {@code ν = C − α}. The hard margin is solved as the
 * nearest points of the two convex hulls, which exist whether or not the hulls meet: there is no
 * {@code ξ}, the right side is 0, and each class has its own {@code b} and {@code Σα = 1}.
 */
final class MarginIpm extends MarginIteration implements KktSystem {
  private static final int MOST_STEPS = 300;
  private static final int REFINEMENTS = 2;

  private final boolean hard;
  private final Dense[] e;
  private final NewtonStep newton;
  private final @Nullable HullIntersection common;

  /** {@code w}, {@code b}, the slacks {@code (s, ξ)} and their multipliers {@code (α, ν)}. */
  private final Variables point;

  private final PredictorCorrector loop;
  private final Dense alpha;

  /** Scratch space in the shape of the slacks, and its parts for {@code s} and for {@code ξ}. */
  private final Dense paired;

  private final Dense ofS;
  private final Dense ofXi;

  // The residuals and the diagonal, under the names that NewtonStep has for them.
  private final Dense g;
  private final Dense misfit;
  private final double[] h;
  private final Dense d;
  private final Dense r;
  private final double[] b;

  private Dense proposal;
  private int steps;
  private boolean spent;

  MarginIpm(MarginOperator margins) {
    super(margins);
    SignedDesign design = margins.design;
    int m = design.rows;
    hard = design.isHard();
    e = hard ? new Dense[] {margins.perPoint(), margins.perPoint()} : new Dense[] {margins.y};
    newton = new NewtonStep(margins, e);
    common = hard ? new HullIntersection(margins, newton) : null;
    point = Variables.zeros(margins.site, design.columns, e.length, hard ? m : 2 * m);
    loop = new PredictorCorrector(point, PredictorCorrector.Variant.DAMPED, margins.site);
    alpha = point.z().slice(0, m);
    paired = margins.site.zeros(point.s().length());
    ofS = paired.slice(0, m);
    ofXi = paired.slice(m, paired.length());
    g = margins.perFeature();
    misfit = margins.perPoint();
    h = new double[e.length];
    d = margins.perPoint();
    r = margins.perPoint();
    b = new double[e.length];
    proposal = alpha;
    point.s().fill(1);
    if (hard) {
      margins.positive(e[0]).fill(1);
      margins.negative(e[1]).fill(1);
      alpha.combine(1 / e[0].sum(), e[0], 1 / e[1].sum(), e[1]);
    } else {
      point.z().fill(design.cost / 2);
    }
  }

  @Override
  public void step() {
    spent = spent || ++steps > MOST_STEPS || !(loop.step(this) > PredictorCorrector.SHORTEST_STEP);
    if (!spent && common != null) {
      proposal = common.from(alpha);
    }
  }

  /** Finds the residuals, and factorises for {@code D = s/α + ξ/ν}. */
  @Override
  public boolean factorise(Variables at) {
    margins.combination(alpha, g);
    g.combine(1, g, -1, at.x());
    margins.of(at.x(), misfit);
    Elementwise.affine(-1, misfit, hard ? 0 : 1, misfit);
    at.y().read(b);
    for (int k = 0; k < e.length; k++) {
      misfit.combine(1, misfit, -b[k], e[k]);
      h[k] = (hard ? 1 : 0) - e[k].dot(alpha);
    }
    paired.assign(at.s());
    addParts(-1, misfit);
    paired.divide(at.s(), at.z());
    d.fill(0);
    addParts(1, d);
    return newton.factorise(d);
  }

  @Override
  public boolean solve(Variables at, Dense change, boolean predictor, Variables direction) {
    paired.divide(change, at.z());
    r.assign(misfit);
    addParts(-1, r);
    newton.solve(d, g, r, h, predictor ? 0 : REFINEMENTS);
    direction.x().assign(newton.w);
    direction.y().write(newton.b);
    // Δν = −Δα
    ofS.assign(newton.alpha);
    if (!hard) {
      ofXi.scale(-1, newton.alpha);
    }
    direction.z().assign(paired);
    // Δs = (change − s∘Δz)/z
    paired.multiply(at.s(), paired);
    paired.combine(1, change, -1, paired);
    direction.s().divide(paired, at.z());
    return true;
  }

  /**
   * Adds the scratch space's part for {@code s} to a vector, and with a sign that for {@code ξ}.
   */
  private void addParts(double sign, Dense out) {
    out.combine(1, out, 1, ofS);
    if (!hard) {
      out.combine(1, out, sign, ofXi);
    }
  }

  @Override
  Tensor multipliers() {
    return proposal;
  }

  @Override
  Tensor weights() {
    return point.x();
  }

  @Override
  boolean takesNewtonSteps() {
    return true;
  }

  @Override
  boolean isSpent() {
    return spent;
  }
}
