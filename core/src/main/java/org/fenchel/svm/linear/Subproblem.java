package org.fenchel.svm.linear;

/**
 * One binary or regression problem, and the point that its solver has reached.
 *
 * <p>Fields are plain arrays, because the loops of several classes work on them.
 */
final class Subproblem {
  final Loss loss;
  final Standing standing;

  /** LIBLINEAR's factor on the tolerance of a gradient: the share of the smaller class. */
  final double balance;

  final double[] w;

  /** The margins {@code Xw}. */
  final double[] z;

  /** The dual variables. */
  final double[] beta;

  /** {@code Xᵀβ}. */
  final double[] pull;

  Subproblem(Loss loss, Standing standing, double balance, double[] w) {
    this.loss = loss;
    this.standing = standing;
    this.balance = balance;
    this.w = w;
    z = new double[loss.points()];
    beta = new double[loss.points()];
    pull = new double[w.length];
  }

  /** Returns {@code ½‖w‖² + loss(z)}. */
  double ridgeObjective() {
    return HostVectors.dot(w, w) / 2 + loss.value(z);
  }

  /**
   * Returns a bound on that objective from the loss's {@link Loss#dual} at {@code β}. That is
   * concave and 0 at 0, so the dual objective at {@code tβ} is at least {@code t·dual − ½t²‖Xᵀβ‖²}.
   */
  double ridgeBound(double dual) {
    double squaredNorm = HostVectors.dot(pull, pull);
    double t = dual >= squaredNorm ? 1 : dual > 0 ? dual / squaredNorm : 0;
    return t * (dual - t * squaredNorm / 2);
  }
}
