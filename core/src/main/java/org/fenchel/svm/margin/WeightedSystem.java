package org.fenchel.svm.margin;

import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Factorisations;
import org.fenchel.kernel.internal.Products;
import org.fenchel.linalg.internal.ShiftedCholesky;
import org.jspecify.annotations.Nullable;

/**
 * The equations {@code w − Zᵀα = g} and {@code Zw + Dα = r} for a positive diagonal {@code D}. They
 * are solved by Cholesky's method in the features or in the points, whichever are fewer.
 */
final class WeightedSystem {
  private static final int LARGEST_SIDE = 2500;

  /** Beyond this side, first-order steps on sparse data cost less than factorisations. */
  private static final int LARGEST_SPARSE_SIDE = 1500;

  private static final double[] SHARES = {0, 1e-15, 1e-13, 1e-11, 1e-9, 1e-7, 1e-5, 1e-3, 0.1};

  private final MarginOperator margins;
  private final @Nullable MarginGram features;
  private final Dense gram;
  private final ShiftedCholesky cholesky;

  /** {@code ZZᵀ + D}, if the system is in the points. */
  private final Dense shifted;

  private final Dense theta;
  private final Dense ones;

  WeightedSystem(MarginOperator margins) {
    SignedDesign design = margins.design;
    int side = Math.min(design.rows, design.columns);
    this.margins = margins;
    this.features = design.columns <= design.rows ? new MarginGram(margins) : null;
    this.gram = margins.site.zeros(side, side);
    this.cholesky = new ShiftedCholesky(side, margins.site);
    this.shifted = features != null ? gram : margins.site.zeros(side, side);
    this.theta = margins.perPoint();
    this.ones = margins.perPoint();
    ones.fill(1);
    if (features == null) {
      MarginGram.ofPoints(margins, gram);
    }
  }

  static boolean isAffordable(SignedDesign design) {
    return Math.min(design.rows, design.columns)
        <= (design.dense != null ? LARGEST_SIDE : LARGEST_SPARSE_SIDE);
  }

  /** Prepares for a {@code D}, and returns false if that is not finite. */
  boolean factorise(Dense d) {
    if (features != null) {
      theta.divide(ones, d);
      features.ofFeatures(theta, gram);
      return cholesky.raiseDiagonal(gram, 1, SHARES);
    }
    int m = d.length();
    Products.gemm(
        1, d.reshape(Shape.of(m, 1)), false, ones.reshape(Shape.of(1, m)), false, 0, shifted);
    shifted.multiply(shifted, cholesky.identity());
    shifted.combine(1, shifted, 1, gram);
    return cholesky.raiseDiagonal(shifted, 0, SHARES);
  }

  /** Sets {@code w} and {@code α}, which are other arrays than {@code g} and {@code r}. */
  void solve(Dense g, Dense r, Dense w, Dense alpha) {
    if (features != null) {
      // (I + ZᵀD⁻¹Z)w = g + ZᵀD⁻¹r,  α = D⁻¹(r − Zw)
      alpha.multiply(theta, r);
      margins.combination(alpha, w);
      w.combine(1, w, 1, g);
      Factorisations.solveCholesky(cholesky.factor(), w);
      margins.of(w, alpha);
      alpha.combine(1, r, -1, alpha);
      alpha.multiply(theta, alpha);
    } else {
      // (ZZᵀ + D)α = r − Zg,  w = g + Zᵀα
      margins.of(g, alpha);
      alpha.combine(1, r, -1, alpha);
      Factorisations.solveCholesky(cholesky.factor(), alpha);
      margins.combination(alpha, w);
      w.combine(1, w, 1, g);
    }
  }
}
