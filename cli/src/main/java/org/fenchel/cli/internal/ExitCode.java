package org.fenchel.cli.internal;

import org.fenchel.solver.Status;

/** The exit codes that scripts rely on. */
public final class ExitCode {
  public static final int SUCCESS = 0;
  public static final int FAULT = 1;
  public static final int BAD_INPUT = 2;
  public static final int STOPPED_EARLY = 3;
  public static final int NO_SOLUTION = 4;

  private ExitCode() {}

  public static int of(Status status) {
    return switch (status) {
      case CONVERGED -> SUCCESS;
      case ITERATION_LIMIT, TIME_LIMIT, CANCELLED, STALLED, DIVERGED -> STOPPED_EARLY;
      case INFEASIBLE, UNBOUNDED -> NO_SOLUTION;
    };
  }
}
