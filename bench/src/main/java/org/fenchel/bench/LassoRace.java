package org.fenchel.bench;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import org.fenchel.regression.RegressionPath;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;
import org.openjdk.jmh.runner.RunnerException;

/** A lasso path beside scikit-learn's, both to a relative gap of 1e-6 at every point. */
final class LassoRace {
  /** The peer's tolerances come from rough objectives, so its gaps may be slightly wider. */
  private static final double PEER_GAP = 1.1e-6;

  private LassoRace() {}

  static void path(LassoProblem problem, Table table)
      throws IOException, InterruptedException, RunnerException {
    JsonNode theirs =
        Timed.run(
                "env",
                "OPENBLAS_NUM_THREADS=1",
                "/usr/bin/python3",
                "bench/peers/lasso.py",
                problem.forPeer())
            .json();
    Result<RegressionPath> ours = problem.pose().path(Options.defaults());
    double difference = Math.abs(ours.objective() / theirs.get("objective").asDouble() - 1);
    double gap = theirs.get("gap").asDouble();
    table.race(
        "Lasso path, " + problem.title() + ", warm",
        Table.warm(LassoBenchmark.class, "data", problem.name()),
        "scikit-learn",
        theirs.get("seconds").asDouble(),
        ours.status() == Status.CONVERGED && gap <= PEER_GAP && difference <= PEER_GAP,
        "gap 1e-6 at each point, the peer's at most " + Table.small(gap));
  }
}
