package org.fenchel.program.internal;

import org.fenchel.kernel.Backend;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.routing.Workload;
import org.fenchel.solver.Options;

/** A method for programs: its defaults and its cost, which are needed before it starts. */
public interface ProgramSolver {
  /** Returns the name that a result reports. */
  String name();

  double defaultTolerance();

  /** Returns the default limit on the iterations of a whole solve. */
  long iterationLimit(ProblemData form);

  /**
   * Forecasts the work, for the router.
   *
   * @throws IllegalArgumentException if the method cannot take this form or these options
   */
  Workload workload(ProblemData form, Options options);

  /** Returns whether most of the arithmetic stays on the host in a workspace of this back end. */
  boolean runsOnHost(Backend backend);

  /**
   * Starts on the program of these claims, which is convex and whose sides do not cross. It may
   * have no rows or no columns.
   *
   * @param tolerance the {@link ProgramResiduals#error} that is wanted, or 0 for the least there is
   */
  ProgramIteration start(
      VerifiedClaims claims, Workspace workspace, Options options, double tolerance);
}
