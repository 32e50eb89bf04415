package org.fenchel.cli.internal.batch;

import java.io.IOException;
import java.util.function.Consumer;

/** Where jobs run. One thread calls these methods. */
public interface JobExecutor extends AutoCloseable {
  /** Returns the files as the batch itself sees them. */
  JobStorage storage();

  /** Returns how many jobs may have been started and not yet answered, at least 1. */
  int capacity();

  /**
   * Starts a job whose inputs are ready, and returns at once.
   *
   * @param concurrentJobs how many jobs are started or ready to start, this one included
   * @param answer to be called from any thread when the job has ended, however it ended. Only the
   *     first call counts.
   */
  void start(Job job, int concurrentJobs, Consumer<JobOutcome> answer);

  /** Abandons the jobs that were started. They must still be answered. */
  void cancel();

  @Override
  void close() throws IOException;
}
