package org.fenchel.svm.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fenchel.kernel.internal.Workers;
import org.fenchel.svm.internal.WideGap;

/**
 * The proximal Newton method for {@code ‖w‖₁ + loss(Xw)} (Yuan, Ho and Lin, 2012). Coordinate
 * descent on the host minimises the loss's quadratic model plus the penalty, over the weights that
 * are not zero or should not be.
 */
final class ProximalNewton implements Solver {
  /** The model is solved until its violation is this share of the problem's. */
  private static final double FORCING = 0.1;

  /**
   * The violation is a weak guide to the objective, which should end no higher than LIBLINEAR's.
   */
  private static final double CAUTION = 8;

  private static final double SUFFICIENT_DECREASE = 0.01;
  private static final int MAX_HALVINGS = 40;

  /** Polishing ends after so many sweeps, or once no constraint of the dual is violated by this. */
  private static final int POLISHING_SWEEPS = 12;

  private static final double POLISHED = 0.015;

  private final List<NewtonState> all = new ArrayList<>();
  private final List<NewtonState> live = new ArrayList<>();
  private final Passes passes;
  private final Quadratic model;
  private final Workers workers;
  private final Shuffler shuffler = new Shuffler();
  private final int[] free;
  private final double[] diagonal;
  private final Workers.Task searchOne = (seat, k) -> search(live.get(k));
  private final Workers.Task reportOne = (seat, k) -> report(live.get(k));

  ProximalNewton(List<Subproblem> problems, Passes passes, Quadratic model, Workers workers) {
    this.passes = passes;
    this.model = model;
    this.workers = workers;
    for (Subproblem problem : problems) {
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
      state.problem.standing.spend(2 * passes.work());
    }
    workers.run(live.size(), reportOne);
  }

  @Override
  public void step() {
    live.clear();
    live.addAll(all);
    live.removeIf(state -> !state.problem.standing.needsSteps());
    if (live.isEmpty()) {
      return;
    }
    for (NewtonState state : live) {
      state.curve();
      minimiseModel(state);
      state.problem.standing.spend(2 * passes.work());
    }
    if (model instanceof Quadratic.OfHessian) {
      passes.stepMargins(live);
    }
    workers.run(live.size(), searchOne);
    passes.reevaluate(live);
    workers.run(live.size(), reportOne);
  }

  private void minimiseModel(NewtonState state) {
    double[] w = state.problem.w;
    double[] pull = state.problem.pull;
    double[] s = state.step;
    model.reset(state);
    Arrays.fill(s, 0);
    int count = 0;
    long work = 0;
    for (int j = 0; j < w.length; j++) {
      if (w[j] != 0 || Math.abs(pull[j]) > 1) {
        free[count++] = j;
        diagonal[j] = model.diagonal(j);
        work += model.work(j);
      }
    }
    double enough = FORCING * violation(state.problem);
    int maxSweeps = model instanceof Quadratic.OfHessian ? 1000 : 100;
    Quadratic.OfHessian exact =
        model instanceof Quadratic.OfHessian hessian && hessian.isExact() ? hessian : null;
    for (int sweep = 0; sweep < maxSweeps; sweep++) {
      if (!state.problem.standing.spend(work)) {
        return;
      }
      if (exact != null && sweep > 0) {
        exact.solveOnSupport(w, pull, s);
      }
      boolean sameSigns = sweep > 0;
      shuffler.shuffle(free, count);
      double left = 0;
      for (int k = 0; k < count; k++) {
        int j = free[k];
        double x = w[j] + s[j];
        double force = pull[j] - model.slope(j);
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
    Subproblem problem = state.problem;
    if (!(model instanceof Quadratic.OfColumns columns)
        || problem.standing.gap() <= WideGap.LIMIT) {
      return;
    }
    state.curve();
    model.reset(state);
    int count = 0;
    long work = 0;
    for (int j = 0; j < free.length; j++) {
      if (Math.abs(problem.pull[j]) > 0.5) {
        free[count++] = j;
        diagonal[j] = model.diagonal(j);
        work += model.work(j);
      }
    }
    double worst = Double.POSITIVE_INFINITY;
    for (int sweep = 0;
        sweep < POLISHING_SWEEPS && worst > POLISHED && problem.standing.spend(work);
        sweep++) {
      worst = 0;
      for (int k = 0; k < count; k++) {
        int j = free[k];
        double force = problem.pull[j] - model.slope(j);
        if (Math.abs(force) > 1 && diagonal[j] > 0) {
          worst = Math.max(worst, Math.abs(force) - 1);
          model.move(j, (force - Math.signum(force)) / diagonal[j]);
        }
      }
    }
    double[] beta = state.multipliersAfterStep();
    problem.standing.raiseBound(bound(problem, beta, columns.largestProduct(beta)));
  }

  /** The dual asks for {@code ‖Xᵀβ‖∞ ≤ 1}, which scaling {@code β} brings about. */
  private static double bound(Subproblem problem, double[] beta, double largestProduct) {
    double error = problem.design.productError(HostVectors.norm1(beta));
    return problem.loss.dual(1 / Math.max(1, largestProduct + error), beta);
  }

  /** Halves the step until it gains a share of what the linear model of the loss promises. */
  private static void search(NewtonState state) {
    Subproblem problem = state.problem;
    Loss loss = problem.loss;
    double linear = -HostVectors.dot(problem.pull, state.step);
    double promised = linear + penaltyChange(state, 1);
    double before = problem.standing.objective();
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
      if (!problem.standing.spend(8L * problem.z.length)) {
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

  private static double violation(Subproblem problem) {
    double sum = 0;
    for (int j = 0; j < problem.w.length; j++) {
      sum += violation(problem.w[j], problem.pull[j]);
    }
    return sum;
  }

  private static void report(NewtonState state) {
    Subproblem problem = state.problem;
    double largest = 0;
    for (double force : problem.pull) {
      largest = Math.abs(force) > largest ? Math.abs(force) : largest;
    }
    double violation = violation(problem);
    problem.standing.report(
        HostVectors.norm1(problem.w) + problem.loss.value(problem.z),
        bound(problem, problem.beta, largest),
        violation == 0 ? 0 : CAUTION * violation / (problem.balance * problem.firstNorm));
  }
}
