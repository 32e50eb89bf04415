package org.fenchel.svm.internal.landmark;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.fenchel.glm.internal.GlmProblem;
import org.fenchel.glm.internal.GlmSolver;
import org.fenchel.glm.internal.newton.DataPasses;
import org.fenchel.glm.internal.newton.StripPasses;
import org.fenchel.glm.internal.newton.TruncatedNewton;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Workers;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.StopReason;
import org.fenchel.solver.internal.Iteration;
import org.fenchel.solver.internal.Measurement;

/**
 * Newton-CG on a problem of {@link NystromFeatures}. A pass can take minutes, so the deadline may
 * abandon a step, which is then taken back.
 */
public final class LandmarkNewton implements Iteration {
  private final GlmProblem problem;
  private final NystromFeatures features;
  private final TruncatedNewton newton;
  private final Dense before;
  private double secondsPerPass;

  public LandmarkNewton(GlmProblem problem, NystromFeatures features, Workspace workspace) {
    this.problem = problem;
    this.features = features;
    DataPasses passes = new StripPasses(features, workspace);
    newton =
        new TruncatedNewton(
            List.of(problem), passes, TruncatedNewton.gapFactor(true), new Workers(1));
    before = problem.site.zeros(problem.w.length());
  }

  /** Measures the starting point. It is called before anything else. */
  public void start() {
    long begun = System.nanoTime();
    newton.start();
    secondsPerPass =
        (System.nanoTime() - begun)
            / 1e9
            * (newton.measure().estimate() ? GlmSolver.EXACT_PASS : 1);
  }

  @Override
  public void step() {
    before.assign(problem.w);
    boolean finished = false;
    try {
      newton.step();
      finished = true;
    } finally {
      if (!finished) {
        problem.w.assign(before);
      }
    }
  }

  @Override
  public Measurement measure() {
    return ofFunction(newton.measure());
  }

  @Override
  public Measurement certify() {
    return ofFunction(newton.certify());
  }

  /**
   * If the squared norm is at least {@code (1 − e)·‖w‖²}, the optimum is as near its linear one.
   */
  private Measurement ofFunction(Measurement linear) {
    double bound = linear.lowerBound().orElseThrow() * Math.max(0, 1 - features.normError());
    return new Measurement(
        linear.objective(), OptionalDouble.of(bound), 0, OptionalDouble.empty(), linear.estimate());
  }

  @Override
  public double secondsToCertify() {
    return newton.measure().estimate() ? secondsPerPass : 0;
  }

  @Override
  public Optional<StopReason> stall(List<Checkpoint> history) {
    Measurement linear = newton.measure();
    boolean lostInRounding = linear.gap().orElseThrow() < features.normError() / 100;
    return lostInRounding
        ? Optional.of(new StopReason("gap beyond rounding", 0, 0))
        : newton.stall(history);
  }
}
