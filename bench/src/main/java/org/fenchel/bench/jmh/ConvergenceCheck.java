package org.fenchel.bench.jmh;

import org.fenchel.solver.Result;
import org.fenchel.solver.Status;

/** Keeps a solve that fell short of its tolerance from being timed as if it had not. */
public final class ConvergenceCheck {
  private ConvergenceCheck() {}

  public static <R extends Result<?>> R converged(R result) {
    if (result.status() != Status.CONVERGED) {
      throw new IllegalStateException("The solve ended as " + result.status() + ".");
    }
    return result;
  }
}
