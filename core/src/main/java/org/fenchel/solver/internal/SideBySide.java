package org.fenchel.solver.internal;

import java.time.Duration;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.IntConsumer;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Workers;
import org.fenchel.solver.StopRule;
import org.jspecify.annotations.Nullable;

/**
 * Runs independent tasks of one solve on several threads, called lanes, each under a driver of its
 * own. The solving thread meanwhile watches for cancellation, and passes the tasks' checks on in
 * their order. So the history is the same however many lanes there are.
 */
public final class SideBySide {
  private static final long POLL_NANOS = 20_000_000;

  private final Driver driver;
  private final int parts;
  private final boolean condensed;

  /** The parts that finished tasks have had, and those of the task that is being passed on. */
  private int partsBefore;

  private int partsOfTask;
  private @Nullable CheckRecord held;

  /** The time of a check is never before that of the one passed on before it. */
  private Duration latest = Duration.ZERO;

  private volatile boolean cancelled;

  /** Some tasks, whose results do not depend on their lanes. */
  public interface Tasks<T> {
    /** Does a task on a lane's thread, under the one driver that it makes from a stop rule. */
    T solve(int lane, int task, Function<StopRule, Driver> newDriver);

    /** Takes the results in order, on the solving thread. */
    void finish(T result);
  }

  /** What one task has done so far. */
  private static final class Branch<T> {
    final Queue<CheckRecord> checks = new ConcurrentLinkedQueue<>();
    @Nullable Driver driver;
    volatile @Nullable T result;
  }

  /**
   * Takes the number of parts that all tasks to come will have. Each task counts its own from 0.
   *
   * @param condensed whether a task is one part, of which only the last check is kept
   */
  public SideBySide(Driver driver, long parts, boolean condensed) {
    this.driver = driver;
    this.parts = (int) Math.min(Integer.MAX_VALUE, parts);
    this.condensed = condensed;
  }

  public <T> void run(int count, int lanes, Tasks<T> tasks) {
    if (Math.min(count, lanes) > 1 && !driver.needsOrder()) {
      runOnLanes(count, Math.min(count, lanes), tasks);
      return;
    }
    for (int task = 0; task < count; task++) {
      long from = driver.iterations();
      Branch<T> branch = new Branch<>();
      branch.result =
          tasks.solve(
              0,
              task,
              rule ->
                  branch.driver =
                      driver.branch(
                          rule, driver.deadline(), from, check -> passOn((CheckRecord) check, 0)));
      finish(branch, from, tasks);
    }
  }

  private <T> void runOnLanes(int count, int lanes, Tasks<T> tasks) {
    AtomicReferenceArray<@Nullable Branch<T>> branches = new AtomicReferenceArray<>(count);
    AtomicInteger next = new AtomicInteger();
    AtomicInteger running = new AtomicInteger();
    AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    Thread caller = Thread.currentThread();
    IntConsumer work =
        lane -> {
          try {
            Deadline deadline = driver.deadlineFor(() -> cancelled);
            for (int task = next.getAndIncrement(); task < count; task = next.getAndIncrement()) {
              Branch<T> branch = new Branch<>();
              branches.set(task, branch);
              branch.result =
                  tasks.solve(
                      lane,
                      task,
                      rule ->
                          branch.driver =
                              driver.branch(
                                  rule,
                                  deadline,
                                  0,
                                  check -> branch.checks.add((CheckRecord) check)));
            }
          } catch (RuntimeException | Error e) {
            failure.compareAndSet(null, e);
          } finally {
            running.decrementAndGet();
            LockSupport.unpark(caller);
          }
        };
    boolean interrupted = false;
    try {
      cancelled = driver.deadline().isCancelled();
      for (int lane = 0; lane < lanes; lane++) {
        int own = lane;
        new Workers.Lane(() -> work.accept(own), running).start();
        running.incrementAndGet();
      }
      int task = 0;
      while (task < count && failure.get() == null) {
        interrupted |= pause();
        cancelled = interrupted || driver.deadline().isCancelled();
        while (task < count && passOn(branches.get(task), tasks)) {
          branches.set(task++, null);
        }
      }
    } finally {
      // After a failure, here or on a lane, the other lanes stop as they would if cancelled.
      next.set(count);
      cancelled = true;
      while (running.get() > 0) {
        interrupted |= pause();
      }
      if (interrupted) {
        caller.interrupt();
      }
    }
    Workers.rethrow(failure.get());
  }

  /** Waits a moment, and returns whether the thread was interrupted, which it then no longer is. */
  private static boolean pause() {
    LockSupport.parkNanos(POLL_NANOS);
    return Thread.interrupted();
  }

  /** Passes on what a task has done, and returns whether that is all. */
  private <T> boolean passOn(@Nullable Branch<T> branch, Tasks<T> tasks) {
    if (branch == null) {
      return false;
    }
    boolean done = branch.result != null;
    for (CheckRecord check = branch.checks.poll(); check != null; check = branch.checks.poll()) {
      passOn(check, driver.iterations());
    }
    if (done) {
      finish(branch, 0, tasks);
    }
    return done;
  }

  private void passOn(CheckRecord check, long iterationsBefore) {
    partsOfTask = condensed ? 1 : check.part() + 1;
    latest = check.elapsed().compareTo(latest) > 0 ? check.elapsed() : latest;
    CheckRecord renumbered =
        new CheckRecord(
            iterationsBefore + check.iteration(),
            latest,
            Math.min(parts, partsBefore + partsOfTask) - 1,
            parts,
            check.measurement());
    if (condensed) {
      held = renumbered;
    } else {
      driver.note(renumbered);
    }
  }

  private <T> void finish(Branch<T> branch, long from, Tasks<T> tasks) {
    if (held != null) {
      driver.note(held);
      held = null;
    }
    if (branch.driver != null) {
      driver.join(branch.driver, from);
    }
    partsBefore += partsOfTask;
    partsOfTask = 0;
    tasks.finish(Objects.requireNonNull(branch.result));
  }
}
