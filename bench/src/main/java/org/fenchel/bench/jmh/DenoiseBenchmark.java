package org.fenchel.bench.jmh;

import java.io.IOException;
import org.fenchel.bench.BenchmarkFiles;
import org.fenchel.bench.ComparisonRun;
import org.fenchel.imaging.Denoise;
import org.fenchel.io.image.ImageFiles;
import org.fenchel.kernel.Tensor;
import org.fenchel.solver.Result;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.Warmup;

/** A whole denoising solve, to the default gap. */
@Warmup(iterations = 3, time = 2)
public class DenoiseBenchmark extends WarmBenchmark {
  /** Zero is all cores. */
  @Param("0")
  public int threads;

  @Param("512")
  public int side;

  private Denoise problem;

  @Setup
  public void setUp() throws IOException {
    problem =
        Denoise.totalVariation(ImageFiles.read(BenchmarkFiles.photograph(side)).pixels())
            .lambda(BenchmarkFiles.LAMBDA);
  }

  @Benchmark
  public Result<Tensor> solve() {
    return ConvergenceCheck.converged(problem.solve(ComparisonRun.options(backend, threads)));
  }
}
