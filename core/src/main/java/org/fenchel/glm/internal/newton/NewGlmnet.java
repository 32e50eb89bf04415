package org.fenchel.glm.internal.newton;

import java.util.Arrays;
import java.util.List;
import org.fenchel.glm.internal.ConvergenceState;
import org.fenchel.glm.internal.GlmProblem;
import org.fenchel.glm.internal.Shuffler;
import org.fenchel.glm.internal.coordinate.Backtracking;
import org.fenchel.glm.internal.coordinate.ColumnQuadratic;
import org.fenchel.glm.internal.coordinate.CoordinateDescent;
import org.fenchel.glm.internal.coordinate.GramQuadratic;
import org.fenchel.glm.internal.coordinate.QuadraticModel;
import org.fenchel.kernel.internal.Workers;
import org.fenchel.solver.internal.ResidualAndGapRule;
import org.jspecify.annotations.Nullable;

/**
 * The proximal Newton method for {@code ‖w‖₁ + loss(Xw)} (Yuan, Ho and Lin, 2012), on problems that
 * go in step and so share their passes over the data. {@link CoordinateDescent} minimises the
 * loss's quadratic model plus the penalty, over the weights that are not zero or should not be.
 */
public final class NewGlmnet extends NewtonBatch {
  /** The model is solved until its violation is this share of the problem's. */
  private static final double FORCING = 0.1;

  /** An exact model of few columns, which may be in any units, is solved to the end. */
  private static final double EXACT_FORCING = 1e-8;

  /**
   * The violation is a weak guide to the objective, which should end no higher than LIBLINEAR's.
   */
  private static final double SAFETY_FACTOR = 8;

  /** Polishing ends after so many sweeps, or once no constraint of the dual is violated by this. */
  private static final int POLISHING_SWEEPS = 12;

  private static final double POLISHED = 0.015;

  private final ModelSource models;
  private final Shuffler shuffler = new Shuffler();
  private final Workers.Task searchOne = (worker, k) -> search(live.get(k));

  // The column and the loss's derivative in each slot of the model. They grow as needed.
  private int[] members = {};
  private double[] gradient = {};
  private @Nullable CoordinateDescent descent;

  public NewGlmnet(
      List<GlmProblem> problems, DataPasses passes, ModelSource models, Workers workers) {
    super(problems, passes, workers);
    this.models = models;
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
    }
    spendPasses(live);
    reportLive();
  }

  @Override
  public void step() {
    if (!choose(ConvergenceState::needsSteps)) {
      return;
    }
    for (NewtonState state : live) {
      state.updateCurvature();
      minimiseModel(state);
    }
    spendPasses(live);
    if (!(models instanceof ModelSource.OfColumns)) {
      passes.stepMargins(live);
    }
    workers.run(live.size(), searchOne);
    passes.reevaluate(live);
    reportLive();
  }

  /** Gives slots to the weights that are not zero or whose {@code |xⱼᵀβ|} is above a threshold. */
  private int select(GlmProblem problem, double threshold) {
    double[] w = problem.w.doubles();
    double[] xTBeta = problem.xTBeta.doubles();
    int size = 0;
    for (int j = 0; j < w.length; j++) {
      if (w[j] != 0 || Math.abs(xTBeta[j]) > threshold) {
        if (size == members.length) {
          members = Arrays.copyOf(members, Math.min(w.length, 2 * size + 64));
        }
        members[size++] = j;
      }
    }
    gradient = gradient.length < size ? new double[members.length] : gradient;
    for (int k = 0; k < size; k++) {
      gradient[k] = -xTBeta[members[k]];
    }
    return size;
  }

  /** Sets the state's step, and for sparse columns its margins too. */
  private void minimiseModel(NewtonState state) {
    GlmProblem problem = state.problem;
    int size = select(problem, 1);
    if (descent == null || descent.w.length < size) {
      descent = new CoordinateDescent(members.length, problem.site, work -> spend(work / 2));
    }
    double[] w = problem.w.doubles();
    for (int k = 0; k < size; k++) {
      descent.w[k] = w[members[k]];
    }
    QuadraticModel model = models.load(state, members, gradient, size);
    if (models.isExact()) {
      descent.minimise(model, problem.penalty, 0, EXACT_FORCING);
    } else {
      int maxSweeps = model instanceof GramQuadratic ? 1000 : 100;
      descent.sweepRandomly(
          model, problem.penalty, shuffler, FORCING * violation(problem), maxSweeps);
    }
    state.step.fill(0);
    for (int k = 0; k < size; k++) {
      descent.w[k] -= w[members[k]];
      state.step.set(members[k], descent.w[k]);
    }
    if (models instanceof ModelSource.OfColumns columns) {
      columns.products().times(members, size, descent.w, 0, state.stepMargins);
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
    if (!(models instanceof ModelSource.OfColumns columns)
        || problem.convergence.gap() <= ResidualAndGapRule.LIMIT) {
      return;
    }
    state.updateCurvature();
    int size = select(problem, 0.5);
    ColumnQuadratic model = columns.load(state, members, gradient, size);
    double worst = Double.POSITIVE_INFINITY;
    for (int sweep = 0;
        sweep < POLISHING_SWEEPS && worst > POLISHED && spend(model.sweepCost() / 2);
        sweep++) {
      worst = 0;
      for (int k = 0; k < size; k++) {
        double violation = problem.penalty.subgradient(0, model.slope(k));
        if (violation != 0 && model.diagonal(k) > 0) {
          worst = Math.max(worst, Math.abs(violation));
          model.move(k, -violation / model.diagonal(k));
        }
      }
    }
    state.stepMargins.combine(1, problem.beta, -1, model.weightedMove());
    problem.tryMultipliers(state.stepMargins, state.step);
  }

  private static void search(NewtonState state) {
    GlmProblem problem = state.problem;
    double linear = -problem.xTBeta.dot(state.step);
    double before = problem.convergence.objective();
    double lossBefore = before - problem.penalty.of(problem.w);
    double tangent = -problem.beta.dot(state.stepMargins);
    double step =
        Backtracking.step(
            // Only the loss above its tangent comes from the step's margins, which are rounded.
            t ->
                problem.loss.valueAlong(problem.z, t, state.stepMargins)
                    - lossBefore
                    + t * (linear - tangent)
                    + penaltyChange(state, t),
            linear + penaltyChange(state, 1),
            1e-13 * before,
            () -> problem.convergence.spend(8L * problem.z.length()));
    if (step > 0) {
      state.move(step);
    }
  }

  private static double penaltyChange(NewtonState state, double t) {
    double[] w = state.problem.w.doubles();
    double[] step = state.step.doubles();
    double sum = 0;
    for (int j = 0; j < w.length; j++) {
      sum += step[j] == 0 ? 0 : state.problem.penalty.change(w[j], w[j] + t * step[j]);
    }
    return sum;
  }

  /** Returns the ℓ1 norm of the shortest subgradient. */
  private static double violation(GlmProblem problem) {
    double[] w = problem.w.doubles();
    double[] xTBeta = problem.xTBeta.doubles();
    double sum = 0;
    for (int j = 0; j < w.length; j++) {
      sum += Math.abs(problem.penalty.subgradient(w[j], -xTBeta[j]));
    }
    return sum;
  }

  @Override
  void report(NewtonState state) {
    GlmProblem problem = state.problem;
    double violation = violation(problem);
    problem.convergence.report(
        problem.objective(),
        problem.bound(problem.beta, problem.xTBeta),
        violation == 0 ? 0 : SAFETY_FACTOR * violation / (problem.balance * problem.firstNorm));
  }
}
