package org.fenchel.bench;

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
    problem = Denoise.totalVariation(VolumeRace.phantom(VolumeRace.SIDE)).lambda(Inputs.LAMBDA);
  }

  @Benchmark
  public Result<Tensor> solve() {
    return problem.solve(VolumeRace.OPTIONS.backend(backend).maxIterations(iterations));
  }
}
