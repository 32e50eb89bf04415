package org.fenchel.program.internal.simplex;

import org.fenchel.kernel.Backend;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.routing.Workload;
import org.fenchel.program.internal.ProblemData;
import org.fenchel.program.internal.ProgramIteration;
import org.fenchel.program.internal.ProgramSolver;
import org.fenchel.program.internal.VerifiedClaims;
import org.fenchel.solver.Options;

/** The simplex method for a vertex of a linear program. It runs on the host, on one thread. */
public final class SimplexSolver implements ProgramSolver {
  /** Pivots and their cost both grow with the rows, so even a very sparse program gets slow. */
  static final int MOST_ROWS = 10_000;

  /** A pivot may read every non-zero. */
  static final int MOST_ENTRIES = 1_000_000;

  /** Returns whether the method is for such a program. */
  public static boolean takes(ProblemData form) {
    return form.isLinear() && form.rows() <= MOST_ROWS && form.a().entries() <= MOST_ENTRIES;
  }

  @Override
  public String name() {
    return "simplex";
  }

  @Override
  public double defaultTolerance() {
    return 1e-8;
  }

  @Override
  public long iterationLimit(ProblemData form) {
    return 10_000 + 50L * (form.rows() + (long) form.columns());
  }

  @Override
  public boolean runsOnHost(Backend backend) {
    return true;
  }

  @Override
  public Workload workload(ProblemData form, Options options) {
    if (!form.isLinear()) {
      throw new IllegalArgumentException(
          "The simplex method is for linear programs, and this one has a quadratic term."
              + " Use the method interior.");
    }
    requireAtMost(MOST_ROWS, form.rows(), "constraints");
    requireAtMost(MOST_ENTRIES, form.a().entries(), "non-zeros");
    return Workload.SMALL;
  }

  private static void requireAtMost(int limit, int count, String what) {
    if (count > limit) {
      throw new IllegalArgumentException(
          "The simplex method takes up to "
              + limit
              + " "
              + what
              + ", and this program has "
              + count
              + ". Use the method interior, or pdhg if that is too slow.");
    }
  }

  @Override
  public ProgramIteration start(
      VerifiedClaims claims, Workspace workspace, Options options, double tolerance) {
    return new SimplexRun(claims, tolerance);
  }
}
