package org.fenchel.bench;

import java.io.IOException;
import java.util.concurrent.TimeUnit;
import org.fenchel.io.libsvm.LibsvmData;
import org.fenchel.kernel.Backend;
import org.fenchel.svm.Predictor;
import org.fenchel.svm.Samples;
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

/** Predicting Fashion-MNIST's test images, from points and a model in memory. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(
    value = 1,
    jvmArgsAppend = {"--add-modules=jdk.incubator.vector", "-XX:MaxRAMPercentage=50"})
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 5, time = 500, timeUnit = TimeUnit.MILLISECONDS)
public class PredictBenchmark {
  @Param("SIMD")
  public Backend backend;

  /** Zero is all cores. */
  @Param("0")
  public int threads;

  private Predictor predictor;
  private Samples images;

  @Setup
  public void setUp() throws IOException {
    predictor =
        SvmProblem.FASHION.pose().solve().solution().predictor(Session.options(backend, threads));
    images = LibsvmData.read(Inputs.fashion("t10k", 10_000)).samples();
  }

  @TearDown
  public void tearDown() {
    predictor.close();
  }

  @Benchmark
  public double[] predict() {
    return predictor.predict(images);
  }
}
