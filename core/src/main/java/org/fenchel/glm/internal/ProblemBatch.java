package org.fenchel.glm.internal;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.fenchel.kernel.internal.Workers;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.StopReason;
import org.fenchel.solver.internal.Iteration;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.ResidualAndGapRule;
import org.jspecify.annotations.Nullable;

/**
 * Independent problems as one method for the driver. A step advances them side by side.
 *
 * <p>If their gap is wide once all have met their residual, they go on. With few columns, methods
 * that factorise the exact Hessian take over where the usual ones crawl.
 */
public final class ProblemBatch implements Iteration {
  /** With few columns more steps are cheap, so a wide gap is closed as far as this. */
  private static final double NARROW_GAP = 1e-4;

  /** The usual methods crawl if the gap is wide after so many steps. */
  private static final int STEPS_TO_NARROW = 10;

  /** The direct methods need about so many steps. */
  private static final int DIRECT_STEPS = 20;

  private final List<ConvergenceState> convergences;
  private final double scale;
  private final @Nullable Fallback fallback;
  private final WorkCounter workCounter;
  private final ResidualAndGapRule wideGap;
  private final Workers workers;
  private final Set<String> names = new TreeSet<>();
  private final Workers.Task stepOne = (worker, k) -> step(k);
  private final long firstWork;
  private GlmSolver[] solvers;
  private final double secondsPerPass;
  private long steps;
  private long directSteps;
  private boolean direct;
  private boolean polished;
  private boolean closing;

  /** Solvers that do not mind the scales of the columns, and the work of a step of them all. */
  public record Fallback(Supplier<List<GlmSolver>> solvers, double work) {}

  /**
   * Starts the solvers, as far as there is time.
   *
   * @param scale the factor on objectives and bounds
   * @param fallback the direct methods, if there are few enough columns
   */
  public ProblemBatch(
      List<GlmSolver> members,
      double scale,
      @Nullable Fallback fallback,
      WorkCounter workCounter,
      ResidualAndGapRule wideGap,
      Workers workers) {
    this.solvers = members.toArray(new GlmSolver[0]);
    convergences = members.stream().flatMap(member -> member.convergences().stream()).toList();
    this.scale = scale;
    this.fallback = fallback;
    this.workCounter = workCounter;
    this.wideGap = wideGap;
    this.workers = workers;
    firstWork = workCounter.total();
    long begun = System.nanoTime();
    start();
    secondsPerPass =
        (System.nanoTime() - begun)
            / 1e9
            * (convergences.get(0).isEstimate() ? GlmSolver.EXACT_PASS : 1);
    for (GlmSolver solver : solvers) {
      if (workCounter.isDue() && Double.isNaN(solver.convergences().get(0).objective())) {
        solver.leaveAtOrigin();
      }
    }
  }

  private void start() {
    workers.run(
        solvers.length,
        (worker, k) -> {
          if (!workCounter.isDue()) {
            solvers[k].start();
          }
        });
  }

  @Override
  public void step() {
    long before = workCounter.total();
    if (!direct && fallback != null && isSlow(fallback.work)) {
      certify();
      names();
      direct = true;
      solvers = fallback.solvers.get().toArray(new GlmSolver[0]);
      convergences.forEach(ConvergenceState::renewPatience);
      start();
    }
    workers.run(solvers.length, stepOne);
    if (!polished && fallback == null && !workCounter.isDue() && isWideAtResidual()) {
      polished = true;
      workers.run(solvers.length, (worker, k) -> solvers[k].polish());
    }
    wideGap.spend((double) (workCounter.total() - before), closing);
    steps++;
    directSteps += direct ? 1 : 0;
  }

  private void step(int k) {
    if (!workCounter.isDue()) {
      solvers[k] = solvers[k].successor();
      solvers[k].step();
    }
  }

  private boolean isSlow(double directWork) {
    boolean expensive = (double) (workCounter.total() - firstWork) > DIRECT_STEPS * directWork;
    return (steps >= STEPS_TO_NARROW && (closing || gap() > ResidualAndGapRule.LIMIT))
        || (steps >= ConvergenceState.PATIENCE && (expensive || !needsSteps()));
  }

  private boolean isWideAtResidual() {
    for (ConvergenceState convergence : convergences) {
      if (!convergence.meetsResidual()) {
        return false;
      }
    }
    return gap() > ResidualAndGapRule.LIMIT;
  }

  /** Returns whether to take more steps, although the residual is small enough. */
  public boolean shouldContinue() {
    boolean few = fallback != null;
    double aim = few ? NARROW_GAP : ResidualAndGapRule.LIMIT;
    closing |= isWideAtResidual();
    if (!closing || gap() <= aim || !(few || wideGap.isAffordable())) {
      return false;
    }
    convergences.forEach(convergence -> convergence.requireGap(aim));
    return canProgress();
  }

  private boolean needsSteps() {
    return convergences.stream().anyMatch(ConvergenceState::needsSteps);
  }

  private boolean canProgress() {
    return needsSteps() || (fallback != null && !direct);
  }

  private double gap() {
    return measure().gap().orElseThrow();
  }

  public long steps() {
    return steps;
  }

  /** Returns how many of the steps were those of the direct methods, which are host code. */
  public long directSteps() {
    return directSteps;
  }

  @Override
  public Measurement measure() {
    return ConvergenceState.sum(convergences, scale);
  }

  @Override
  public Measurement certify() {
    if (measure().estimate()) {
      for (GlmSolver solver : solvers) {
        solver.certify();
      }
    }
    return measure();
  }

  /** Estimates are replaced by one exact pass, whose time the start has shown. */
  @Override
  public double secondsToCertify() {
    return convergences.get(0).isEstimate() ? secondsPerPass : 0;
  }

  @Override
  public Optional<StopReason> stall(List<Checkpoint> history) {
    return canProgress() ? Optional.empty() : Optional.of(ConvergenceState.NO_PROGRESS);
  }

  /** Returns the names of the methods that have run. */
  public Set<String> names() {
    for (GlmSolver solver : solvers) {
      names.add(solver.name());
    }
    return names;
  }
}
