package org.fenchel.svm.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fenchel.kernel.internal.Workers;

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
      live.add(new NewtonState(problem, live.size()));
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
    passes.evaluate(live);
    for (NewtonState state : live) {
      state.firstNorm = violation(state.problem);
    }
    workers.run(live.size(), reportOne);
  }

  @Override
  public void step() {
    live.removeIf(state -> !state.problem.standing.needsSteps());
    if (live.isEmpty()) {
      return;
    }
    for (NewtonState state : live) {
      state.curve();
      minimiseModel(state);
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
    for (int j = 0; j < w.length; j++) {
      if (w[j] != 0 || Math.abs(pull[j]) > 1) {
        free[count++] = j;
        diagonal[j] = model.diagonal(j);
      }
    }
    double enough = FORCING * violation(state.problem);
    int maxSweeps = model instanceof Quadratic.OfHessian ? 1000 : 100;
    double left = Double.POSITIVE_INFINITY;
    for (int sweep = 0; sweep < maxSweeps && left > enough; sweep++) {
      shuffler.shuffle(free, count);
      left = 0;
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
        }
      }
    }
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
      double excess = norm1(problem.w) - before;
      for (int i = 0; i < problem.z.length; i++) {
        double u = t * state.stepMargins[i];
        excess += loss.cost[i] * loss.value(i, problem.z[i] + u) + problem.beta[i] * u;
      }
      double change = t * linear + excess + penaltyChange(state, t);
      if (change <= SUFFICIENT_DECREASE * t * promised + 1e-13 * before) {
        state.move(t);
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

  private static double norm1(double[] w) {
    double sum = 0;
    for (double weight : w) {
      sum += Math.abs(weight);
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
    // The dual asks for ‖Xᵀβ‖∞ ≤ 1, which scaling β brings about.
    double largest = 1;
    for (double force : problem.pull) {
      largest = Math.abs(force) > largest ? Math.abs(force) : largest;
    }
    double violation = violation(problem);
    problem.standing.report(
        norm1(problem.w) + problem.loss.value(problem.z),
        problem.loss.dual(1 / largest, problem.beta),
        violation == 0 ? 0 : CAUTION * violation / (problem.balance * state.firstNorm));
  }
}
