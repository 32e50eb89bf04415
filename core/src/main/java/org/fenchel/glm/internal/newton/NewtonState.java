package org.fenchel.glm.internal.newton;

import java.util.Arrays;
import org.fenchel.glm.internal.GlmProblem;
import org.fenchel.glm.internal.MarginLoss;
import org.fenchel.linalg.internal.HostVectors;

/**
 * One problem's part in {@link TruncatedNewton}: conjugate gradients on {@code (I + XᵀDX)·s = −∇f},
 * and the search along {@code s}. The products with {@code X} are left to {@link DataPasses}.
 */
final class NewtonState {
  private static final int MAX_SEARCH_ROUNDS = 60;

  /** A step that needs more rounds than this is too long by orders of magnitude. */
  private static final int USUAL_ROUNDS = 12;

  final GlmProblem problem;

  /** Its place among the problems that share passes. */
  final int slot;

  /** The diagonal {@code D}, and the rows in which it is not zero. */
  final double[] curvature;

  final int[] activeRows;
  int activeCount;

  final double[] step;
  final double[] stepMargins;
  final double[] residual;
  final double[] direction;

  /** The product with the direction, and then the preconditioned residual. */
  final double[] image;

  private double rTz;
  private double firstRTz;

  NewtonState(GlmProblem problem, int slot) {
    this.problem = problem;
    this.slot = slot;
    int points = problem.z.length;
    int width = problem.w.length;
    curvature = new double[points];
    activeRows = new int[points];
    stepMargins = new double[points];
    step = new double[width];
    residual = new double[width];
    direction = new double[width];
    image = new double[width];
  }

  /** Takes the curvature at the present point. */
  void updateCurvature() {
    activeCount = 0;
    for (int i = 0; i < curvature.length; i++) {
      curvature[i] = problem.loss.curvature(i, problem.beta[i]);
      activeRows[activeCount] = i;
      activeCount += curvature[i] > 0 ? 1 : 0;
    }
  }

  /** Sets the residual to {@code −∇f = Xᵀβ − w}, and returns its norm. */
  double gradientNorm() {
    for (int j = 0; j < residual.length; j++) {
      residual[j] = problem.xTBeta[j] - problem.w[j];
    }
    return Math.sqrt(HostVectors.dot(residual, residual));
  }

  /** Starts from {@code s = 0}, given the preconditioned residual. Returns whether to go on. */
  boolean begin() {
    Arrays.fill(step, 0);
    System.arraycopy(image, 0, direction, 0, image.length);
    rTz = HostVectors.dot(residual, image);
    firstRTz = rTz;
    return rTz > 0;
  }

  /** Moves along the direction, given its product with {@code XᵀDX}. */
  void advance() {
    HostVectors.add(1, direction, image);
    double pTHp = HostVectors.dot(direction, image);
    double length = pTHp > 0 ? rTz / pTHp : 0;
    HostVectors.add(length, direction, step);
    HostVectors.add(-length, image, residual);
  }

  /** Takes the next direction, given the preconditioned residual. Returns whether to go on. */
  boolean nextDirection(double forcing) {
    double next = HostVectors.dot(residual, image);
    double share = next / rTz;
    for (int j = 0; j < direction.length; j++) {
      direction[j] = image[j] + share * direction[j];
    }
    rTz = next;
    return rTz > forcing * forcing * firstRTz;
  }

  /**
   * Moves to about the minimum along the step, by a bracketed Newton's method on the slope. Only
   * the change of the slope comes from the step's margins, so their rounding does no harm.
   */
  void search() {
    MarginLoss loss = problem.loss;
    double first = HostVectors.dot(problem.w, step) - HostVectors.dot(problem.xTBeta, step);
    double squaredLength = HostVectors.dot(step, step);
    if (!(first < 0)) {
      return;
    }
    double lower = 0;
    double upper = Double.POSITIVE_INFINITY;
    double t = 1;
    for (int round = 1; ; round++) {
      double slope = first + t * squaredLength;
      double pTHp = squaredLength;
      for (int i = 0; i < stepMargins.length; i++) {
        double u = stepMargins[i];
        double beta = loss.multiplier(i, problem.z[i] + t * u);
        slope -= (beta - problem.beta[i]) * u;
        pTHp += loss.curvature(i, beta) * u * u;
      }
      if (Math.abs(slope) <= -0.02 * first) {
        break;
      }
      lower = slope < 0 ? t : lower;
      upper = slope < 0 ? upper : t;
      if (round == MAX_SEARCH_ROUNDS || !problem.convergence.spend(8L * stepMargins.length)) {
        t = lower;
        break;
      }
      double next = t - slope / pTHp;
      if (round > USUAL_ROUNDS && upper > 4 * lower && upper < Double.POSITIVE_INFINITY) {
        t = lower > 0 ? Math.sqrt(lower * upper) : upper / 1024;
      } else {
        t = next > lower && next < upper ? next : Math.min(2 * t, (lower + upper) / 2);
      }
    }
    move(t);
  }

  /** Returns the feasible {@code β} nearest to {@code β − D·Xs}, in place of the step's margins. */
  double[] multipliersAfterStep() {
    for (int i = 0; i < stepMargins.length; i++) {
      stepMargins[i] =
          problem.loss.nearestFeasible(i, problem.beta[i] - curvature[i] * stepMargins[i]);
    }
    return stepMargins;
  }

  void move(double t) {
    HostVectors.add(t, step, problem.w);
    HostVectors.add(t, stepMargins, problem.z);
  }
}
