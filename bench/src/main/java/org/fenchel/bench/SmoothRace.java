package org.fenchel.bench;

import org.openjdk.jmh.runner.RunnerException;

/** L-BFGS beside Breeze's and conjugate gradients beside Hipparchus's, to the same gradient. */
final class SmoothRace {
  private SmoothRace() {}

  private record Outcome(double seconds, long iterations, double residual) {}

  static void lbfgs(Table table) throws RunnerException {
    race("L-BFGS, a million variables", "l-bfgs", "Breeze 2.1.0", "breeze", table);
  }

  static void conjugateGradient(Table table) throws RunnerException {
    race("CG, a million variables, constant stencil", "cg", "Hipparchus 4.1", "hipparchus", table);
    race(
        "CG, a million variables, varying diagonal",
        "cg-varying",
        "Hipparchus 4.1",
        "hipparchus-varying",
        table);
  }

  private static void race(String work, String solver, String peer, String peerSolver, Table table)
      throws RunnerException {
    Outcome ours = run(solver);
    Outcome theirs = run(peerSolver);
    table.race(
        work,
        ours.seconds(),
        peer,
        theirs.seconds(),
        Math.max(ours.residual(), theirs.residual()) <= 1.01 * SmoothProblems.TOLERANCE,
        "gradients "
            + Table.small(ours.residual())
            + " and "
            + Table.small(theirs.residual())
            + " of the first, after "
            + ours.iterations()
            + " and "
            + theirs.iterations()
            + " iterations");
  }

  private static Outcome run(String solver) throws RunnerException {
    SmoothBenchmark once = new SmoothBenchmark();
    once.solver = solver;
    once.setUp();
    SmoothBenchmark.Reached reached = once.solve();
    return new Outcome(
        Table.warm(SmoothBenchmark.class, "solver", solver),
        reached.iterations(),
        once.residual(reached.point().toDoubleArray()));
  }
}
