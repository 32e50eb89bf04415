package org.fenchel.bench;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.fenchel.bench.jmh.LassoProblem;
import org.fenchel.bench.jmh.SvmProblem;
import org.fenchel.bench.rows.AllocationRows;
import org.fenchel.bench.rows.BatchRows;
import org.fenchel.bench.rows.DenoiseRows;
import org.fenchel.bench.rows.FirstSolveRows;
import org.fenchel.bench.rows.FourierRows;
import org.fenchel.bench.rows.GemmRows;
import org.fenchel.bench.rows.GrowthRows;
import org.fenchel.bench.rows.KernelRows;
import org.fenchel.bench.rows.LandmarkRows;
import org.fenchel.bench.rows.LassoRows;
import org.fenchel.bench.rows.LiblinearRows;
import org.fenchel.bench.rows.MemoryRows;
import org.fenchel.bench.rows.OneDalRows;
import org.fenchel.bench.rows.ProgramRows;
import org.fenchel.bench.rows.RestorationRows;
import org.fenchel.bench.rows.RoutingRows;
import org.fenchel.bench.rows.SmoothRows;
import org.fenchel.bench.rows.SparkRows;
import org.fenchel.bench.rows.SvmRows;
import org.fenchel.bench.rows.ThreadRows;
import org.fenchel.bench.rows.VolumeRows;

/** Every comparison, in the order of the page. A name is its table's, a slash, and its own. */
final class Suite {
  /** Measures, and adds rows to the session. */
  interface Heat {
    void run(ComparisonRun session) throws IOException, InterruptedException;
  }

  record Race(String name, boolean quick, Heat trial) {
    String table() {
      return name.substring(0, name.indexOf('/'));
    }
  }

  static final List<Race> RACES =
      List.of(
          quick("denoise/warm-512", session -> DenoiseRows.warm(512, session)),
          full("denoise/warm-4096", session -> DenoiseRows.warm(4096, session)),
          full("denoise/command", DenoiseRows::command),
          full("denoise/volume", VolumeRows::measure),
          quick("first/denoise", FirstSolveRows::measure),
          full("restoration/release", RestorationRows::besideRelease),
          full("large/stack", RestorationRows::stack),
          full("large/volume", RestorationRows::largerThanMemory),
          quick("svm/fashion", session -> SvmRows.train(SvmProblem.FASHION, session)),
          full("svm/a9a", session -> SvmRows.train(SvmProblem.A9A, session)),
          full("svm/ijcnn1", session -> SvmRows.train(SvmProblem.IJCNN1, session)),
          full("svm/w8a", session -> SvmRows.train(SvmProblem.W8A, session)),
          full("svm/reuters", session -> SvmRows.train(SvmProblem.REUTERS, session)),
          full("svm/default-cache", SvmRows::trainWithDefaultCache),
          full("svm/tune", SvmRows::tune),
          full("svm/predict", SvmRows::predict),
          full("onedal/train", OneDalRows::train),
          full("onedal/first", OneDalRows::firstSolve),
          full("onedal/predict", OneDalRows::predict),
          full("scale/classes", SvmRows::manyClasses),
          full("scale/landmarks", LandmarkRows::besideScikitLearn),
          full("scale/rows", LandmarkRows::growth),
          full("linear/fashion", LiblinearRows::fashion),
          full("linear/reuters", session -> LiblinearRows.text("reuters", 11, session)),
          full("linear/news20", session -> LiblinearRows.text("news20.t", 4, session)),
          quick("lasso/reuters", session -> LassoRows.path(LassoProblem.REUTERS, session)),
          full("lasso/dense", session -> LassoRows.path(LassoProblem.DENSE, session)),
          full("interior/netlib", ProgramRows::netlib),
          full("pdhg/random", ProgramRows::random),
          full("pdhg/planted", ProgramRows::planted),
          full("batch/denoise", session -> BatchRows.race(1000, 512, session)),
          full("batch/spark", SparkRows::fashion),
          full("library/lbfgs", SmoothRows::lbfgs),
          full("library/cg", SmoothRows::conjugateGradient),
          full("library/allocation", AllocationRows::measure),
          full("fourier/real", FourierRows::measure),
          quick("gemm/openblas", GemmRows::measure),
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

  private static Race quick(String name, Heat trial) {
    return new Race(name, true, trial);
  }

  private static Race full(String name, Heat trial) {
    return new Race(name, false, trial);
  }

  /** Returns the comparisons that a filter names; without one, all, or all that are quick. */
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
