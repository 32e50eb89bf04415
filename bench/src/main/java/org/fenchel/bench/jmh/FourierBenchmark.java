package org.fenchel.bench.jmh;

import java.util.Arrays;
import java.util.List;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Fourier;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Workspace;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/** One planned forward transform. The extents are written like {@code 256x256x256}. */
public class FourierBenchmark extends WarmBenchmark {
  @Param("F32")
  public Precision precision;

  @Param({"512x512", "1000x1000", "2048x2048"})
  public String extents;

  @Param("true")
  public boolean real;

  @Param("1")
  public int threads;

  private Workspace workspace;
  private Fourier plan;
  private Tensor x;
  private Tensor spectrum;

  @Setup
  public void setUp() {
    Shape shape =
        Shape.of(Arrays.stream(extents.split("x", -1)).mapToInt(Integer::parseInt).toArray());
    workspace = Router.open(backend, threads);
    plan =
        real
            ? Fourier.real(shape, precision, workspace)
            : Fourier.complex(shape, precision, workspace);
    Dense signal = workspace.place(signal(shape), precision);
    x = real ? signal : Tensor.ofBlocks(List.of(signal, workspace.zeros(shape, precision)));
    spectrum = spectrum(plan, precision, workspace);
  }

  /** Returns the input, which {@code peers/fourier.c} makes by the same formula. */
  public static Dense signal(Shape shape) {
    float[] values = new float[shape.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = ((long) i * i % 1009 - 504) / 512f;
    }
    return Dense.wrap(values, shape);
  }

  public static Tensor spectrum(Fourier plan, Precision precision, Workspace workspace) {
    Shape shape = plan.spectrumShape();
    return Tensor.ofBlocks(
        List.of(workspace.zeros(shape, precision), workspace.zeros(shape, precision)));
  }

  @Benchmark
  public Tensor forward() {
    plan.forward(x, spectrum);
    return spectrum;
  }

  @TearDown
  public void tearDown() {
    workspace.close();
  }
}
