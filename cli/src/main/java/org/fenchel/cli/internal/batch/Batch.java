package org.fenchel.cli.internal.batch;

import java.io.IOException;
import java.util.List;
import org.fenchel.cli.internal.Console;
import org.fenchel.io.internal.Drafts;

/** One call of a batch: plan, lock, run what is left, and tidy the results. */
public record Batch(JobSource source, String results, JobExecutor executor) {
  /**
   * Runs until every job has a result or the user interrupts.
   *
   * @throws IllegalArgumentException if the batch is refused as a whole, and nothing has changed
   * @throws IOException if the results cannot be read or written
   */
  public BatchCounts run(Console console, boolean quiet) throws IOException {
    JobStorage storage = executor.storage();
    String batch = Long.toHexString(LongTable.key(storage.identity(results)));
    Drafts.markAs(batch);
    try (Plan plan = new Plan(source, storage)) {
      plan.read(results);
      // Until here Ctrl-C ends the process, since the job file may be a pipe that never ends.
      console.interruption().beginSolve();
      try (JobStorage.Lease lease = storage.lease(results);
          Journal journal = new Journal(results, lease);
          BatchProgress progress = new BatchProgress(console.err(), console.terminal() && !quiet)) {
        int damaged = journal.load();
        if (damaged > 0) {
          console.warn(
              List.of(
                  results
                      + ": left out "
                      + damaged
                      + (damaged == 1 ? " damaged line." : " damaged lines.")));
        }
        BatchCounts counts = new BatchCounts(plan.size(), source, progress::say);
        prepare(plan, batch, counts);
        new Scheduler(batch, plan, journal, executor, counts)
            .run(console.interruption(), () -> progress.update(counts));
        journal.tidy(plan);
        return counts;
      }
    }
  }

  /**
   * Tells of faulty lines while the user is still there, and removes old drafts: with the lock
   * held, every draft that bears this batch's mark is a dead process's.
   */
  private void prepare(Plan plan, String batch, BatchCounts counts) throws IOException {
    executor.storage().sweep(results, batch);
    for (Plan.Cursor steps = plan.steps(); steps.hasNext(); ) {
      PlannedJob step = steps.next();
      if (!step.fault().isEmpty()) {
        counts.complain(step, step.fault());
      }
      for (PlannedJob.Use output : step.writes()) {
        executor.storage().sweep(output.name(), batch);
      }
    }
  }
}
