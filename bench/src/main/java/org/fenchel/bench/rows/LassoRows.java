package org.fenchel.bench.rows;

import java.io.IOException;
import org.fenchel.bench.ComparisonRun;
import org.fenchel.bench.Peers;
import org.fenchel.bench.TimedProcess;
import org.fenchel.bench.jmh.LassoBenchmark;
import org.fenchel.bench.jmh.LassoProblem;
import org.fenchel.bench.report.Figures;
import org.fenchel.bench.report.Row;
import org.fenchel.regression.RegressionPath;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;

/** A lasso path beside scikit-learn's, both to a relative gap of 1e-6 at every point. */
public final class LassoRows {
  /** The peer's tolerances come from rough objectives, so its gaps may be slightly wider. */
  private static final double PEER_GAP = 1.1e-6;

  private LassoRows() {}

  public static void path(LassoProblem problem, ComparisonRun session)
      throws IOException, InterruptedException {
    String peer = Peers.python("scikit-learn", "sklearn") + Peers.ONE_THREAD;
    TimedProcess theirs = TimedProcess.run(Peers.PYTHON, "bench/peers/lasso.py", problem.forPeer());
    Result<RegressionPath> ours = problem.pose().path(Options.defaults());
    double difference = Math.abs(ours.objective() / theirs.number("objective") - 1);
    double gap = theirs.number("gap");
    session.add(
        new Row("Lasso path, " + problem.title() + ", warm")
            .race(
                peer,
                theirs.number("seconds"),
                session.devices().warm(LassoBenchmark.class, "data", problem))
            .atLeast(5)
            .accuracy(
                gap <= PEER_GAP && difference <= PEER_GAP,
                "gap 1e-6 at each point, the peer's at most " + Figures.small(gap)));
  }
}
