package org.fenchel.spark.internal.command;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SimpleFutureAction;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.SerializableConfiguration;
import org.fenchel.cli.internal.Console;
import org.fenchel.cli.internal.ExitCode;
import org.fenchel.cli.internal.batch.Job;
import org.fenchel.cli.internal.batch.JobExecutor;
import org.fenchel.cli.internal.batch.JobOutcome;
import org.fenchel.cli.internal.batch.JobStorage;
import scala.concurrent.ExecutionContext;
import scala.jdk.javaapi.CollectionConverters;
import scala.runtime.BoxedUnit;

/**
 * Runs each job of a batch as a Spark job of one task. Spark runs a task again if its executor is
 * lost, and hands on the result of only one attempt.
 */
final class SparkExecutor implements JobExecutor {
  private final Connection connection;
  private final JavaSparkContext spark;
  private final OptionalInt atOnce;
  private final int coresPerTask;
  private final Path folder = Path.of("").toAbsolutePath();
  private final HadoopStorage storage;
  private final Broadcast<SerializableConfiguration> hadoop;

  private SparkExecutor(Connection connection, JavaSparkContext spark, OptionalInt atOnce) {
    this.connection = connection;
    this.spark = spark;
    this.atOnce = atOnce;
    coresPerTask = (int) Math.max(1, connection.conf().getDouble("spark.task.cpus", 1));
    Configuration configuration = spark.hadoopConfiguration();
    storage = new HadoopStorage(configuration, folder, "results", false);
    hadoop = spark.broadcast(new SerializableConfiguration(configuration));
  }

  static SparkExecutor connect(String master, OptionalInt atOnce, Console console)
      throws IOException {
    Connection connection = new Connection(master, "Fenchel batch", console);
    // A later attempt clears away the drafts of the earlier ones, so those must be dead.
    connection.conf().set("spark.speculation", "false");
    try {
      return new SparkExecutor(connection, connection.start(), atOnce);
    } catch (IOException | RuntimeException e) {
      connection.close();
      throw e;
    }
  }

  @Override
  public JobStorage storage() {
    return storage;
  }

  /** One task waits behind each that runs, which also has a cluster that can grow do so. */
  @Override
  public int capacity() {
    if (atOnce.isPresent() || spark.sc().isStopped()) {
      return atOnce.orElse(1);
    }
    return 2 * Math.max(1, spark.defaultParallelism() / coresPerTask);
  }

  @Override
  public void start(Job job, int concurrentJobs, Consumer<JobOutcome> answer) {
    try {
      spark.setJobDescription("line " + job.line() + ": " + String.join(" ", job.words()));
      SimpleFutureAction<BoxedUnit> action =
          spark
              .sc()
              .submitJob(
                  spark.parallelize(List.of(job.line()), 1).rdd(),
                  new JobTask(job, folder.toString(), hadoop),
                  CollectionConverters.asScala(List.<Object>of(0)).toSeq(),
                  (partition, outcome) -> {
                    answer.accept(outcome);
                    return BoxedUnit.UNIT;
                  },
                  () -> BoxedUnit.UNIT);
      action.onComplete(
          end -> {
            if (end.isFailure()) {
              answer.accept(lost(end.failed().get()));
            }
            return BoxedUnit.UNIT;
          },
          ExecutionContext.fromExecutor(Runnable::run));
    } catch (Exception e) { // Spark throws checked exceptions that it does not declare.
      answer.accept(lost(e));
    }
  }

  private static JobOutcome lost(Throwable failure) {
    return JobOutcome.failure(ExitCode.FAULT, "Spark failed: " + Connection.summary(failure));
  }

  @Override
  public void cancel() {
    if (!spark.sc().isStopped()) {
      spark.sc().cancelAllJobs();
    }
  }

  @Override
  public void close() throws IOException {
    try (storage) {
      connection.close();
    }
  }
}
