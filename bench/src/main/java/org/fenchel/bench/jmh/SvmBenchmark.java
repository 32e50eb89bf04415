package org.fenchel.bench.jmh;

import java.io.IOException;
import org.fenchel.bench.ComparisonRun;
import org.fenchel.solver.Result;
import org.fenchel.svm.Svm;
import org.fenchel.svm.SvmModel;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.Warmup;

/** A whole training run from points in memory, certificate included. */
@Warmup(iterations = 2, time = 1)
public class SvmBenchmark extends WarmBenchmark {
  /** Zero is all cores. */
  @Param("0")
  public int threads;

  @Param public SvmProblem data;

  /** Whether the points are a dense {@code f32} matrix. */
  @Param("false")
  public boolean floats;

  private Svm problem;

  @Setup
  public void setUp() throws IOException {
    problem = data.pose(floats);
  }

  @Benchmark
  public Result<SvmModel> train() {
    return ConvergenceCheck.converged(problem.solve(ComparisonRun.options(backend, threads)));
  }
}
