package org.fenchel.cli.internal.learn;

import java.time.Duration;
import org.fenchel.solver.Options;

/** One time limit for a command that works in several phases. */
final class TimeLeft {
  private TimeLeft() {}

  /** Returns the options for what follows a phase that took so long. */
  static Options after(Duration spent, Options options) {
    return options
        .timeLimit()
        .map(
            limit ->
                options.timeLimit(limit.compareTo(spent) > 0 ? limit.minus(spent) : Duration.ZERO))
        .orElse(options);
  }
}
