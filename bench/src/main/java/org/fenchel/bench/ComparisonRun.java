package org.fenchel.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.fenchel.bench.report.Row;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.internal.Router;
import org.fenchel.solver.Options;
import org.jspecify.annotations.Nullable;

/** One run of the comparison: the ways of running Fenchel here, and the rows so far. */
public final class ComparisonRun {
  public static final int CORES = Runtime.getRuntime().availableProcessors();

  private final boolean quick;
  private final List<Jdk> jdks;
  private final boolean gpu = Router.installed().obstacle(Backend.CUDA).isEmpty();
  private final List<Row> rows = new ArrayList<>();
  private @Nullable MachineLimits limits;

  ComparisonRun(boolean quick) throws IOException, InterruptedException {
    this.quick = quick;
    jdks = quick ? List.of(Jdk.current()) : Jdk.installed();
    // The first command on a JDK makes its class archive.
    hosts().each(column -> TimedProcess.run(column.launcher(), "--version"));
  }

  /** Returns the options of a benchmark, whose zero threads are all cores. */
  public static Options options(Backend backend, int threads) {
    return Options.defaults().backend(backend).threads(threads == 0 ? CORES : threads);
  }

  public boolean isQuick() {
    return quick;
  }

  /** Returns each JDK on the CPU. */
  public Configurations hosts() {
    return new Configurations(jdks.stream().map(jdk -> column(jdk, "", List.of())).toList(), quick);
  }

  /** Returns those, and the GPU if there is one. */
  public Configurations devices() {
    Configuration cuda = new Configuration("CUDA", jdks.get(0), List.of(), Backend.CUDA, true);
    return gpu ? hosts().and(cuda) : hosts();
  }

  /** Returns those, and the first JDK held to AVX2 on a processor that has it. */
  public Configurations headline() {
    Configuration narrow = column(jdks.get(0), ", AVX2", List.of("-XX:UseAVX=2"));
    return !quick && Processor.has("avx2") ? devices().and(narrow) : devices();
  }

  /** Commands get no back end unless there is a GPU, which they might then choose. */
  private Configuration column(Jdk jdk, String suffix, List<String> flags) {
    return new Configuration(jdk.label() + suffix, jdk, flags, Backend.SIMD, gpu);
  }

  public MachineLimits limits() throws IOException, InterruptedException {
    if (limits == null) {
      limits = MachineLimits.measure();
    }
    return limits;
  }

  String caption() {
    return CORES
        + " cores of "
        + Processor.description()
        + (gpu ? "; " + Router.installed().provider(Backend.CUDA).detail() : ", no GPU")
        + "; Java "
        + jdks.stream().map(Jdk::version).collect(Collectors.joining(" and "))
        + ".";
  }

  public void add(Row row) {
    System.out.println(row);
    rows.add(row);
  }

  /** The work that fills one row of a table. */
  public interface Measurement {
    Row take() throws IOException, InterruptedException;
  }

  /** Adds a row, or one that says what it lacks, where a comparison has several peers. */
  public void attempt(String work, Measurement measurement)
      throws IOException, InterruptedException {
    try {
      add(measurement.take());
    } catch (MissingException e) {
      add(e.row(work));
    }
  }

  List<Row> takeRows() {
    List<Row> taken = List.copyOf(rows);
    rows.clear();
    return taken;
  }
}
