package org.fenchel.solver.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ObjLongConsumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.DeviceException;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Blocks;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.routing.Placement;
import org.fenchel.kernel.internal.routing.Workload;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;
import org.fenchel.solver.StopReason;
import org.fenchel.solver.StopRule;
import org.jspecify.annotations.Nullable;

/**
 * The one loop: it advances a method, checks it, and decides when to stop.
 *
 * <p>A driver serves one solve, which may run several methods in turn: one per independent problem,
 * or one per precision. They share the clock, the iteration count and the history. An {@link
 * OutcomeSum} adds up the outcomes of independent problems.
 */
public final class Driver {
  /** A check that is quicker than this needs no time kept back for it. */
  private static final double QUICK_CHECK_SECONDS = 0.25;

  private final Options options;
  private final StopRule rule;

  private final Deadline deadline;
  private final long start;
  private final List<Checkpoint> history = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private long maxIterations;
  private long iterations;
  private @Nullable Runnable showing;
  private boolean ranOnHost;

  /** Whether this run is in {@code f32}, and will go on in {@code f64} if it stalls. */
  private boolean provisional;

  /** The lengths of this run's history at the last look for a stall, and at the next. */
  private int lastLook;

  private int nextLook;

  /** How a run ended, and the method that took its last step. */
  public record Ending<M extends Iteration>(M method, Outcome outcome) {}

  /** Starts the clock. The options override the problem's rule and iteration limit. */
  public Driver(Options options, StopRule rule, long maxIterations) {
    this(options, rule, maxIterations, System.nanoTime());
  }

  /** The same for a solve that began, by choosing its method, at this {@link System#nanoTime}. */
  public Driver(Options options, StopRule rule, long maxIterations, long start) {
    this(options, rule, maxIterations, start, Requests.deadline(options, start));
  }

  private Driver(
      Options options, StopRule rule, long maxIterations, long start, Deadline deadline) {
    this.deadline = deadline;
    this.start = start;
    this.options = options;
    this.rule = options.stopRule().orElse(rule);
    this.maxIterations = options.maxIterations().orElse(maxIterations);
  }

  /**
   * Runs a whole solve in the workspace that suits it. If that was the router's choice of a GPU,
   * and that fails or runs out of memory, the solve starts again on the host.
   */
  public <R extends Result<?>> R solve(Workload work, Function<Workspace, R> attempt) {
    try (Workspace workspace = Router.open(Requests.of(options), work)) {
      return attempt.apply(workspace);
    } catch (DeviceException e) {
      if (options.backend() != Backend.AUTO) {
        throw e;
      }
      iterations = 0;
      history.clear();
      warnings.clear();
      warn(Placement.warning(e));
    }
    try (Workspace workspace = Router.open(Requests.of(options), work.onHost())) {
      return attempt.apply(workspace);
    }
  }

  /** Returns a driver for some of this solve's problems, which counts on from some iteration. */
  Driver branch(StopRule own, Deadline ownDeadline, long from, Consumer<Checkpoint> listener) {
    Driver branch = new Driver(options.progress(listener), own, maxIterations, start, ownDeadline);
    branch.iterations = from;
    return branch;
  }

  /** Returns this solve's deadline for another thread, which learns of cancellation from a flag. */
  Deadline deadlineFor(BooleanSupplier cancelled) {
    return Requests.deadline(options.cancellation(cancelled), start);
  }

  /** Takes over what a branch has done, apart from its checks. */
  void join(Driver branch, long from) {
    iterations += branch.iterations - from;
    branch.warnings.forEach(this::warn);
  }

  /** Returns whether the options make a problem's end depend on those before it, or on the user. */
  public boolean needsOrder() {
    return options.maxIterations().isPresent() || options.stopRule().isPresent();
  }

  /** Adds a check of problems that were solved outside {@link #run}, up to some part. */
  public void note(Measurement measurement, int part) {
    note(new CheckRecord(iterations, deadline.elapsed(), part, part + 1, measurement));
  }

  void note(CheckRecord check) {
    history.add(check);
    options.progress().ifPresent(listener -> listener.accept(check));
  }

  /** Shows an observer the point, on the host, and its iteration at every later check. */
  public void show(Supplier<Tensor> point, ObjLongConsumer<Tensor> observer) {
    showing = () -> observer.accept(Blocks.map(point.get(), Dense::toHost), iterations);
  }

  /** Replaces the problem's iteration limit, for a method that knows better. Options still win. */
  public void limit(long limit) {
    maxIterations = options.maxIterations().orElse(limit);
  }

  /** Counts iterations that another driver has taken for this solve. */
  public void count(long more) {
    iterations += more;
  }

