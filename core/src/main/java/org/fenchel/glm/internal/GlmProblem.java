package org.fenchel.glm.internal;

import java.util.Arrays;
import org.fenchel.data.internal.DesignMatrix;
import org.fenchel.linalg.internal.HostVectors;

/**
 * One binary or regression problem, and the point that its solver has reached.
 *
 * <p>Fields are plain arrays, because the loops of several classes work on them.
 */
public final class GlmProblem {
  public final DesignMatrix design;
  public final MarginLoss loss;
  public final ConvergenceState convergence;

  /** LIBLINEAR's factor on the tolerance of a gradient: the share of the smaller class. */
  public final double balance;

  public final double[] w;

  /** The margins {@code Xw}. */
  public final double[] z;

  /** The dual variables. */
  public final double[] beta;

  /** {@code Xᵀβ}. */
  public final double[] xTBeta;

  /** The size of the gradient at {@code w = 0}, once it is known. */
  public double firstNorm = Double.NaN;

  public GlmProblem(
      DesignMatrix design,
      MarginLoss loss,
      ConvergenceState convergence,
      double balance,
      double[] w) {
    this.design = design;
    this.loss = loss;
    this.convergence = convergence;
    this.balance = balance;
    this.w = w;
    z = new double[loss.points()];
    beta = new double[loss.points()];
    xTBeta = new double[w.length];
  }

  /** Returns {@code ½‖w‖² + loss(z)}. */
  public double ridgeObjective() {
    return HostVectors.dot(w, w) / 2 + loss.value(z);
  }

  /** Leaves a problem that there is no time to begin. */
  public void leaveAtOrigin() {
    Arrays.fill(w, 0);
    convergence.leaveAt(loss.atOrigin());
  }
}
