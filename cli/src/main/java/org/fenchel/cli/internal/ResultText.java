package org.fenchel.cli.internal;

import org.fenchel.solver.Result;
import org.fenchel.solver.Status;
import org.fenchel.solver.StopReason;

/** A result in words. */
public final class ResultText {
  private ResultText() {}

  /** Returns whether the solve ended at a point that is worth writing. */
  public static boolean hasProduct(Result<?> result) {
    return result.status() != Status.DIVERGED
        && ExitCode.of(result.status()) != ExitCode.NO_SOLUTION;
  }

  /** Returns how the solve ended, when, and by what means. */
  public static String howItRan(Result<?> result) {
    return switch (result.status()) {
          case CONVERGED -> isBaseline(result) ? "Done" : "Converged";
          case INFEASIBLE -> "Found infeasible";
          case UNBOUNDED -> "Found unbounded";
          default -> "Stopped";
        }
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
  }

  /** Returns how the solve went, and what is proved of its answer. */
  public static String summary(Result<?> result) {
    String how = howItRan(result);
    if (ExitCode.of(result.status()) == ExitCode.NO_SOLUTION) {
      return how;
    }
    if (Double.isNaN(result.objective()) && result.status() != Status.DIVERGED) {
      return how + System.lineSeparator() + "There was no time to evaluate the objective.";
    }
    String objective = "Objective " + Numbers.brief(result.objective(), 8);
    if (isBaseline(result)) {
      return how + System.lineSeparator() + objective + ". This baseline does not minimise it.";
    }
    if (isOutside(result)) {
      return how + System.lineSeparator() + objective + ", at a point outside the constraints.";
    }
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
                    ? ", and the "
                        + residualName(result)
                        + " is "
                        + Numbers.brief(result.residual().getAsDouble(), 2)
                        + "."
                    : "."));
  }

  private static String residualName(Result<?> result) {
    return result.method().equals("working-set") ? Goal.KKT_VIOLATION : Goal.RESIDUAL;
  }

  /** The greedy fill takes one step and optimises nothing, so it has nothing to converge to. */
  private static boolean isBaseline(Result<?> result) {
    return result.method().equals("greedy");
  }

  /** Only a point that is not feasible has a bound but no gap. */
  private static boolean isOutside(Result<?> result) {
    return result.lowerBound().isPresent() && result.gap().isEmpty();
  }

  /** Prints the warnings and, if the solve fell short of its goal, why. Returns the exit code. */
  public static int conclude(Result<?> result, Goal goal, String product, Console console) {
    console.warn(result.warnings());
    if (result.status() == Status.DIVERGED) {
      console
          .err()
          .println("fenchel: the solve overflowed, so nothing was written. Scale the data down.");
    } else if (!hasProduct(result)) {
      console.err().println("fenchel: " + impossibility(result));
    } else if (result.status() != Status.CONVERGED && goal.isGap() && isOutside(result)) {
      console
          .err()
          .println(
              "fenchel: "
                  + cause(result)
                  + " before the constraints were met. Wrote the "
                  + product
                  + " reached.");
    } else if (result.status() != Status.CONVERGED) {
      double reached = (goal.isGap() ? result.gap() : result.residual()).orElse(Double.NaN);
      console
          .err()
          .println(
              "fenchel: "
                  + cause(result)
                  + (Double.isNaN(reached)
                      ? ""
                      : " with "
                          + goal.name()
                          + " "
                          + Numbers.brief(reached, 2)
                          + " against the tolerance "
                          + Numbers.brief(goal.tolerance(), 3))
                  + ". Wrote the "
                  + product
                  + " reached.");
    }
    return ExitCode.of(result.status());
  }

  private static String impossibility(Result<?> result) {
    if (result.status() == Status.UNBOUNDED) {
      return "unbounded: the objective has no minimum, so nothing was written.";
    }
    StopReason proof = result.stopReasons().get(0);
    return proof.rule().equals("hull distance")
        ? "infeasible: no hyperplane separates the classes, since their convex hulls share a point (to "
            + Numbers.brief(proof.threshold(), 2)
            + " of each feature's range). Nothing was written. Use --lambda for a soft margin."
        : "infeasible: no point meets the constraints ("
            + proof.rule()
            + " "
            + Numbers.brief(proof.value(), 2)
            + "), so nothing was written.";
  }

  public static String cause(Result<?> result) {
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
