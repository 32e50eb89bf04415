package org.fenchel.solver;

import java.util.Locale;

/** How a solve ended. */
public enum Status {
  /** The stop rule holds at the point returned. */
  CONVERGED,
  /** The iteration limit came first. */
  ITERATION_LIMIT,
  /** The time limit came first. */
  TIME_LIMIT,
  /** The caller cancelled the solve or interrupted its thread. */
  CANCELLED,
  /** The method stopped making progress, usually because rounding errors exceed the tolerance. */
  STALLED,
  /** A value became NaN or infinite. The point returned is of no use. */
  DIVERGED,
  /** No point satisfies the constraints. */
  INFEASIBLE,
  /** The objective has no lower bound. */
  UNBOUNDED;

  /** Returns the name in lower case, as the command line prints it. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