  /** Returns the number of iterations of all methods so far. */
  public long iterations() {
    return iterations;
  }

  /** Returns the deadline, for the phases of a solve that are not iterations. */
  public Deadline deadline() {
    return deadline;
  }

  /**
   * Returns the outcome of a problem that the deadline stopped outside {@link #run}: in its set-up,
   * or before it was begun. The measurement is of the point that will be returned.
   */
  public Outcome stopped(Measurement measurement) {
    if (deadline.isCancelled()) {
      return new Outcome(Status.CANCELLED, List.of(), measurement);
    }
    double limit = seconds(options.timeLimit().orElseThrow());
    double spent =
        options.clockStart().isPresent()
            ? (System.nanoTime() - options.clockStart().getAsLong()) / 1e9
            : seconds(deadline.elapsed());
    StopReason reason = new StopReason("seconds", spent, limit);
    return new Outcome(Status.TIME_LIMIT, List.of(reason), measurement);
  }

  /** Returns the result of a solve that the deadline stopped in its set-up, with no objective. */
  public <T> Result<T> stoppedInSetup(
      T start, String method, Workspace workspace, Precision precision) {
    warn("The solve was stopped in its set-up, so the result is its starting point.");
    return result(start, stopped(Measurement.of(Double.NaN)), method, workspace, precision);
  }

  public Outcome run(Iteration method) {
    return run(method, 0, 1);
  }

  /** Runs a method on one of the solve's independent problems until it has a reason to stop. */
  public Outcome run(Iteration method, int part, int parts) {
    if (method.iterationLimit() > 0) {
      limit(iterations + method.iterationLimit());
    }
    return loop(method, part, parts);
  }

  /**
   * Runs a method, and goes on in {@code f64} if it stalls in an {@code f32} that the options did
   * not ask for. Going on costs little, so such a run counts as stalled after a few checks without
   * progress. Both runs share one iteration limit.
   *
   * @param toDoublePrecision starts the same method in {@code f64} from the iterates of the first
   */
  public <M extends Iteration> Ending<M> runInMixedPrecision(
      M method, UnaryOperator<M> toDoublePrecision) {
    provisional = isProvisional(method.precision());
    Outcome outcome = run(method);
    provisional = false;
    if (!isProvisional(method.precision()) || outcome.status() != Status.STALLED) {
      return new Ending<>(method, outcome);
    }
    return deadline
        .attempt(() -> toDoublePrecision.apply(method))
        .map(next -> new Ending<>(next, loop(next, 0, 1)))
        .orElseGet(() -> new Ending<>(method, stopped(outcome.measurement())));
  }

  /** Returns whether {@link #runInMixedPrecision} would go on from a stall in this precision. */
  boolean isProvisional(Precision precision) {
    return precision == Precision.F32 && options.precision().isEmpty();
  }

  private Outcome loop(Iteration method, int part, int parts) {
    lastLook = 0;
    nextLook = 0;
    int firstCheck = history.size();
    long firstIteration = iterations;
    double checkSeconds = 0;
    boolean due = false;
    while (true) {
      long begun = System.nanoTime();
      Outcome outcome = check(method, part, parts, firstCheck, due).orElse(null);
      if (iterations > firstIteration) {
        // The first check is no guide, since it also sets the certificate up.
        checkSeconds = (System.nanoTime() - begun) / 1e9;
      }
      if (showing != null) {
        showing.run();
      }
      if (options.progress().isPresent()) {
        options.progress().get().accept(history.get(history.size() - 1));
      }
      if (outcome != null) {
        return outcome;
      }
      int planned =
          options.checkEvery().orElse(method.stepsBetweenChecks(iterations - firstIteration));
      due = !advance(method, (int) Math.min(planned, maxIterations - iterations), checkSeconds);
    }
  }

  /** Takes so many steps, and returns false if the deadline came first. */
  private boolean advance(Iteration method, int steps, double checkSeconds) {
    for (int left = steps; left > 0; ) {
      double reserve = Math.max(0, checkSeconds + method.secondsToCertify() - QUICK_CHECK_SECONDS);
      int count = Math.min(left, method.stepsAtOnce());
      // The check has just asked about cancellation.
      if ((left < steps && deadline.isCancelled())
          || deadline.expiresWithin(reserve)
          || !deadline.completes(reserve, () -> method.advance(count))) {
        return false;
      }
      iterations += count;
      left -= count;
    }
    return true;
  }

