package org.fenchel.glm.internal.newton;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fenchel.glm.internal.GlmProblem;
import org.fenchel.glm.internal.GlmSolver;
import org.fenchel.glm.internal.MarginLoss;
import org.fenchel.glm.internal.Shuffler;
import org.fenchel.kernel.internal.Workers;
import org.fenchel.linalg.internal.HostVectors;
import org.fenchel.solver.internal.ResidualAndGapRule;

/**
 * The proximal Newton method for {@code ‖w‖₁ + loss(Xw)} (Yuan, Ho and Lin, 2012). Coordinate
 * descent on the host minimises the loss's quadratic model plus the penalty, over the weights that
 * are not zero or should not be.
 */
public final class NewGlmnet implements GlmSolver {
  /** The model is solved until its violation is this share of the problem's. */
  private static final double FORCING = 0.1;

  /**
   * The violation is a weak guide to the objective, which should end no higher than LIBLINEAR's.
   */
  private static final double SAFETY_FACTOR = 8;

  private static final double SUFFICIENT_DECREASE = 0.01;
  private static final int MAX_HALVINGS = 40;

  /** Polishing ends after so many sweeps, or once no constraint of the dual is violated by this. */
  private static final int POLISHING_SWEEPS = 12;

  private static final double POLISHED = 0.015;

  private final List<NewtonState> all = new ArrayList<>();
  private final List<NewtonState> live = new ArrayList<>();
  private final DataPasses passes;
  private final CoordinateModel model;
  private final Workers workers;
  private final Shuffler shuffler = new Shuffler();
  private final int[] free;
  private final double[] diagonal;
  private final Workers.Task searchOne = (worker, k) -> search(live.get(k));
  private final Workers.Task reportOne = (worker, k) -> report(live.get(k));

  public NewGlmnet(
      List<GlmProblem> problems, DataPasses passes, CoordinateModel model, Workers workers) {
    this.passes = passes;
    this.model = model;
    this.workers = workers;
    for (GlmProblem problem : problems) {
      all.add(new NewtonState(problem, all.size()));
    }
    free = new int[problems.get(0).w.length];
    diagonal = new double[free.length];
  }

  @Override
  public String name() {
    return "proximal-newton";
  }

  @Override
  public void start() {
    live.addAll(all);
    passes.evaluate(all);
    for (NewtonState state : all) {
      if (Double.isNaN(state.problem.firstNorm)) {
        state.problem.firstNorm = violation(state.problem);
      }
      state.problem.convergence.spend(2 * passes.work());
    }
    workers.run(live.size(), reportOne);
  }

  @Override
  public void step() {
    live.clear();
    live.addAll(all);
    live.removeIf(state -> !state.problem.convergence.needsSteps());
    if (live.isEmpty()) {
      return;
    }
    for (NewtonState state : live) {
      state.updateCurvature();
      minimiseModel(state);
      state.problem.convergence.spend(2 * passes.work());
    }
    if (model instanceof CoordinateModel.OfHessian) {
      passes.stepMargins(live);
    }
    workers.run(live.size(), searchOne);
    passes.reevaluate(live);
    workers.run(live.size(), reportOne);
  }

  private void minimiseModel(NewtonState state) {
    double[] w = state.problem.w;
    double[] xTBeta = state.problem.xTBeta;
    double[] s = state.step;
    model.reset(state);
    Arrays.fill(s, 0);
    int count = 0;
    long work = 0;
    for (int j = 0; j < w.length; j++) {
      if (w[j] != 0 || Math.abs(xTBeta[j]) > 1) {
        free[count++] = j;
        diagonal[j] = model.diagonal(j);
        work += model.work(j);
      }
    }
    double enough = FORCING * violation(state.problem);
    int maxSweeps = model instanceof CoordinateModel.OfHessian ? 1000 : 100;
    CoordinateModel.OfHessian exact =
        model instanceof CoordinateModel.OfHessian hessian && hessian.isExact() ? hessian : null;
    for (int sweep = 0; sweep < maxSweeps; sweep++) {
      if (!state.problem.convergence.spend(work)) {
        return;
      }
      if (exact != null && sweep > 0) {
        exact.solveOnSupport(w, xTBeta, s);
      }
      boolean sameSigns = sweep > 0;
      shuffler.shuffle(free, count);
      double left = 0;
      for (int k = 0; k < count; k++) {
        int j = free[k];
        double x = w[j] + s[j];
        double force = xTBeta[j] - model.slope(j);
        left += violation(x, force);
        // Where the loss is flat along a weight, the most that it can do is to go to zero.
        double aim = diagonal[j] * x + force;
        double next =
            Math.abs(aim) <= 1 || diagonal[j] == 0 ? 0 : (aim - Math.signum(aim)) / diagonal[j];
        if (next != x) {
          model.move(j, next - x);
          s[j] = next - w[j];
          sameSigns &= Math.signum(next) == Math.signum(x);
        }
      }
      // The violation is in the units of the columns, which the signs are not.
      if (exact != null ? sameSigns : left <= enough) {
        return;
      }
    }
  }

