package org.fenchel.svm.linear;

import java.util.Arrays;

/**
 * One binary or regression problem, and the point that its solver has reached.
 *
 * <p>Fields are plain arrays, because the loops of several classes work on them.
 */
final class Subproblem {
  final Design design;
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

  /** The size of the gradient at {@code w = 0}, once it is known. */
  double firstNorm = Double.NaN;

  Subproblem(Design design, Loss loss, Standing standing, double balance, double[] w) {
    this.design = design;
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

  /** Leaves a problem that there is no time to begin. */
  void leaveAtOrigin() {
    Arrays.fill(w, 0);
    standing.leaveAt(loss.atOrigin());
  }
}
