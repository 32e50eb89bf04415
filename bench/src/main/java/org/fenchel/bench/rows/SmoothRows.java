package org.fenchel.bench.rows;

import breeze.optimize.LBFGS;
import java.io.IOException;
import org.fenchel.bench.ComparisonRun;
import org.fenchel.bench.Configurations;
import org.fenchel.bench.Peers;
import org.fenchel.bench.jmh.SmoothBenchmark;
import org.fenchel.bench.jmh.SmoothProblems;
import org.fenchel.bench.report.Row;
import org.hipparchus.linear.RealLinearOperator;

/** L-BFGS beside Breeze's and conjugate gradients beside Hipparchus's, to the same gradient. */
public final class SmoothRows {
  private SmoothRows() {}

  private record Outcome(long iterations, double residual) {}

  public static void lbfgs(ComparisonRun session) throws IOException, InterruptedException {
    race("L-BFGS, 10 pairs", "l-bfgs", Peers.jar("Breeze", LBFGS.class), "breeze", session);
  }

  public static void conjugateGradient(ComparisonRun session)
      throws IOException, InterruptedException {
    String peer = Peers.jar("Hipparchus", RealLinearOperator.class);
    race("CG, constant stencil", "cg", peer, "hipparchus", session);
    race("CG, varying diagonal", "cg-varying", peer, "hipparchus-varying", session);
  }

  private static void race(
      String work, String solver, String peer, String peerSolver, ComparisonRun session)
      throws IOException, InterruptedException {
    Outcome ours = outcome(solver);
    Outcome theirs = outcome(peerSolver);
    Configurations columns = session.hosts();
    double peerSeconds =
        columns.warm(columns.all().get(0), SmoothBenchmark.class, "solver", peerSolver);
    session.add(
        new Row(work)
            .race(
                peer + Peers.ONE_THREAD,
                peerSeconds,
                columns.warm(SmoothBenchmark.class, "solver", solver))
            .atLeast(3)
            .accuracy(
                Math.max(ours.residual(), theirs.residual()) <= 1.01 * SmoothProblems.TOLERANCE,
                ours.iterations() + " and " + theirs.iterations() + " iterations"));
  }

  private static Outcome outcome(String solver) {
    SmoothBenchmark once = new SmoothBenchmark();
    once.solver = solver;
    once.setUp();
    SmoothBenchmark.Reached reached = once.solve();
    return new Outcome(reached.iterations(), once.residual(reached.point().toDoubleArray()));
  }
}
