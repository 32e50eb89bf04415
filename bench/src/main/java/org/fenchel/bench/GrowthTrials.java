package org.fenchel.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.fenchel.bench.jmh.SvmProblem;
import org.fenchel.imaging.Denoise;
import org.fenchel.io.image.ImageFiles;
import org.fenchel.io.libsvm.LibsvmData;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.internal.Router;
import org.fenchel.program.Program;
import org.fenchel.program.ProgramMethod;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.svm.Predictor;
import org.fenchel.svm.Samples;

/** One piece of work at one size, in a process of its own so that its memory can be told. */
public final class GrowthTrials {
  /** Work that should cost in proportion to its size. */
  public enum Work {
    DENOISE("Denoising, per iteration", "pixels", 2560 * 2560),
    PREDICT("Predicting", "images", 6000),
    PARSE("Parsing LIBSVM text", "images", 6000),
    PDHG("PDHG, per iteration", "rows", 200_000);

    public final String title;
    public final String items;
    public final int size;

    Work(String title, String items, int size) {
      this.title = title;
      this.items = items;
      this.size = size;
    }
  }

  private static final long WARM_NANOS = 2_000_000_000L;
  private static final long TIMED_NANOS = 8_000_000_000L;
  private static final Options OPTIONS = Options.defaults().backend(Backend.SIMD);

  private GrowthTrials() {}

  /** The arguments are the work and its size. Prints the mean seconds of a warm run. */
  public static void main(String[] arguments) throws IOException {
    int size = Integer.parseInt(arguments[1]);
    double seconds =
        switch (Work.valueOf(arguments[0])) {
          case DENOISE -> denoise((int) Math.round(Math.sqrt(size)));
          case PREDICT -> predict(size);
          case PARSE -> parse(BenchmarkFiles.fashion("train", size));
          case PDHG -> pdhg(size);
        };
    System.out.println("{\"seconds\":" + seconds + "}");
  }

  private interface Task {
    void run() throws IOException;
  }

  private interface Sample {
    double seconds() throws IOException;
  }

  /**
   * Both sizes get about the same span of time. A short run, or the best of many, could fall
   * between the spells in which a shared machine is slow, and a long one cannot.
   */
  private static double mean(long nanos, Sample sample) throws IOException {
    DoubleSummaryStatistics all = new DoubleSummaryStatistics();
    long begin = System.nanoTime();
    do {
      all.accept(sample.seconds());
    } while (System.nanoTime() - begin < nanos);
    return all.getAverage();
  }

  private static double warm(Task task) throws IOException {
    Sample run =
        () -> {
          long start = System.nanoTime();
          task.run();
          return (System.nanoTime() - start) / 1e9;
        };
    mean(WARM_NANOS, run);
    return mean(TIMED_NANOS, run);
  }

  private static double denoise(int side) throws IOException {
    Denoise problem =
        Denoise.totalVariation(ImageFiles.read(BenchmarkFiles.photograph(side)).pixels())
            .lambda(BenchmarkFiles.LAMBDA);
    return mean(TIMED_NANOS, () -> perIteration(problem::solve, 20, 80));
  }

  private static double predict(int count) throws IOException {
    Samples images = LibsvmData.read(BenchmarkFiles.fashion("train", count)).samples();
    try (Predictor predictor =
        SvmProblem.FASHION.pose().solve(OPTIONS).solution().predictor(OPTIONS)) {
      return warm(() -> predictor.predict(images));
    }
  }

  private static double parse(Path file) throws IOException {
    return warm(() -> LibsvmData.read(file));
  }

  private static double pdhg(int rows) throws IOException {
    Program program = RandomProgram.of(rows);
    return mean(
        TIMED_NANOS,
        () -> perIteration(options -> program.solve(ProgramMethod.PDHG, options), 64, 192));
  }

  /** Times the iterations between two checks of one solve, which leaves out its set-up. */
  private static double perIteration(Function<Options, Result<?>> solve, long from, long to) {
    Map<Long, Long> nanos = new HashMap<>();
    Router.installed().provider(Backend.SIMD).warmUp();
    Result<?> result =
        solve.apply(
            OPTIONS
                .tolerance(0)
                .checkEvery((int) from)
                .maxIterations(to + 1)
                .progress(check -> nanos.putIfAbsent(check.iteration(), System.nanoTime())));
    Long start = nanos.get(from);
    Long end = nanos.get(to);
    if (start == null || end == null) {
      throw new IllegalStateException("The solve ended early, as " + result.status() + ".");
    }
    return (end - start) / 1e9 / (to - from);
  }
}
