package org.fenchel.svm.linear;

import java.util.Arrays;

/**
 * One problem's part in {@link Newton}: conjugate gradients on {@code (I + XᵀDX)·s = −∇f}, and the
 * search along {@code s}. The products with {@code X} are left to {@link Passes}.
 */
final class NewtonState {
  private static final int MAX_SEARCH_ROUNDS = 60;

  /** A step that needs more rounds than this is too long by orders of magnitude. */
  private static final int USUAL_ROUNDS = 12;

  final Subproblem problem;

  /** Its place among the problems that share passes. */
  final int slot;

  /** The diagonal {@code D}, and the rows in which it is not zero. */
  final double[] curvature;

  final int[] curved;
  int curvedCount;

  final double[] step;
  final double[] stepMargins;
  final double[] residual;
  final double[] direction;

  /** The product with the direction, and then the preconditioned residual. */
  final double[] image;

  private double energy;
  private double firstEnergy;

  NewtonState(Subproblem problem, int slot) {
    this.problem = problem;
    this.slot = slot;
    int points = problem.z.length;
    int width = problem.w.length;
    curvature = new double[points];
    curved = new int[points];
    stepMargins = new double[points];
    step = new double[width];
    residual = new double[width];
    direction = new double[width];
    image = new double[width];
  }

  /** Takes the curvature at the present point. */
  void curve() {
    curvedCount = 0;
    for (int i = 0; i < curvature.length; i++) {
      curvature[i] = problem.loss.curvature(i, problem.beta[i]);
      curved[curvedCount] = i;
      curvedCount += curvature[i] > 0 ? 1 : 0;
    }
  }

  /** Sets the residual to {@code −∇f = Xᵀβ − w}, and returns its norm. */
  double gradientNorm() {
    for (int j = 0; j < residual.length; j++) {
      residual[j] = problem.pull[j] - problem.w[j];
    }
    return Math.sqrt(HostVectors.dot(residual, residual));
  }

  /** Starts from {@code s = 0}, given the preconditioned residual. Returns whether to go on. */
  boolean begin() {
    Arrays.fill(step, 0);
    System.arraycopy(image, 0, direction, 0, image.length);
    energy = HostVectors.dot(residual, image);
    firstEnergy = energy;
    return energy > 0;
  }

  /** Moves along the direction, given its product with {@code XᵀDX}. */
  void advance() {
    HostVectors.add(1, direction, image);
    double bend = HostVectors.dot(direction, image);
    double length = bend > 0 ? energy / bend : 0;
    HostVectors.add(length, direction, step);
    HostVectors.add(-length, image, residual);
  }

  /** Takes the next direction, given the preconditioned residual. Returns whether to go on. */
  boolean turn(double forcing) {
    double next = HostVectors.dot(residual, image);
    double share = next / energy;
    for (int j = 0; j < direction.length; j++) {
      direction[j] = image[j] + share * direction[j];
    }
    energy = next;
    return energy > forcing * forcing * firstEnergy;
  }

  /**
   * Moves to about the minimum along the step, by a bracketed Newton's method on the slope. Only
   * the change of the slope comes from the step's margins, so their rounding does no harm.
   */
  void search() {
    Loss loss = problem.loss;
    double first = HostVectors.dot(problem.w, step) - HostVectors.dot(problem.pull, step);
    double squaredLength = HostVectors.dot(step, step);
    if (!(first < 0)) {
      return;
    }
    double lower = 0;
    double upper = Double.POSITIVE_INFINITY;
    double t = 1;
    for (int round = 1; ; round++) {
      double slope = first + t * squaredLength;
      double bend = squaredLength;
      for (int i = 0; i < stepMargins.length; i++) {
        double u = stepMargins[i];
        double beta = loss.multiplier(i, problem.z[i] + t * u);
        slope -= (beta - problem.beta[i]) * u;
        bend += loss.curvature(i, beta) * u * u;
      }
      if (Math.abs(slope) <= -0.02 * first) {
        break;
      }
      lower = slope < 0 ? t : lower;
      upper = slope < 0 ? upper : t;
      if (round == MAX_SEARCH_ROUNDS || !problem.standing.spend(8L * stepMargins.length)) {
        t = lower;
        break;
      }
      double next = t - slope / bend;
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
