package org.fenchel.cli.internal;

import org.fenchel.solver.Status;

/** The exit codes that scripts rely on. */
final class ExitCode {
  static final int SUCCESS = 0;
  static final int FAULT = 1;
  static final int BAD_INPUT = 2;
  static final int STOPPED_EARLY = 3;
  static final int NO_SOLUTION = 4;

  private ExitCode() {}

  static int of(Status status) {
    return switch (status) {
      case CONVERGED -> SUCCESS;
      case ITERATION_LIMIT, TIME_LIMIT, CANCELLED, STALLED, DIVERGED -> STOPPED_EARLY;
      case INFEASIBLE, UNBOUNDED -> NO_SOLUTION;
    };
  }
}
