package org.fenchel.bench.jmh;

import java.io.IOException;
import java.nio.file.Path;
import org.fenchel.bench.BenchmarkFiles;
import org.fenchel.bench.ComparisonRun;
import org.fenchel.io.libsvm.LibsvmData;
import org.fenchel.svm.Predictor;
import org.fenchel.svm.Samples;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** Predicting Fashion-MNIST's test images, from points and a model in memory. */
@Warmup(iterations = 2, time = 1)
public class PredictBenchmark extends WarmBenchmark {
  /** Zero is all cores. */
  @Param("0")
  public int threads;

  /** Whether the points are a dense {@code f32} matrix. */
  @Param("false")
  public boolean floats;

  private Predictor predictor;
  private Samples images;

  @Setup
  public void setUp() throws IOException {
    predictor =
        SvmProblem.FASHION
            .pose(floats)
            .solve()
            .solution()
            .predictor(ComparisonRun.options(backend, threads));
    Path file = BenchmarkFiles.fashion("t10k", 10_000);
    images = (floats ? SvmProblem.inFloats(file) : LibsvmData.read(file)).samples();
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
