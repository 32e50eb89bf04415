package org.fenchel.bench;

import java.util.concurrent.TimeUnit;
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

/** Copying an array between the heap and a back end's device. On the host it is a plain copy. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(
    value = 1,
    jvmArgsAppend = {"--add-modules=jdk.incubator.vector", "-XX:MaxRAMPercentage=50"})
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
public class TransferBenchmark {
  @Param("SIMD")
  public Backend backend;

  @Param({"1", "65536", "16777216"})
  public int doubles;

  private Workspace workspace;
  private Dense onDevice;
  private double[] onHeap;

  @Setup
  public void setUp() {
    workspace = Router.open(backend, 1);
    onDevice = workspace.zeros(Shape.of(doubles), Precision.F64);
    onHeap = new double[doubles];
  }

  @TearDown
  public void tearDown() {
    workspace.close();
  }

  @Benchmark
  public void upload() {
    onDevice.write(onHeap);
  }

  @Benchmark
  public void download() {
    onDevice.read(onHeap);
  }
}
