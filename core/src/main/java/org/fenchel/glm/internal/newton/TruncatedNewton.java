package org.fenchel.glm.internal.newton;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.fenchel.glm.internal.ConvergenceState;
import org.fenchel.glm.internal.GlmProblem;
import org.fenchel.glm.internal.SmoothedTerm;
import org.fenchel.glm.internal.bound.DualBound;
import org.fenchel.kernel.internal.Workers;
import org.fenchel.linalg.internal.BatchedCg;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.ResidualAndGapRule;

/**
 * Newton's method with preconditioned conjugate gradients for {@code ½‖w‖² + loss(Xw)}, on problems
 * that go in step and so share their passes over the data.
 *
 * <p>A {@link SmoothedTerm} is centred on its multipliers anew whenever the smooth problem is
 * solved well enough. That is the augmented Lagrangian method with semismooth Newton steps.
 */
public final class TruncatedNewton extends NewtonBatch {
  /** The gap factor that stands for LIBLINEAR's rule on the gradient. */
  public static final double BY_GRADIENT = 0;

  /** LIBLINEAR's last step often lands well inside its tolerance, and ours should end no higher. */
  private static final double SAFETY_FACTOR = 5;

  /** A relative gap that is all rounding. */
  private static final double CLOSED = 1e-12;

  /** Estimated gradients serve for so many steps, and while they are this share of the first. */
  private static final int ESTIMATED_STEPS = 25;

  private static final double ESTIMATED_SHARE = 1e-5;

  /** The most products with the Hessian in {@link #polish}. */
  private static final int POLISHING_ROUNDS = 4;

  private final List<NewtonState> some = new ArrayList<>();
  private final BatchedCg<NewtonState> cg = new BatchedCg<>();
  private final boolean[] smoothAgain;
  private final double gapFactor;
  private final Workers.Task updateOne = (worker, k) -> live.get(k).updateCurvature();
  private final Workers.Task searchOne = (worker, k) -> live.get(k).search();

  private int estimatesLeft;

  public TruncatedNewton(
      List<GlmProblem> problems, DataPasses passes, double gapFactor, Workers workers) {
    super(problems, passes, workers);
    // Problems report side by side, but only this thread may allocate on a device.
    all.forEach(NewtonState::cg);
    this.gapFactor = gapFactor;
    smoothAgain = new boolean[all.size()];
    estimatesLeft = problems.get(0).loss instanceof SmoothedTerm ? 0 : ESTIMATED_STEPS;
  }

  /**
   * Standing in for a dual method, it has no violation to compare with the tolerance, and takes so
   * many times the relative gap.
   */
  public static double gapFactor(boolean smoothLoss) {
    return smoothLoss ? 1000 : 100;
  }

  /** Returns the residual that stands for a relative gap. */
  public static double residualOf(double gap, double factor) {
    return gap <= CLOSED ? 0 : gap * factor;
  }

  @Override
  public String name() {
    return all.get(0).problem.loss instanceof SmoothedTerm ? "augmented-lagrangian" : "newton-cg";
  }

  @Override
  public void start() {
    live.addAll(all);
    boolean warm = false;
    for (NewtonState state : all) {
      warm |= state.problem.w.normInfinity() != 0;
      if (state.problem.loss instanceof SmoothedTerm loss) {
        loss.recentre(state.problem.beta);
      }
    }
    if (warm && gapFactor == BY_GRADIENT) {
      measureOrigin();
    }
    // At the origin the margins are known, and the gradient only steers.
    boolean estimated = !warm && estimatesLeft > 0 && isAtOrigin() && passes.estimate(all);
    if (!estimated) {
      passes.evaluate(all);
    }
    for (NewtonState state : all) {
      if (estimated) {
        state.problem.convergence.expectEstimates(true);
      }
      state.problem.firstNorm = warm ? state.problem.firstNorm : state.gradientNorm();
    }
    reportLive();
    spendPasses(all);
  }

  private boolean isAtOrigin() {
    return all.stream().allMatch(state -> state.problem.z.normInfinity() == 0);
  }

  /** The tolerance is relative to the gradient at zero, wherever the solve starts. */
  private void measureOrigin() {
    for (NewtonState state : all) {
      state.step.assign(state.problem.w);
      state.problem.w.fill(0);
    }
    passes.evaluate(all);
    for (NewtonState state : all) {
      state.problem.firstNorm = state.gradientNorm();
      state.problem.w.assign(state.step);
    }
  }

