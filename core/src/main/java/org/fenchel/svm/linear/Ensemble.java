package org.fenchel.svm.linear;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.fenchel.kernel.internal.Workers;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.StopReason;
import org.fenchel.solver.internal.Iteration;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.Rounding;
import org.fenchel.svm.internal.WideGap;
import org.jspecify.annotations.Nullable;

/**
 * Independent problems as one method for the driver. A step advances them side by side.
 *
 * <p>If their gap is wide once all have met their residual, they go on. With few columns, methods
 * that factorise the exact Hessian take over where the usual ones crawl.
 */
final class Ensemble implements Iteration {
  /** With few columns more steps are cheap, so a wide gap is closed as far as this. */
  private static final double NARROW_GAP = 1e-4;

  /** The usual methods crawl if the gap is wide after so many steps. */
  private static final int STEPS_TO_NARROW = 10;

  /** The direct methods need about so many steps. */
  private static final int DIRECT_STEPS = 20;

  private final Problems problems;
  private final Effort effort;
  private final WideGap wideGap;
  private final Workers workers;
  private final Set<String> names = new TreeSet<>();
  private final Workers.Task stepOne = (seat, k) -> step(k);
  private final long firstWork;
  private Solver[] solvers;
  private final double secondsPerPass;
  private long steps;
  private long directSteps;
  private boolean direct;
  private boolean polished;
  private boolean closing;

  /**
   * What is to be solved.
   *
   * @param scale the factor on objectives and bounds
   * @param toOrigin takes each problem to {@code w = 0}, and records its objective there
   * @param fallback the direct methods, if there are few enough columns
   */
  record Problems(
      List<Standing> standings,
      double scale,
      List<Runnable> toOrigin,
      @Nullable Fallback fallback) {}

  /** Solvers that do not mind the scales of the columns, and the work of a step of them all. */
  record Fallback(Supplier<List<Solver>> solvers, double work) {}

  /** Starts the solvers, as far as there is time. */
  Ensemble(
      List<Solver> members, Problems problems, Effort effort, WideGap wideGap, Workers workers) {
    this.solvers = members.toArray(new Solver[0]);
    this.problems = problems;
    this.effort = effort;
    this.wideGap = wideGap;
    this.workers = workers;
    firstWork = effort.total();
    long begun = System.nanoTime();
    start();
    secondsPerPass = (System.nanoTime() - begun) / 1e9;
    for (int k = 0; effort.isDue() && k < problems.standings.size(); k++) {
      if (Double.isNaN(problems.standings.get(k).objective())) {
        problems.toOrigin.get(k).run();
      }
    }
  }

  private void start() {
    workers.run(
        solvers.length,
        (seat, k) -> {
          if (!effort.isDue()) {
            solvers[k].start();
          }
        });
  }

  @Override
  public void step() {
    long before = effort.total();
    if (!direct && problems.fallback != null && isCrawling(problems.fallback)) {
      certify();
      names();
      direct = true;
      solvers = problems.fallback.solvers.get().toArray(new Solver[0]);
      problems.standings.forEach(Standing::renewPatience);
      start();
    }
    workers.run(solvers.length, stepOne);
    if (!polished && problems.fallback == null && !effort.isDue() && isWideAtResidual()) {
      polished = true;
      workers.run(solvers.length, (seat, k) -> solvers[k].polish());
    }
    wideGap.spend((double) (effort.total() - before), closing);
    steps++;
    directSteps += direct ? 1 : 0;
  }

  private void step(int k) {
    if (!effort.isDue()) {
      solvers[k] = solvers[k].successor();
      solvers[k].step();
    }
  }

  private boolean isCrawling(Fallback fallback) {
    boolean dear = (double) (effort.total() - firstWork) > DIRECT_STEPS * fallback.work;
    return (steps >= STEPS_TO_NARROW && (closing || gap() > WideGap.LIMIT))
        || (steps >= Standing.PATIENCE && (dear || !needsSteps()));
  }

  private boolean isWideAtResidual() {
    for (Standing standing : problems.standings) {
      if (!standing.meetsResidual()) {
        return false;
      }
    }
    return gap() > WideGap.LIMIT;
  }

  /** Returns whether to take more steps, although the residual is small enough. */
  boolean goesOn() {
    boolean few = problems.fallback != null;
    double aim = few ? NARROW_GAP : WideGap.LIMIT;
    closing |= isWideAtResidual();
    if (!closing || gap() <= aim || !(few || wideGap.isAffordable())) {
      return false;
    }
    problems.standings.forEach(standing -> standing.requireGap(aim));
    return canProgress();
  }

  private boolean needsSteps() {
    return problems.standings.stream().anyMatch(Standing::needsSteps);
  }

  private boolean canProgress() {
    return needsSteps() || (problems.fallback != null && !direct);
  }

  private double gap() {
    return measure().gap().orElseThrow();
  }

  long steps() {
    return steps;
  }

  /** Returns how many of the steps were those of the direct methods, which are host code. */
  long directSteps() {
    return directSteps;
  }

  @Override
  public Measurement measure() {
    double objective = 0;
    double bound = 0;
    double residual = 0;
    boolean estimate = false;
    for (Standing standing : problems.standings) {
      objective += standing.objective();
      bound += standing.bound();
      estimate |= standing.isEstimate();
      residual = Math.max(residual, standing.residual());
    }
    int count = problems.standings.size();
    bound -= count > 1 ? Rounding.allowance(bound, count) : 0;
    return new Measurement(
        problems.scale * objective,
        OptionalDouble.of(problems.scale * bound),
        0,
        effort.isDue() && Double.isNaN(residual)
            ? OptionalDouble.empty()
            : OptionalDouble.of(residual),
        estimate);
  }

  @Override
  public Measurement certify() {
    if (measure().estimate()) {
      for (Solver solver : solvers) {
        solver.certify();
      }
    }
    return measure();
  }

  /** Estimates are replaced by one exact pass, such as the start took. */
  @Override
  public double secondsToCertify() {
    return problems.standings.get(0).isEstimate() ? secondsPerPass : 0;
  }

  @Override
  public Optional<StopReason> stall(List<Checkpoint> history) {
    return canProgress()
        ? Optional.empty()
        : Optional.of(
            new StopReason("steps without progress", Standing.PATIENCE, Standing.PATIENCE));
  }

  /** Returns the names of the methods that have run. */
  Set<String> names() {
    for (Solver solver : solvers) {
      names.add(solver.name());
    }
    return names;
  }
}
