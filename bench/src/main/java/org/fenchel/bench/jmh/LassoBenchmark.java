package org.fenchel.bench.jmh;

import java.io.IOException;
import org.fenchel.bench.ComparisonRun;
import org.fenchel.regression.Regression;
import org.fenchel.regression.RegressionPath;
import org.fenchel.solver.Result;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** A whole lasso path from rows in memory, with the gap of each point. */
public class LassoBenchmark extends WarmBenchmark {
  /** Zero is all cores. */
  @Param("0")
  public int threads;

  @Param({"REUTERS", "DENSE"})
  public LassoProblem data;

  private Regression problem;

  @Setup
  public void setUp() throws IOException {
    problem = data.pose();
  }

  @Benchmark
  public Result<RegressionPath> path() {
    return ConvergenceCheck.converged(problem.path(ComparisonRun.options(backend, threads)));
  }
}