  @Override
  public void step() {
    if (!choose(ConvergenceState::needsSteps)) {
      return;
    }
    smooth();
    workers.run(live.size(), updateOne);
    passes.updateCurvature(live);
    solve(passes::precondition, passes.forcing(), passes.patience());
    move();
  }

  /**
   * The gap is {@code ½‖∇f‖²}. Most of that lies along the few directions of highest curvature, in
   * which the objective hardly falls, and conjugate gradients without a preconditioner remove those
   * first. The curvatures of the last step serve.
   */
  @Override
  public void polish() {
    if (all.get(0).problem.loss instanceof SmoothedTerm
        || !choose(state -> state.gap() > ResidualAndGapRule.LIMIT)) {
      return;
    }
    solve(TruncatedNewton::keepResiduals, 0.3, POLISHING_ROUNDS);
    if (passes instanceof ProductPasses) {
      // The exact pass that is to follow then certifies the new point, at no further cost.
      move();
      return;
    }
    passes.stepMargins(live);
    live.get(0).tryMultipliersAfterStep();
  }

  private void solve(Consumer<List<NewtonState>> preconditioner, double share, int maxSteps) {
    live.forEach(NewtonState::sendResidual);
    cg.solve(live, this::hessianTimes, preconditioner, share, maxSteps);
    live.forEach(NewtonState::fetchStep);
  }

  private static void keepResiduals(List<NewtonState> states) {
    for (NewtonState state : states) {
      state.cg().image.assign(state.cg().r);
    }
  }

  /** Multiplies the directions by {@code I + XᵀDX}, if there is time. */
  private boolean hessianTimes(List<NewtonState> states) {
    if (!spendPasses(states)) {
      return false;
    }
    passes.hessianTimes(states);
    for (NewtonState state : states) {
      state.cg().image.combine(1, state.cg().image, 1, state.cg().p);
    }
    return true;
  }

  /** Sets {@code w += t·s}, and reports. */
  private void move() {
    spendPasses(live);
    passes.stepMargins(live);
    workers.run(live.size(), searchOne);
    boolean estimated = estimatesLeft-- > 0 && passes.estimate(live);
    if (!estimated) {
      estimatesLeft = 0;
      passes.reevaluate(live);
    }
    for (NewtonState state : live) {
      state.problem.convergence.expectEstimates(estimated);
      if (estimated && state.gradientNorm() < ESTIMATED_SHARE * state.problem.firstNorm) {
        estimatesLeft = 0;
      }
    }
    reportLive();
  }

  @Override
  public Measurement certify() {
    estimatesLeft = 0;
    choose(state -> true);
    passes.evaluate(all);
    for (NewtonState state : all) {
      state.problem.convergence.expectEstimates(false);
    }
    reportLive();
    return measure();
  }

  private void smooth() {
    some.clear();
    for (NewtonState state : live) {
      if (smoothAgain[state.slot] && state.problem.loss instanceof SmoothedTerm loss) {
        loss.recentre(state.problem.beta);
        some.add(state);
      }
    }
    if (!some.isEmpty()) {
      passes.reevaluate(some);
      some.forEach(NewtonState::gradientNorm);
    }
  }

  @Override
  void report(NewtonState state) {
    GlmProblem problem = state.problem;
    double norm = state.gradientNorm();
    double objective = problem.objective();
    double dual = problem.loss.dual(-1, problem.beta);
    double bound =
        DualBound.ridge(
            problem.design, problem.convergence.leastGap(), dual, problem.beta, problem.xTBeta);
    if (problem.loss instanceof SmoothedTerm) {
      // The gap is ½‖∇f‖², which Newton steps close, plus what the smoothing leaves.
      double gap = objective - dual + problem.xTBeta.dot(problem.xTBeta) / 2;
      smoothAgain[state.slot] = norm * norm <= gap;
    }
    double residual;
    if (gapFactor != BY_GRADIENT) {
      residual = residualOf(problem.convergence.gapWith(objective, bound), gapFactor);
    } else {
      residual =
          norm == 0
              ? 0
              : SAFETY_FACTOR
                  * norm
                  / (problem.balance * Math.max(problem.firstNorm, Double.MIN_NORMAL));
    }
    problem.convergence.report(objective, bound, residual);
  }
}
