package org.fenchel.bench.jmh;

import org.fenchel.bench.BenchmarkFiles;
import org.fenchel.bench.rows.VolumeRows;
import org.fenchel.imaging.Denoise;
import org.fenchel.kernel.Tensor;
import org.fenchel.solver.Result;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.Warmup;

/** So many iterations of denoising a volume, with their checks. */
@Warmup(iterations = 1, time = 1)
@Measurement(iterations = 3, time = 1)
public class VolumeBenchmark extends WarmBenchmark {
  @Param("100")
  public long iterations;

  private Denoise problem;

  @Setup
  public void setUp() {
    problem =
        Denoise.totalVariation(VolumeRows.phantom(VolumeRows.SIDE)).lambda(BenchmarkFiles.LAMBDA);
  }

  @Benchmark
  public Result<Tensor> solve() {
    return problem.solve(VolumeRows.OPTIONS.backend(backend).maxIterations(iterations));
  }
}
