package org.fenchel.bench.jmh;

import java.util.concurrent.TimeUnit;
import org.fenchel.bench.ComparisonRun;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Workspace;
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
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/**
 * Kernels of every family, on arrays that are already on the back end's device. {@link
 * TransferBenchmark} times getting them there.
 */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(
    value = 1,
    jvmArgsAppend = {"--add-modules=jdk.incubator.vector", "-XX:MaxRAMPercentage=50"})
@Warmup(iterations = 3, time = 400, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 5, time = 100, timeUnit = TimeUnit.MILLISECONDS)
public class KernelBenchmark {
  @Param public KernelCase kernel;

  @Param({"SIMD", "BLAS"})
  public Backend backend;

  @Param({"F32", "F64"})
  public Precision precision;

  @Param({"256", "2048"})
  public int n;

  /** Zero is all cores. */
  @Param("0")
  public int threads;

  private Workspace workspace;
  private Runnable call;
  private Dense fence;
  private final double[] fenceValue = new double[1];

  @Setup
  public void setUp() {
    workspace = Router.open(backend, threads == 0 ? ComparisonRun.CORES : threads);
    call = new KernelOperands(workspace, precision, n).call(kernel);
    fence = workspace.zeros(Shape.of(1), Precision.F64);
  }

  @TearDown
  public void tearDown() {
    workspace.close();
  }

  @Benchmark
  public void run() {
    call.run();
    // A launch on a GPU returns at once, and reading a value waits for it.
    fence.read(fenceValue);
  }
}
