package org.fenchel.cli.internal.batch;

import java.io.IOException;
import java.util.OptionalInt;
import org.fenchel.cli.internal.Action;
import org.fenchel.cli.internal.Console;
import org.fenchel.cli.internal.ExitCode;
import org.fenchel.cli.internal.Report;
import org.fenchel.cli.internal.SparkModule;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command {@code fenchel batch}. */
@Command(
    name = "batch",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = {
      "Run a file of commands, side by side and in one process.",
      "The same call again runs only what has not finished, or has changed. Exits 0 if every job did, else 3."
    },
    footer = "%nExample:%n  fenchel batch examples/jobs.txt --out results.jsonl")
public final class BatchCommand implements Action {
  @Parameters(
      index = "0",
      paramLabel = "JOBS",
      description = "Text with one command on each line, without the leading fenchel.")
  private String jobs = "";

  @Option(
      names = "--out",
      paramLabel = "RESULTS.jsonl",
      required = true,
      order = 1,
      description = "Gets a line of JSON for each job, and tells a later call what has finished.")
  private String results = "";

  @Option(
      names = "--jobs",
      paramLabel = "N",
      order = 2,
      description = "Run at most so many jobs at once. Default: one for each core.")
  private @Nullable Integer atOnce;

  @Option(
      names = "--spark",
      paramLabel = "MASTER",
      order = 3,
      description = "Run the jobs as Spark tasks, on local[N], spark://HOST:PORT or the like.")
  private @Nullable String master;

  @Option(
      names = "--threads",
      paramLabel = "N",
      order = 51,
      description = "For all jobs together. Default: all cores.")
  private @Nullable Integer threads;

  @Option(names = "--json", order = 70, description = "Print the summary as one JSON object.")
  private boolean json;

  @Option(names = "--quiet", order = 71, description = "Show no progress bar.")
  private boolean quiet;

  @Option(names = "--help", usageHelp = true, order = 72, description = "Show this help.")
  boolean help;

  @Override
  public void checkAsJob() {
    throw new IllegalArgumentException("a batch cannot be a job. Put its lines into this file.");
  }

  @Override
  public int run(Console console) throws IOException {
    checkCount("--jobs", atOnce);
    checkCount("--threads", threads);
    if (master != null && threads != null) {
      throw new IllegalArgumentException(
          "--threads is for this machine. On Spark, spark.task.cpus sets the threads of a job.");
    }
    OptionalInt limit = atOnce == null ? OptionalInt.empty() : OptionalInt.of(atOnce);
    try (JobExecutor executor =
        master != null
            ? SparkModule.service(Cluster.class).connect(master, limit, console)
            : new LocalExecutor(
                threads != null ? threads : Runtime.getRuntime().availableProcessors(), limit)) {
      Batch batch = new Batch(new JobFile(jobs, executor.storage()), results, executor);
      return run(batch, results, json, quiet, console);
    }
  }

  public static void checkCount(String option, @Nullable Integer count) {
    if (count != null && count < 1) {
      throw new IllegalArgumentException(option + " must be at least 1, not " + count + ".");
    }
  }

  /** Runs a batch, prints its summary and returns its exit code. */
  public static int run(Batch batch, String results, boolean json, boolean quiet, Console console)
      throws IOException {
    BatchCounts counts = batch.run(console, quiet);
    Report report = new Report();
    counts.fields().forEach(report::field);
    report
        .field("results", results)
        .line(counts.summary())
        .line("The results are in " + results + ".");
    report.print(console, json);
    return counts.allSucceeded() ? ExitCode.SUCCESS : ExitCode.STOPPED_EARLY;
  }
}
