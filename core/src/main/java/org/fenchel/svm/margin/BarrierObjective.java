package org.fenchel.svm.margin;

import org.fenchel.function.internal.HessianMatrix;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Elementwise;
import org.fenchel.kernel.internal.ProximalMaps;

/**
 * The function {@code ½‖w‖² + C·Σ min(ξ − κ·log ξ − κ·log s)} of {@code (w, b)}, where each minimum
 * is over the slacks with {@code ξ − s = r = 1 − z·w − yb}.
 */
final class BarrierObjective extends PlacedOracle {
  private final MarginOperator margins;
  private final int n;
  private final double cost;
  private final MarginGram gram;
  private final Dense r;
  private final Dense s;
  private final Dense xi;
  private final Dense alpha;
  private final Dense theta;
  private final Dense work;
  private final Dense block;
  private final Dense border;
  private double kappa = 1;

  BarrierObjective(MarginOperator margins) {
    super("the SVM's barrier function", margins.design.columns + 1, Trait.smooth());
    this.margins = margins;
    this.n = margins.design.columns;
    this.cost = margins.design.cost;
    this.gram = new MarginGram(margins);
    this.r = margins.perPoint();
    this.s = margins.perPoint();
    this.xi = margins.perPoint();
    this.alpha = margins.perPoint();
    this.theta = margins.perPoint();
    this.work = margins.perPoint();
    this.block = margins.site.zeros(n, n);
    this.border = margins.site.zeros(n + 1);
  }

  void setKappa(double value) {
    kappa = value;
  }

  /** Solves {@code κ/ξ + κ/s = 1}, in a form without cancellation. */
  private void findSlacks(Tensor point) {
    margins.of(point.slice(0, n), r);
    r.combine(-1, r, -point.slice(n, n + 1).sum(), margins.y);
    Elementwise.affine(1, r, 1, r);
    // ξ = max(r, 0) + c and s = max(−r, 0) + c, with c = κ + 2κ²/(|r| + √(r² + 4κ²))
    ProximalMaps.clamp(r, 0, Double.POSITIVE_INFINITY, xi);
    s.combine(1, xi, -1, r);
    work.multiply(r, r);
    Elementwise.affine(1, work, 4 * kappa * kappa, work);
    Elementwise.sqrt(work, work);
    work.combine(1, work, 1, xi);
    work.combine(1, work, 1, s);
    r.fill(2 * kappa * kappa);
    work.divide(r, work);
    Elementwise.affine(1, work, kappa, work);
    xi.combine(1, xi, 1, work);
    s.combine(1, s, 1, work);
  }

  /** Returns {@code α = Cκ/s}, in an array that the next call overwrites. */
  Dense multipliers(Tensor point) {
    findSlacks(point);
    alpha.fill(cost * kappa);
    alpha.divide(alpha, s);
    return alpha;
  }

  @Override
  public double value(Tensor point) {
    findSlacks(point);
    return valueAtSlacks(point.slice(0, n));
  }

  private double valueAtSlacks(Tensor w) {
    work.multiply(xi, s);
    Elementwise.log(work, work);
    return w.dot(w) / 2 + cost * (xi.sum() - kappa * work.sum());
  }

  @Override
  public double gradient(Tensor point, Tensor out) {
    // (w − Zᵀα, −y·α)
    Dense ofW = Dense.of(out.slice(0, n));
    margins.combination(multipliers(point), ofW);
    ofW.combine(1, point.slice(0, n), -1, ofW);
    out.slice(n, n + 1).fill(-margins.y.dot(alpha));
    return valueAtSlacks(point.slice(0, n));
  }

  @Override
  public void hessianAt(Tensor point) {
    // θ = Cκ/(s² + ξ²)
    findSlacks(point);
    work.multiply(s, s);
    theta.multiply(xi, xi);
    work.combine(1, work, 1, theta);
    theta.fill(cost * kappa);
    theta.divide(theta, work);
  }

  /** The Hessian is {@code [Z, y]ᵀ·diag(θ)·[Z, y]}, plus the identity on {@code w}. */
  @Override
  public void addHessian(double weight, HessianMatrix hessian) {
    gram.ofFeatures(theta, block);
    work.multiply(theta, margins.y);
    margins.combination(work, border.slice(0, n));
    border.slice(n, n + 1).fill(theta.sum());
    Dense matrix = hessian.matrix();
    Shape line = Shape.of(n);
    for (int j = 0; j < n; j++) {
      Dense row = matrix.view(j * (n + 1), Shape.of(n + 1));
      row.slice(0, n).combine(1, row.slice(0, n), weight, block.view(j * n, line));
      row.slice(n, n + 1).combine(1, row.slice(n, n + 1), weight, border.slice(j, j + 1));
      Elementwise.affine(1, row.slice(j, j + 1), weight, row.slice(j, j + 1));
    }
    Dense last = matrix.view(n * (n + 1), border.shape());
    last.combine(1, last, weight, border);
  }
}
