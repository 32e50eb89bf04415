package org.fenchel.bench;

import java.io.IOException;
import java.util.concurrent.TimeUnit;
import org.fenchel.kernel.Backend;
import org.fenchel.regression.Regression;
import org.fenchel.regression.RegressionPath;
import org.fenchel.solver.Result;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** A whole lasso path from rows in memory, with the gap of each point. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(
    value = 1,
    jvmArgsAppend = {"--add-modules=jdk.incubator.vector", "-XX:MaxRAMPercentage=50"})
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 500, timeUnit = TimeUnit.MILLISECONDS)
public class LassoBenchmark {
  @Param("SIMD")
  public Backend backend;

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
    return Proved.converged(problem.path(Session.options(backend, threads)));
  }
}
