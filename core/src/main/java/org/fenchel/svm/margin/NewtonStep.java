package org.fenchel.svm.margin;

import java.util.Arrays;
import org.fenchel.kernel.internal.Dense;

/**
 * The direction of an interior-point step: {@code w − Zᵀα = g}, {@code Zw + Eb + Dα = r} and {@code
 * Eᵀα = h}, where {@code E} has one or two columns.
 */
final class NewtonStep {
  final Dense w;
  final Dense alpha;
  final double[] b;

  private final MarginOperator margins;
  private final WeightedSystem system;
  private final Dense[] e;

  /** What a unit of each {@code b} takes off {@code w} and {@code α}, and off {@code Eᵀα}. */
  private final Dense[] wOfB;

  private final Dense[] alphaOfB;
  private final double[][] schur = {{1, 0}, {0, 1}};
  private final double[] excess = new double[2];
  private final Dense gLeft;
  private final Dense rLeft;
  private final Dense wMore;
  private final Dense alphaMore;

  NewtonStep(MarginOperator margins, Dense[] e) {
    this.margins = margins;
    this.system = new WeightedSystem(margins);
    this.e = e;
    this.w = margins.perFeature();
    this.alpha = margins.perPoint();
    this.b = new double[e.length];
    this.wOfB = new Dense[e.length];
    this.alphaOfB = new Dense[e.length];
    for (int k = 0; k < e.length; k++) {
      wOfB[k] = margins.perFeature();
      alphaOfB[k] = margins.perPoint();
    }
    this.gLeft = margins.perFeature();
    this.rLeft = margins.perPoint();
    this.wMore = margins.perFeature();
    this.alphaMore = margins.perPoint();
  }

  /** Prepares for a {@code D}, and returns false if that is not finite. */
  boolean factorise(Dense d) {
    if (!system.factorise(d)) {
      return false;
    }
    gLeft.fill(0);
    for (int k = 0; k < e.length; k++) {
      system.solve(gLeft, e[k], wOfB[k], alphaOfB[k]);
      for (int j = 0; j < e.length; j++) {
        schur[j][k] = e[j].dot(alphaOfB[k]);
      }
    }
    return true;
  }

  /** Solves, and then for what rounding has left, so many times. */
  void solve(Dense d, Dense g, Dense r, double[] h, int refinements) {
    w.fill(0);
    alpha.fill(0);
    Arrays.fill(b, 0);
    add(g, r, h);
    for (int pass = 0; pass < refinements; pass++) {
      margins.combination(alpha, gLeft);
      gLeft.addScaledDifference(1, g, w);
      margins.of(w, rLeft);
      alphaMore.multiply(d, alpha);
      rLeft.combine(-1, rLeft, -1, alphaMore);
      rLeft.combine(1, rLeft, 1, r);
      for (int k = 0; k < e.length; k++) {
        rLeft.combine(1, rLeft, -b[k], e[k]);
      }
      add(gLeft, rLeft, h);
    }
  }

  private void add(Dense g, Dense r, double[] h) {
    system.solve(g, r, wMore, alphaMore);
    w.combine(1, w, 1, wMore);
    alpha.combine(1, alpha, 1, alphaMore);
    for (int k = 0; k < e.length; k++) {
      excess[k] = e[k].dot(alpha) - h[k];
    }
    double determinant = schur[0][0] * schur[1][1] - schur[0][1] * schur[1][0];
    for (int k = 0; k < e.length; k++) {
      double more =
          (schur[1 - k][1 - k] * excess[k] - schur[k][1 - k] * excess[1 - k]) / determinant;
      b[k] += more;
      w.combine(1, w, -more, wOfB[k]);
      alpha.combine(1, alpha, -more, alphaOfB[k]);
    }
  }
}
