package org.fenchel.spark.internal.command;

import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import org.apache.spark.TaskContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.SerializableConfiguration;
import org.fenchel.cli.internal.batch.Job;
import org.fenchel.cli.internal.batch.JobOutcome;
import org.fenchel.cli.internal.batch.JobRunner;
import scala.runtime.AbstractFunction1;

/** One job of a batch on an executor. */
final class JobTask extends AbstractFunction1<scala.collection.Iterator<Integer>, JobOutcome>
    implements Serializable {
  private static final long serialVersionUID = 1;

  private final Job job;
  private final String folder;
  private final Broadcast<SerializableConfiguration> hadoop;

  /** Takes the driver's working directory, from which relative names start. */
  JobTask(Job job, String folder, Broadcast<SerializableConfiguration> hadoop) {
    // With its line in their mark, this job's drafts can be told from those of the others.
    this.job = new Job(job.batch() + "-" + job.line(), job.line(), job.words());
    this.folder = folder;
    this.hadoop = hadoop;
  }

  @Override
  public JobOutcome apply(scala.collection.Iterator<Integer> unused) {
    TaskContext task = TaskContext.get();
    try (HadoopStorage storage =
        new HadoopStorage(
            hadoop.value().value(), Path.of(folder), job.batch(), task.attemptNumber() > 0)) {
      int threads = Math.max(1, task.cpuAmount().intValue());
      return JobRunner.run(job, storage, threads, task::isInterrupted);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
