package org.fenchel.glm.internal.newton;

import java.util.Optional;
import org.fenchel.glm.internal.DataTerm;
import org.fenchel.glm.internal.GlmProblem;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Fused;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.linalg.internal.BatchedCg;
import org.fenchel.linalg.internal.CgState;
import org.jspecify.annotations.Nullable;

/**
 * One problem's Newton step {@code s}, and the Hessian {@code XᵀDX} that it comes from. The
 * products with {@code X} are left to {@link DataPasses}.
 */
final class NewtonState implements BatchedCg.LinearSystem {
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

  final Dense step;

  /** {@code Xs}. */
  final Dense stepMargins;

  private final @Nullable Workspace device;
  private @Nullable Vectors vectors;

  /** On the host, the residual is {@code −∇f} itself and the solution is the step. */
  private record Vectors(CgState cg, Dense solution, Dense descent) {}

  NewtonState(GlmProblem problem, int slot, Optional<Workspace> device) {
    this.device = device.orElse(null);
    this.problem = problem;
    this.slot = slot;
    int points = problem.z.length();
    curvature = new double[points];
    activeRows = new int[points];
    stepMargins = problem.site.zeros(points);
    step = problem.site.zeros(problem.w.length());
  }

  /** Returns conjugate gradients on {@code (I + XᵀDX)·s = −∇f}. */
  @Override
  public CgState cg() {
    return vectors().cg();
  }

  @Override
  public Dense solution() {
    return vectors().solution();
  }

  private Vectors vectors() {
    if (vectors == null) {
      Site site = device != null ? new Site(device, Precision.F64) : problem.site;
      int width = step.length();
      Dense r = site.zeros(width);
      CgState cg = new CgState(r, site.zeros(width), site.zeros(width));
      vectors =
          device != null
              ? new Vectors(cg, site.zeros(width), problem.site.zeros(width))
              : new Vectors(cg, step, r);
    }
    return vectors;
  }

  /** Gives conjugate gradients on a device their right-hand side. */
  void sendResidual() {
    if (device != null) {
      Dense.of(cg().r).send(vectors().descent());
    }
  }

  /** Takes the step from conjugate gradients on a device. */
  void fetchStep() {
    if (device != null) {
      solution().read(step.doubles());
    }
  }

  double[] direction() {
    return Dense.of(cg().p).doubles();
  }

  double[] image() {
    return Dense.of(cg().image).doubles();
  }

  /** Takes the curvature at the present point. */
  void updateCurvature() {
    problem.loss.curvature(problem.z, problem.site.wrap(curvature));
    activeCount = 0;
    for (int i = 0; i < curvature.length; i++) {
      activeRows[activeCount] = i;
      activeCount += curvature[i] > 0 ? 1 : 0;
    }
  }

  /** Sets the residual to {@code −∇f = Xᵀβ − w}, and returns its norm. */
  double gradientNorm() {
    Dense descent = vectors().descent();
    return Math.sqrt(Fused.combineAndDot(1, problem.xTBeta, -1, problem.w, descent, descent));
  }

  /**
   * Moves to about the minimum along the step, by a bracketed Newton's method on the slope. Only
   * the change of the slope comes from the step's margins, so their rounding does no harm.
   */
  void search() {
    double first = problem.w.dot(step) - problem.xTBeta.dot(step);
    double squaredLength = step.dot(step);
    if (!(first < 0)) {
      return;
    }
    double lower = 0;
    double upper = Double.POSITIVE_INFINITY;
    double t = 1;
    for (int round = 1; ; round++) {
      DataTerm.Derivatives loss =
          problem.loss.derivativesAlong(problem.z, t, stepMargins, problem.beta);
      double slope = first + t * squaredLength + loss.first();
      if (Math.abs(slope) <= -0.02 * first) {
        break;
      }
      lower = slope < 0 ? t : lower;
      upper = slope < 0 ? upper : t;
      if (round == MAX_SEARCH_ROUNDS || !problem.convergence.spend(8L * curvature.length)) {
        t = lower;
        break;
      }
      double next = t - slope / (squaredLength + loss.second());
      if (round > USUAL_ROUNDS && upper > 4 * lower && upper < Double.POSITIVE_INFINITY) {
        t = lower > 0 ? Math.sqrt(lower * upper) : upper / 1024;
      } else {
        t = next > lower && next < upper ? next : Math.min(2 * t, (lower + upper) / 2);
      }
    }
    move(t);
  }

  /** Tries the multipliers {@code β − D·Xs} for a bound. It overwrites the step and its margins. */
  void tryMultipliersAfterStep() {
    stepMargins.multiply(problem.site.wrap(curvature), stepMargins);
    stepMargins.combine(1, problem.beta, -1, stepMargins);
    problem.tryMultipliers(stepMargins, step);
  }

  void move(double t) {
    problem.w.combine(1, problem.w, t, step);
    problem.z.combine(1, problem.z, t, stepMargins);
  }
}
