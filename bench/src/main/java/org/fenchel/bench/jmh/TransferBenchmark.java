package org.fenchel.bench.jmh;

import java.util.concurrent.TimeUnit;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Workspace;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/** Copying an array between the heap and a back end's device. On the host it is a plain copy. */
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Measurement(iterations = 5, time = 1)
public class TransferBenchmark extends WarmBenchmark {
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
