package org.fenchel.bench.jmh;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.fenchel.bench.BenchmarkFiles;
import org.fenchel.io.liblinear.LiblinearModels;
import org.fenchel.io.libsvm.LibsvmData;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.svm.Dataset;
import org.fenchel.svm.linear.Linear;
import org.fenchel.svm.linear.LinearModel;
import org.fenchel.svm.linear.LinearType;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.Warmup;

/** Training on sparse text: the solve alone, and with reading and writing as in the command. */
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 300, timeUnit = TimeUnit.MILLISECONDS)
public class LinearBenchmark extends WarmBenchmark {
  /** A data set and a solver type. */
  @Param({"reuters 1", "reuters 2", "news20.t 1", "news20.t 2"})
  public String problem = "";

  /** Whether the data is read and the model written each time. */
  @Param({"false", "true"})
  public boolean files;

  private Path data = Path.of("");
  private Path model = Path.of("");
  private LinearType type = LinearType.of(1);
  private Dataset read;

  @Setup
  public void setUp() throws IOException {
    String[] words = problem.split(" ", 2);
    data = BenchmarkFiles.publicData("svm/" + words[0] + ".gz");
    model = BenchmarkFiles.scratch("linear.model");
    type = LinearType.of(Integer.parseInt(words[1]));
    read = LibsvmData.read(data);
  }

  @Benchmark
  public Result<LinearModel> train() throws IOException {
    Result<LinearModel> result =
        Linear.of(files ? LibsvmData.read(data) : read)
            .type(type)
            .bias(1)
            .solve(Options.defaults().backend(backend));
    if (files) {
      LiblinearModels.write(result.solution(), model);
    }
    return result;
  }
}
