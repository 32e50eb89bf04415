package org.fenchel.bench;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Every race, in the order of the page. A name is its table's, a slash, and its own. */
final class Suite {
  /** Measures, and adds rows to the session. */
  interface Heat {
    void run(Session session) throws IOException, InterruptedException;
  }

  record Race(String name, boolean quick, Heat heat) {
    String table() {
      return name.substring(0, name.indexOf('/'));
    }
  }

  static final List<Race> RACES =
      List.of(
          quick("denoise/warm-512", session -> DenoiseRace.warm(512, session)),
          full("denoise/warm-4096", session -> DenoiseRace.warm(4096, session)),
          full("denoise/command", DenoiseRace::command),
          full("denoise/volume", VolumeRace::measure),
          quick("first/denoise", FirstSolveRows::measure),
          quick("svm/fashion", session -> SvmRace.train(SvmProblem.FASHION, session)),
          full("svm/a9a", session -> SvmRace.train(SvmProblem.A9A, session)),
          full("svm/ijcnn1", session -> SvmRace.train(SvmProblem.IJCNN1, session)),
          full("svm/w8a", session -> SvmRace.train(SvmProblem.W8A, session)),
          full("svm/reuters", session -> SvmRace.train(SvmProblem.REUTERS, session)),
          full("svm/default-cache", SvmRace::trainWithDefaultCache),
          full("svm/tune", SvmRace::tune),
          full("svm/predict", SvmRace::predict),
          full("linear/fashion", LinearRace::fashion),
          full("linear/reuters", session -> LinearRace.text("reuters", 11, session)),
          full("linear/news20", session -> LinearRace.text("news20.t", 4, session)),
          quick("lasso/reuters", session -> LassoRace.path(LassoProblem.REUTERS, session)),
          full("lasso/dense", session -> LassoRace.path(LassoProblem.DENSE, session)),
          full("interior/netlib", ProgramRace::netlib),
          full("pdhg/random", ProgramRace::random),
          full("pdhg/planted", ProgramRace::planted),
          full("batch/denoise", session -> BatchRows.race(1000, 512, session)),
          full("batch/spark", SparkRace::fashion),
          full("library/lbfgs", SmoothRace::lbfgs),
          full("library/cg", SmoothRace::conjugateGradient),
          full("library/allocation", AllocationRows::measure),
          full("fourier/real", FourierRace::measure),
          quick("gemm/openblas", GemmRace::measure),
          full("gemm/routing", RoutingRows::measure),
          quick("kernels/streaming", session -> KernelRows.measure(true, session)),
          full("kernels/arithmetic", session -> KernelRows.measure(false, session)),
          full("threads/solves", ThreadRows::measure),
          full("growth/tenfold", GrowthRows::measure),
          full("memory/image", MemoryRows::denoise),
          full("memory/fashion", MemoryRows::train),
          full("memory/rows", MemoryRows::manyRows),
          full("memory/batch", session -> BatchRows.memory(1000, 256, session)));

  private Suite() {}

  private static Race quick(String name, Heat heat) {
    return new Race(name, true, heat);
  }

  private static Race full(String name, Heat heat) {
    return new Race(name, false, heat);
  }

  /** Returns the races that a filter names; without one, all, or all that are quick. */
  static List<Race> select(List<String> filters, boolean quick) {
    return RACES.stream()
        .filter(
            race ->
                filters.isEmpty()
                    ? race.quick() || !quick
                    : filters.stream().anyMatch(race.name()::contains))
        .toList();
  }

  static Map<String, List<Race>> byTable(List<Race> races) {
    return races.stream()
        .collect(Collectors.groupingBy(Race::table, LinkedHashMap::new, Collectors.toList()));
  }
}
