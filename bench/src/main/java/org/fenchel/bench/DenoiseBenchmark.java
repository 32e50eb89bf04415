package org.fenchel.bench;

import java.io.IOException;
import java.util.concurrent.TimeUnit;
import org.fenchel.imaging.Denoise;
import org.fenchel.io.image.ImageFiles;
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

/** A whole denoising solve, to the default gap. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(
    value = 1,
    jvmArgsAppend = {"--add-modules=jdk.incubator.vector", "-XX:MaxRAMPercentage=50"})
@Warmup(iterations = 3, time = 2)
@Measurement(iterations = 5, time = 500, timeUnit = TimeUnit.MILLISECONDS)
public class DenoiseBenchmark {
  @Param("SIMD")
  public Backend backend;

  /** Zero is all cores. */
  @Param("0")
  public int threads;

  @Param("512")
  public int side;

  private Denoise problem;

  @Setup
  public void setUp() throws IOException {
    problem =
        Denoise.totalVariation(ImageFiles.read(Inputs.photograph(side)).pixels())
            .lambda(Inputs.LAMBDA);
  }

  @Benchmark
  public Result<Tensor> solve() {
    return Proved.converged(problem.solve(Session.options(backend, threads)));
  }
}