  /**
   * Looks for a better dual point, and leaves the weights. Scaling all of {@code β} down until
   * {@code ‖Xᵀβ‖∞ ≤ 1} wastes much, as the worst violations are those of long columns, which a tiny
   * change of {@code β} mends. So {@code β} is first projected on the violated constraints in turn,
   * in the metric of the curvature.
   */
  @Override
  public void polish() {
    NewtonState state = all.get(0);
    GlmProblem problem = state.problem;
    if (!(model instanceof CoordinateModel.OfColumns columns)
        || problem.convergence.gap() <= ResidualAndGapRule.LIMIT) {
      return;
    }
    state.updateCurvature();
    model.reset(state);
    int count = 0;
    long work = 0;
    for (int j = 0; j < free.length; j++) {
      if (Math.abs(problem.xTBeta[j]) > 0.5) {
        free[count++] = j;
        diagonal[j] = model.diagonal(j);
        work += model.work(j);
      }
    }
    double worst = Double.POSITIVE_INFINITY;
    for (int sweep = 0;
        sweep < POLISHING_SWEEPS && worst > POLISHED && problem.convergence.spend(work);
        sweep++) {
      worst = 0;
      for (int k = 0; k < count; k++) {
        int j = free[k];
        double force = problem.xTBeta[j] - model.slope(j);
        if (Math.abs(force) > 1 && diagonal[j] > 0) {
          worst = Math.max(worst, Math.abs(force) - 1);
          model.move(j, (force - Math.signum(force)) / diagonal[j]);
        }
      }
    }
    double[] beta = state.multipliersAfterStep();
    problem.convergence.raiseBound(bound(problem, beta, columns.largestProduct(beta)));
  }

  /** The dual asks for {@code ‖Xᵀβ‖∞ ≤ 1}, which scaling {@code β} brings about. */
  private static double bound(GlmProblem problem, double[] beta, double largestProduct) {
    double error = problem.design.productError(HostVectors.norm1(beta));
    return problem.loss.dual(1 / Math.max(1, largestProduct + error), beta);
  }

  /** Halves the step until it gains a share of what the linear model of the loss promises. */
  private static void search(NewtonState state) {
    GlmProblem problem = state.problem;
    MarginLoss loss = problem.loss;
    double linear = -HostVectors.dot(problem.xTBeta, state.step);
    double promised = linear + penaltyChange(state, 1);
    double before = problem.convergence.objective();
    double t = 1;
    for (int halving = 0; halving < MAX_HALVINGS; halving++, t /= 2) {
      // The loss above its tangent, which the rounding of the step's margins barely changes.
      double excess = HostVectors.norm1(problem.w) - before;
      for (int i = 0; i < problem.z.length; i++) {
        double u = t * state.stepMargins[i];
        excess += loss.cost[i] * loss.value(i, problem.z[i] + u) + problem.beta[i] * u;
      }
      double change = t * linear + excess + penaltyChange(state, t);
      if (change <= SUFFICIENT_DECREASE * t * promised + 1e-13 * before) {
        state.move(t);
        return;
      }
      if (!problem.convergence.spend(8L * problem.z.length)) {
        return;
      }
    }
  }

  private static double penaltyChange(NewtonState state, double t) {
    double[] w = state.problem.w;
    double sum = 0;
    for (int j = 0; j < w.length; j++) {
      sum += Math.abs(w[j] + t * state.step[j]) - Math.abs(w[j]);
    }
    return sum;
  }

  /** Returns the size of the least subgradient along a weight, given minus the loss's slope. */
  private static double violation(double weight, double force) {
    if (weight != 0) {
      return Math.abs(force - Math.signum(weight));
    }
    return Math.abs(force) > 1 ? Math.abs(force) - 1 : 0;
  }

  private static double violation(GlmProblem problem) {
    double sum = 0;
    for (int j = 0; j < problem.w.length; j++) {
      sum += violation(problem.w[j], problem.xTBeta[j]);
    }
    return sum;
  }

  private static void report(NewtonState state) {
    GlmProblem problem = state.problem;
    double largest = 0;
    for (double force : problem.xTBeta) {
      largest = Math.abs(force) > largest ? Math.abs(force) : largest;
    }
    double violation = violation(problem);
    problem.convergence.report(
        HostVectors.norm1(problem.w) + problem.loss.value(problem.z),
        bound(problem, problem.beta, largest),
        violation == 0 ? 0 : SAFETY_FACTOR * violation / (problem.balance * problem.firstNorm));
  }
}
