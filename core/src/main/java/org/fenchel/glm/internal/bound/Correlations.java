package org.fenchel.glm.internal.bound;

import java.util.Arrays;
import org.fenchel.data.internal.ColumnProducts;
import org.fenchel.kernel.internal.Dense;

/**
 * The products {@code xⱼᵀθ} of the columns with a dual point that moves. Most are far below the
 * lasso's threshold, and {@code |xⱼᵀθ| ≤ |xⱼᵀθ'| + ‖xⱼ‖·‖θ − θ'‖} proves that they still are, so
 * only the others are computed again.
 */
public final class Correlations {
  /** The columns whose product is exact at the latest point. */
  public final int[] fresh;

  /** Their products. */
  final double[] products;

  public int freshCount;

  private final ColumnProducts design;
  private final double[] norm;
  private final Dense previous;

  /** Upper bounds on the products' magnitudes. */
  private final double[] ceiling;

  private final boolean[] screened;

  Correlations(ColumnProducts design) {
    this.design = design;
    int p = design.columns.count;
    norm = design.columns.norm;
    previous = design.vector();
    fresh = new int[p];
    products = new double[p];
    ceiling = new double[p];
    screened = new boolean[p];
    Arrays.fill(ceiling, Double.POSITIVE_INFINITY);
  }

  /** Computes every product that may reach a threshold, but for those of screened columns. */
  void moveTo(Dense theta, double threshold) {
    double distance = Math.sqrt(theta.squaredDistance(previous));
    previous.assign(theta);
    int count = 0;
    for (int j = 0; j < ceiling.length; j++) {
      ceiling[j] += norm[j] * distance;
      if (ceiling[j] >= threshold && !screened[j]) {
        fresh[count++] = j;
      }
    }
    if (count == ceiling.length) {
      design.correlate(theta, products);
    } else {
      design.correlate(theta, fresh, count, products);
    }
    for (int k = 0; k < count; k++) {
      ceiling[fresh[k]] = Math.abs(products[k]);
    }
    freshCount = count;
  }

  /**
   * The gap-safe rule (Fercoq, Gramfort and Salmon, 2015). The dual optimum is within a radius of
   * {@code share·θ}, and a column that stays under {@code l1} in all that ball is zero at the
   * optimum. The problem without it has the same optimum, so its bounds hold for the whole.
   */
  void screen(double share, double radius, double l1, double[] w, int first) {
    for (int j = first; j < ceiling.length; j++) {
      screened[j] |= w[j] == 0 && share * ceiling[j] + radius * norm[j] < l1;
    }
  }

  public boolean isScreened(int j) {
    return screened[j];
  }

  public double ceiling(int j) {
    return ceiling[j];
  }

  /** Brings all columns back, for another penalty. */
  void unscreen() {
    Arrays.fill(screened, false);
  }
}
