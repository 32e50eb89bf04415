package org.fenchel.bench;

import java.util.concurrent.TimeUnit;
import org.fenchel.imaging.Denoise;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Tensor;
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

/** So many iterations of denoising a volume, with their checks. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(
    value = 1,
    jvmArgsAppend = {"--add-modules=jdk.incubator.vector", "-XX:MaxRAMPercentage=50"})
@Warmup(iterations = 1, time = 1)
@Measurement(iterations = 3, time = 1)
public class VolumeBenchmark {
  @Param("SIMD")
  public Backend backend;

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
