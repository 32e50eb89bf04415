package org.fenchel.cli.internal;

import org.fenchel.solver.Result;
import org.fenchel.solver.Status;

/** A result in words. */
final class Verdict {
  private Verdict() {}

  /** Returns how the solve went, and what is proved of its answer. */
  static String summary(Result<?> result) {
    String how =
        (result.status() == Status.CONVERGED ? "Converged" : "Stopped")
            + " after "
            + result.iterations()
            + (result.iterations() == 1 ? " iteration in " : " iterations in ")
            + Numbers.brief(result.solveTime().toNanos() / 1e9, 2)
            + " s ("
            + result.method()
            + " on "
            + result.backend()
            + ", "
            + result.precision()
            + ").";
    String objective = "Objective " + Numbers.brief(result.objective(), 8);
    return how
        + System.lineSeparator()
        + objective
        + (result.gap().isPresent()
            ? "; the optimum is at least "
                + Numbers.brief(result.lowerBound().orElseThrow(), 8)
                + " (gap "
                + Numbers.brief(result.gap().getAsDouble(), 2)
                + ")."
            : "; there is no lower bound"
                + (result.residual().isPresent()
                    ? ", and the KKT violation is "
                        + Numbers.brief(result.residual().getAsDouble(), 2)
                        + "."
                    : "."));
  }

  /** Prints the warnings and, if the solve fell short of its goal, why. Returns the exit code. */
  static int conclude(Result<?> result, Goal goal, String product, Console console) {
    console.warn(result.warnings());
    if (result.status() == Status.DIVERGED) {
      console
          .err()
          .println("fenchel: the solve overflowed, so nothing was written. Scale the data down.");
    } else if (result.status() != Status.CONVERGED) {
      double reached = (goal.isGap() ? result.gap() : result.residual()).orElse(Double.NaN);
      console
          .err()
          .println(
              "fenchel: "
                  + cause(result)
                  + " with "
                  + goal.name()
                  + " "
                  + Numbers.brief(reached, 2)
                  + " against the tolerance "
                  + Numbers.brief(goal.tolerance(), 3)
                  + ". Wrote the "
                  + product
                  + " reached.");
    }
    return ExitCode.of(result.status());
  }

  private static String cause(Result<?> result) {
    String limit =
        result.stopReasons().isEmpty()
            ? ""
            : Numbers.brief(result.stopReasons().get(0).threshold(), 9);
    return switch (result.status()) {
      case ITERATION_LIMIT -> "stopped at the iteration limit (" + limit + ")";
      case TIME_LIMIT -> "stopped at the time limit (" + limit + " s)";
      case STALLED -> "stopped making progress in " + result.precision();
      default -> result.status().toString();
    };
  }
}
