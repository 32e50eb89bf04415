package org.fenchel.cli.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import org.fenchel.cli.internal.learn.ClusterException;
import org.fenchel.io.InputException;
import org.fenchel.kernel.BackendUnavailableException;
import org.fenchel.kernel.DeviceException;
import org.fenchel.kernel.internal.Heap;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** What went wrong, as an exit code and one message for the user. */
public record Failure(int exit, String message) {
  /** Puts flags in place of the Java names in a message of the library's. */
  public Failure {
    message = FlagNames.translate(message);
  }

  /** Sorts out the user's mistakes from the faults of the machine and of Fenchel. */
  public static Failure of(Throwable thrown) {
    if (thrown instanceof ParameterException e) {
      return new Failure(ExitCode.BAD_INPUT, explain(e));
    }
    if (thrown instanceof InputException
        || thrown instanceof IllegalArgumentException
        || thrown instanceof BackendUnavailableException) {
      return new Failure(ExitCode.BAD_INPUT, String.valueOf(thrown.getMessage()));
    }
    if (thrown instanceof DeviceException || thrown instanceof ClusterException) {
      return new Failure(ExitCode.FAULT, String.valueOf(thrown.getMessage()));
    }
    if (thrown instanceof IOException) {
      return new Failure(ExitCode.FAULT, "reading or writing failed: " + thrown.getMessage());
    }
    if (thrown instanceof UncheckedIOException e && e.getCause() != null) {
      return of(e.getCause());
    }
    if (thrown instanceof OutOfMemoryError) {
      return outOfMemory();
    }
    StackTraceElement[] trace = thrown.getStackTrace();
    return new Failure(
        ExitCode.FAULT,
        "a fault in Fenchel: " + thrown + (trace.length > 0 ? " at " + trace[0] : ""));
  }

  /** An estimate that the heap would have held has just proved wrong, so it is not quoted. */
  static Failure outOfMemory(MemoryEstimate estimate, String advice) {
    String message =
        estimate.problemBytes() > 0 && estimate.bytes() > Heap.size()
            ? "out of memory. This job may need " + Heap.shortfall((double) estimate.bytes())
            : outOfMemory().message();
    return new Failure(ExitCode.FAULT, advice.isEmpty() ? message : message + " " + advice);
  }

  private static Failure outOfMemory() {
    return new Failure(ExitCode.FAULT, "out of memory. " + Heap.unknownShortfall());
  }

  private static String explain(ParameterException e) {
    String suggestion =
        e instanceof UnmatchedArgumentException unmatched && !unmatched.getSuggestions().isEmpty()
            ? "Did you mean " + unmatched.getSuggestions().get(0) + "? "
            : "";
    String command = e.getCommandLine().getCommandSpec().qualifiedName();
    return e.getMessage() + ". " + suggestion + "See '" + command + " --help'.";
  }
}
