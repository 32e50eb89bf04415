package org.fenchel.bench.jmh;

import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.fenchel.kernel.Shape;
import org.jtransforms.fft.FloatFFT_2D;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.visnow.jlargearrays.ConcurrencyUtils;

/** JTransforms' fastest real 2-D transform for a side, on one thread. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
public class JTransformsBenchmark {
  @Param({"512", "1000", "2048"})
  public int side;

  private FloatFFT_2D plan;
  private float[] signal;
  private float[] work;

  @Setup
  public void setUp() {
    ConcurrencyUtils.setNumberOfThreads(1);
    plan = new FloatFFT_2D(side, side);
    signal = FourierBenchmark.signal(Shape.of(side, side)).floats();
    work = new float[2 * signal.length];
  }

  /** It works in place, so its input is restored outside the timing. */
  @Setup(Level.Invocation)
  public void restore() {
    System.arraycopy(signal, 0, work, 0, signal.length);
  }

  /** Its half spectrum is for powers of two alone. */
  @Benchmark
  public float[] forward() {
    if (Integer.bitCount(side) == 1) {
      plan.realForward(work);
    } else {
      plan.realForwardFull(work);
    }
    return work;
  }

  /** Returns the largest modulus in the spectrum. */
  public static double peak(int side) {
    JTransformsBenchmark once = new JTransformsBenchmark();
    once.side = side;
    once.setUp();
    once.restore();
    once.plan.realForwardFull(once.work);
    return IntStream.range(0, side * side)
        .mapToDouble(i -> Math.hypot(once.work[2 * i], once.work[2 * i + 1]))
        .max()
        .orElseThrow();
  }
}