  /** Measures the point, certifies it if the solve is to end there, and says whether it is. */
  private Optional<Outcome> check(
      Iteration method, int part, int parts, int firstCheck, boolean due) {
    int index = history.size();
    double objective = Double.NaN;
    Supplier<Measurement> next = method::measure;
    while (true) {
      Measurement measured = deadline.attemptWithGrace(next).orElse(null);
      Measurement measurement = measured == null ? Measurement.of(objective) : measured;
      boolean isFalse = !measurement.estimate() && measurement.contradictsItself();
      measurement = isFalse ? measurement.withoutBound() : measurement;
      history.subList(index, history.size()).clear();
      history.add(new CheckRecord(iterations, deadline.elapsed(), part, parts, measurement));
      if (measured == null) {
        warn("The solve was stopped before its point could be certified, so there is no bound.");
        return Optional.of(stopped(measurement));
      }
      Optional<Outcome> outcome = judge(method, measurement, firstCheck, due);
      if (outcome.isPresent() && isFalse) {
        warn("The lower bound came out above the objective, so it is false and was left out.");
      }
      if (outcome.isEmpty() || !measurement.estimate()) {
        return outcome;
      }
      objective = measurement.objective();
      next = method::certify;
    }
  }

  private Optional<Outcome> judge(
      Iteration method, Measurement measurement, int firstCheck, boolean due) {
    if (method.infeasibility().isPresent()) {
      return stop(Status.INFEASIBLE, method.infeasibility().get(), measurement);
    }
    if (method.unboundedness().isPresent()) {
      return stop(Status.UNBOUNDED, method.unboundedness().get(), measurement);
    }
    if (!measurement.isFinite()) {
      return stop(
          Status.DIVERGED,
          new StopReason("objective", measurement.objective(), Double.MAX_VALUE),
          measurement);
    }
    List<Checkpoint> checks =
        Collections.unmodifiableList(history.subList(firstCheck, history.size()));
    List<StopReason> reasons = rule.check(checks);
    if (!reasons.isEmpty()) {
      return Optional.of(new Outcome(Status.CONVERGED, List.copyOf(reasons), measurement));
    }
    if (deadline.isCancelled()) {
      return Optional.of(stopped(measurement));
    }
    if (iterations >= maxIterations) {
      StopReason reason = new StopReason("iterations", (double) iterations, (double) maxIterations);
      return stop(Status.ITERATION_LIMIT, reason, measurement);
    }
    if (due || deadline.expiresWithin(0)) {
      return Optional.of(stopped(measurement));
    }
    return stall(method, checks).flatMap(reason -> stop(Status.STALLED, reason, measurement));
  }

  private Optional<StopReason> stall(Iteration method, List<Checkpoint> checks) {
    Optional<StopReason> reason = method.stall(checks);
    // A rule may read the whole history, so looks thin out as it grows. A check that has since been
    // certified gets another.
    if (reason.isEmpty() && (checks.size() >= nextLook || checks.size() == lastLook)) {
      lastLook = checks.size();
      nextLook = checks.size() + 1 + checks.size() / 16;
      reason = method.stallRule().check(checks);
    }
    return reason.isEmpty() && provisional ? Plateau.findFrozen(checks) : reason;
  }

  private static Optional<Outcome> stop(Status status, StopReason reason, Measurement measurement) {
    return Optional.of(new Outcome(status, List.of(reason), measurement));
  }

  private static double seconds(Duration duration) {
    return (double) duration.getSeconds() + duration.getNano() / 1e9;
  }

  /** Adds a sentence to the result's warnings, unless it is there. */
  public void warn(String warning) {
    if (!warnings.contains(warning)) {
      warnings.add(warning);
    }
  }

  /**
   * Notes that most of the arithmetic was sequential host code, whatever the workspace. The result
   * then names the host's back end, and warns if the options asked for another.
   */
  public void ranOnHost() {
    ranOnHost = true;
  }

  /** Stops the clock and sums up the solve. */
  public <T> Result<T> result(
      T solution, Outcome outcome, String method, Workspace workspace, Precision precision) {
    List<String> all = new ArrayList<>(workspace.warnings());
    all.addAll(warnings);
    outcome.floorWarning().ifPresent(all::add);
    Backend backend = ranOnHost ? workspace.hostBackend() : workspace.backend();
    // A solve that took no step says nothing of what its method can use.
    boolean worked = ranOnHost || iterations > 0;
    if (worked && options.backend() != Backend.AUTO && backend != options.backend()) {
      all.add(
          "The method "
              + method
              + " cannot use "
              + options.backend()
              + " here, so it ran on "
              + backend
              + ".");
    }
    return new ResultRecord<>(
        solution,
        outcome,
        iterations,
        deadline.elapsed(),
        method,
        backend,
        precision,
        List.copyOf(history),
        List.copyOf(all));
  }
}
