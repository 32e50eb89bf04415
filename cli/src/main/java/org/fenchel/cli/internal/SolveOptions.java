package org.fenchel.cli.internal;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.solver.Options;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that solves a problem. */
public final class SolveOptions {
  @Option(
      names = "--tol",
      paramLabel = "T",
      order = 60,
      description = "The relative duality gap to stop at, or the residual where there is no gap.")
  private @Nullable Double tolerance;

  @Option(
      names = "--max-iter",
      paramLabel = "N",
      order = 61,
      description = "Stop after so many iterations.")
  private @Nullable Long maxIterations;

  @Option(
      names = "--time-limit",
      paramLabel = "SECONDS",
      order = 62,
      description = "Stop after so much time solving.")
  private @Nullable Double timeLimit;

  @Option(
      names = "--plot",
      paramLabel = "FILE",
      order = 63,
      description = "Draw the result and its convergence, as PNG or SVG.")
  @Writes
  private @Nullable Path plot;

  Options applyTo(Options base, Console console) {
    Options options = base.cancellation(console.interruption());
    options = tolerance == null ? options : options.tolerance(tolerance);
    options = maxIterations == null ? options : options.maxIterations(maxIterations);
    return timeLimit == null
        ? options
        : options.timeLimit(
            Duration.ofNanos((long) (Arguments.nonNegative("The time limit", timeLimit) * 1e9)));
  }

  Optional<Path> plot() {
    return Optional.ofNullable(plot);
  }

  /** Refuses a method other than those that a command has. */
  public static void checkMethod(String given, String... known) {
    if (!given.equals("auto") && !List.of(known).contains(given)) {
      throw new IllegalArgumentException(
          "There is no method '" + given + "' here. Use " + String.join(" or ", known) + ".");
    }
  }
}
