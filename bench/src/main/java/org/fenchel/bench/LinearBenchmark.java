package org.fenchel.bench;

import java.io.IOException;
import java.util.concurrent.TimeUnit;
import org.fenchel.io.libsvm.LibsvmData;
import org.fenchel.solver.Result;
import org.fenchel.svm.linear.Linear;
import org.fenchel.svm.linear.LinearModel;
import org.fenchel.svm.linear.LinearType;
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

/** A whole training run on sparse text in memory, certificate included. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(
    value = 1,
    jvmArgsAppend = {"--add-modules=jdk.incubator.vector", "-XX:MaxRAMPercentage=50"})
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
public class LinearBenchmark {
  /** A data set and a solver type. */
  @Param({"reuters 1", "reuters 2", "news20.t 1", "news20.t 2"})
  public String problem = "";

  private Linear posed;

  @Setup
  public void setUp() throws IOException {
    String[] words = problem.split(" ", 2);
    posed =
        Linear.of(LibsvmData.read(Inputs.publicData("svm/" + words[0] + ".gz")))
            .type(LinearType.of(Integer.parseInt(words[1])))
            .bias(1);
  }

  @Benchmark
  public Result<LinearModel> train() {
    return posed.solve();
  }
}
