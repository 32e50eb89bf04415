package org.fenchel.cli.internal.batch;

import java.io.Serializable;
import java.util.List;
import org.fenchel.cli.internal.ExitCode;
import org.jspecify.annotations.Nullable;

/**
 * How a job ended.
 *
 * @param json the object that the command printed, or empty text
 * @param message why it failed or stopped early
 * @param reads its inputs, as it read them
 * @param writes the outputs that it did write
 */
public record JobOutcome(
    int exit,
    String json,
    @Nullable String message,
    List<String> warnings,
    List<Fingerprint> reads,
    List<Fingerprint> writes)
    implements Serializable {

  /** Returns the outcome of a job that did nothing. */
  public static JobOutcome failure(int exit, String message) {
    return new JobOutcome(exit, "", message, List.of(), List.of(), List.of());
  }

  /** Returns whether the input or the machine was at fault, so that there is no answer to keep. */
  boolean failed() {
    return exit == ExitCode.FAULT || exit == ExitCode.BAD_INPUT;
  }
}
