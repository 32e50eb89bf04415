package org.fenchel.cli.internal.batch;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.fenchel.cli.internal.ExitCode;
import org.jspecify.annotations.Nullable;

/**
 * Takes the steps of a plan through to their results, on one thread. A step waits for the lines
 * that write its inputs. Then it is found finished, or is handed to the executor. Only a window of
 * steps is in memory at a time.
 */
final class Scheduler {
  /** How far to look past steps that wait. */
  private static final int WINDOW = 512;

  private static final long POLL_MILLIS = 100;

  private record Answer(PlannedJob step, JobOutcome outcome) {}

  private final String batch;
  private final Plan plan;
  private final Journal journal;
  private final JobExecutor executor;
  private final BatchCounts counts;

  private final Deque<PlannedJob> unexamined = new ArrayDeque<>();
  private final Deque<PlannedJob> ready = new ArrayDeque<>();
  private final Set<Integer> running = new HashSet<>();
  private final BlockingQueue<Answer> answers = new LinkedBlockingQueue<>();

  /** The lines in the window, each with the steps that wait for it. */
  private final Map<Integer, List<PlannedJob>> open = new HashMap<>();

  /** The outputs that their jobs ended without. An older file of that name must not stand in. */
  private final LongTable unwritten = new LongTable();

  private boolean stopping;

  Scheduler(String batch, Plan plan, Journal journal, JobExecutor executor, BatchCounts counts) {
    this.batch = batch;
    this.plan = plan;
    this.journal = journal;
    this.executor = executor;
    this.counts = counts;
  }

  /** Returns when every step has a result, or when asked to stop and no job is running. */
  void run(BooleanSupplier interrupted, Runnable onProgress) throws IOException {
    Plan.Cursor steps = plan.steps();
    try {
      while (!running.isEmpty() || (!stopping && (steps.hasNext() || !open.isEmpty()))) {
        if (!stopping && interrupted.getAsBoolean()) {
          stop();
        }
        if (!stopping) {
          advance(steps);
        }
        // The executor is busy again before this thread waits for the disk.
        journal.commit();
        onProgress.run();
        boolean mayAdvance = !stopping && steps.hasNext() && open.size() < window();
        collect(running.isEmpty() || mayAdvance ? 0 : POLL_MILLIS);
      }
      journal.commit();
    } finally {
      if (!running.isEmpty()) {
        // The lock must outlast every job that could still write.
        stop();
        while (!running.isEmpty() && !Thread.currentThread().isInterrupted()) {
          collect(POLL_MILLIS);
        }
      }
    }
  }

  private int window() {
    return WINDOW + executor.capacity();
  }

  private void stop() {
    stopping = true;
    executor.cancel();
  }

  private void advance(Plan.Cursor steps) throws IOException {
    while (steps.hasNext() && open.size() < window()) {
      PlannedJob step = steps.next();
      open.put(step.line(), new ArrayList<>(0));
      unexamined.add(step);
    }
    while (!unexamined.isEmpty()) {
      examine(unexamined.remove());
    }
    while (!ready.isEmpty() && running.size() < executor.capacity()) {
      int concurrentJobs = ready.size() + running.size();
      PlannedJob step = ready.remove();
      executor.start(
          new Job(batch, step.line(), ShellWords.split(step.text())),
          concurrentJobs,
          outcome -> answers.add(new Answer(step, outcome)));
      running.add(step.line());
    }
  }

  private void examine(PlannedJob step) throws IOException {
    if (!step.fault().isEmpty()) {
      record(step, JobOutcome.failure(ExitCode.BAD_INPUT, step.fault()));
      return;
    }
    for (PlannedJob.Use input : step.reads()) {
      int writer = plan.writerOf(input);
      List<PlannedJob> waiting = open.get(writer);
      if (waiting != null) {
        waiting.add(step);
        return;
      }
      if (unwritten.get(input.key()) != LongTable.ABSENT) {
        String cause = "not run, because line " + writer + " did not write " + input.name() + ".";
        record(step, JobOutcome.failure(ExitCode.BAD_INPUT, cause));
        return;
      }
    }
    ResultLine earlier = journal.findFinished(step.text());
    JobOutcome kept = earlier == null ? null : stillTrue(earlier.outcome());
    if (earlier == null || kept == null) {
      ready.add(step);
      return;
    }
    if (!kept.equals(earlier.outcome()) || journal.isDisplaced(step.text())) {
      // The last line counts. With today's stamps, the next call need not read the files again.
      journal.add(step, kept);
    }
    counts.count(step, kept, false);
    settle(step, kept);
  }

  /** Returns an earlier outcome with today's stamps, or null if the job must run again. */
  private @Nullable JobOutcome stillTrue(JobOutcome earlier) {
    List<Fingerprint> reads = confirmed(earlier.reads());
    List<Fingerprint> writes = reads == null ? null : confirmed(earlier.writes());
    return reads == null || writes == null
        ? null
        : new JobOutcome(
            earlier.exit(), earlier.json(), earlier.message(), earlier.warnings(), reads, writes);
  }

  private @Nullable List<Fingerprint> confirmed(List<Fingerprint> files) {
    List<Fingerprint> confirmed = new ArrayList<>();
    try {
      for (Fingerprint file : files) {
        Fingerprint same = file.confirmed(executor.storage());
        if (same == null) {
          return null;
        }
        confirmed.add(same);
      }
      return confirmed;
    } catch (IOException | IllegalArgumentException e) {
      // Running the job will report it.
      return null;
    }
  }

  private void collect(long millis) {
    try {
      for (Answer answer = answers.poll(millis, TimeUnit.MILLISECONDS);
          answer != null;
          answer = answers.poll()) {
        JobOutcome outcome = answer.outcome();
        // Whatever went wrong after a stop may be the stop's doing, so it is no result.
        if (running.remove(answer.step().line())
            && (!stopping || outcome.exit() == ExitCode.SUCCESS)) {
          record(answer.step(), outcome);
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("The batch's thread was interrupted.", e);
    }
  }

  private void record(PlannedJob step, JobOutcome outcome) {
    journal.add(step, outcome);
    counts.count(step, outcome, true);
    settle(step, outcome);
  }

  private void settle(PlannedJob step, JobOutcome outcome) {
    for (PlannedJob.Use output : step.writes()) {
      boolean written = false;
      for (Fingerprint file : outcome.writes()) {
        written |= file.path().equals(output.name());
      }
      if (!written || outcome.failed()) {
        unwritten.put(output.key(), 1);
      }
    }
    unexamined.addAll(Objects.requireNonNull(open.remove(step.line())));
  }
}
