package org.fenchel.cli.internal.batch;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.fenchel.cli.internal.ExitCode;

/** How the jobs of a batch have ended so far. */
public final class BatchCounts {
  private static final int MOST_SHOWN = 20;

  private final int jobs;
  private final JobSource source;
  private final Consumer<String> complaints;
  private final long start = System.nanoTime();
  private int succeeded;
  private int stoppedEarly;
  private int withoutSolution;
  private int failed;
  private int warned;
  private int ran;
  private int shown;

  BatchCounts(int jobs, JobSource source, Consumer<String> complaints) {
    this.jobs = jobs;
    this.source = source;
    this.complaints = complaints;
  }

  /** Counts a job that ran now or earlier. A fault of its line has been told already. */
  void count(PlannedJob step, JobOutcome outcome, boolean now) {
    switch (outcome.exit()) {
      case ExitCode.SUCCESS -> succeeded++;
      case ExitCode.STOPPED_EARLY -> stoppedEarly++;
      case ExitCode.NO_SOLUTION -> withoutSolution++;
      default -> failed++;
    }
    ran += now ? 1 : 0;
    warned += outcome.warnings().isEmpty() ? 0 : 1;
    if (outcome.exit() != ExitCode.SUCCESS && step.fault().isEmpty()) {
      complain(step, Objects.toString(outcome.message(), "exit " + outcome.exit() + "."));
    }
  }

  /** Passes on the first few messages. */
  void complain(PlannedJob step, String message) {
    String place = source.place(step.line());
    if (shown < MOST_SHOWN) {
      complaints.accept(message.startsWith(place) ? message : place + message);
    } else if (shown == MOST_SHOWN) {
      complaints.accept("more jobs did not succeed. Their messages are in the results.");
    }
    shown++;
  }

  int jobs() {
    return jobs;
  }

  int ended() {
    return succeeded + stoppedEarly + withoutSolution + failed;
  }

  int failed() {
    return failed;
  }

  double seconds() {
    return (double) (System.nanoTime() - start) / 1e9;
  }

  /** Extrapolates from the jobs that ran in this call. */
  OptionalDouble secondsLeft() {
    return ran == 0
        ? OptionalDouble.empty()
        : OptionalDouble.of(seconds() / ran * (jobs - ended()));
  }

  /** Returns whether every job has ended with exit code 0. */
  public boolean allSucceeded() {
    return succeeded == jobs;
  }

  /** Returns the summary for a script. */
  public Map<String, Object> fields() {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("jobs", jobs);
    fields.put("succeeded", succeeded);
    fields.put("stopped_early", stoppedEarly);
    fields.put("no_solution", withoutSolution);
    fields.put("failed", failed);
    fields.put("unfinished", jobs - ended());
    fields.put("ran", ran);
    fields.put("seconds", seconds());
    return fields;
  }

  /** Returns the summary for a person. */
  public String summary() {
    return jobs
        + (jobs == 1 ? " job: " : " jobs: ")
        + succeeded
        + " succeeded"
        + clause(stoppedEarly, " stopped early")
        + clause(withoutSolution, " infeasible or unbounded")
        + clause(failed, " failed")
        + clause(jobs - ended(), " left for the same call to finish")
        + ". Ran "
        + ran
        + " in "
        + BatchProgress.duration(seconds())
        + (ended() > ran ? "; " + (ended() - ran) + " had finished before." : ".")
        + (warned > 0 ? " " + warned + (warned == 1 ? " has" : " have") + " warnings." : "");
  }

  private static String clause(int count, String what) {
    return count == 0 ? "" : ", " + count + what;
  }
}
