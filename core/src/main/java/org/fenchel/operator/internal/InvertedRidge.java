package org.fenchel.operator.internal;

import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Factorisations;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.linalg.internal.ShiftedCholesky;

/**
 * Ridge solves through the inverse of the smaller Gram matrix, made again when the shift changes.
 * An inverse is applied by one product, which a GPU can do, where triangular solves are sequential.
 */
final class InvertedRidge implements Ridge {
  private final Operator operator;
  private final boolean tall;
  private final Site site;
  private final Dense gram;
  private final ShiftedCholesky cholesky;
  private final Dense inverse;
  private final Dense before;
  private final Dense after;
  private final Tensor beforeBlocks;
  private final Tensor afterBlocks;
  private double inverted = Double.NaN;

  InvertedRidge(Operator placed, Site site) {
    this.operator = placed;
    this.site = site;
    this.tall = placed.output().size() >= placed.input().size();
    this.gram = OperatorEntries.gram(OperatorEntries.of(placed, site), site);
    int side = gram.rows();
    this.cholesky = new ShiftedCholesky(side, site);
    this.inverse = site.zeros(side, side);
    this.before = site.zeros(side);
    this.after = site.zeros(side);
    Space space = tall ? placed.input() : placed.output();
    this.beforeBlocks = space.over(before);
    this.afterBlocks = space.over(after);
  }

  @Override
  public void solve(double shift, Tensor r, Tensor d) {
    if (shift != inverted) {
      invert(shift);
    }
    if (tall) {
      // d = (KᵀK + sI)⁻¹Kᵀr
      operator.applyAdjoint(r, beforeBlocks);
      Products.gemv(1, inverse, false, before, 0, after);
      d.assign(afterBlocks);
    } else {
      // d = Kᵀ(KKᵀ + sI)⁻¹r
      beforeBlocks.assign(r);
      Products.gemv(1, inverse, false, before, 0, after);
      operator.applyAdjoint(afterBlocks, d);
    }
  }

  private void invert(double shift) {
    // A shift below the rounding of a singular Gram matrix leaves it indefinite.
    double rounding = gram.precision().epsilon() * gram.normInfinity();
    cholesky.addIdentity(gram, Math.max(shift, rounding));
    // The deadline may abandon the solve, and leave the inverse half made.
    inverted = Double.NaN;
    inverse.assign(cholesky.identity());
    Factorisations.solveCholesky(cholesky.factor(), inverse);
    site.workspace().hold(inverse);
    inverted = shift;
  }
}
