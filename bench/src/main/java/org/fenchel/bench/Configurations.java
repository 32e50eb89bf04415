package org.fenchel.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Takes one measurement in several columns. The answers are by column. */
public record Configurations(List<Configuration> all, boolean quick) {
  private static final int RUNS = 5;
  private static final int QUICK_RUNS = 3;

  /** A measurement that is taken once in each column of a table. */
  public interface Probe<T> {
    T in(Configuration column) throws IOException, InterruptedException;
  }

  public Configurations and(Configuration another) {
    return new Configurations(Stream.concat(all.stream(), Stream.of(another)).toList(), quick);
  }

  public <T> Map<String, T> each(Probe<T> probe) throws IOException, InterruptedException {
    Map<String, T> answers = new LinkedHashMap<>();
    for (Configuration column : all) {
      answers.put(column.label(), probe.in(column));
    }
    return answers;
  }

  /** Returns the run of median length among several of a process. */
  public Map<String, TimedProcess> median(Probe<TimedProcess> process)
      throws IOException, InterruptedException {
    return each(
        column -> {
          List<TimedProcess> runs = new ArrayList<>();
          while (runs.size() < (quick ? QUICK_RUNS : RUNS)) {
            runs.add(process.in(column));
          }
          runs.sort(Comparator.comparingDouble(TimedProcess::seconds));
          return runs.get(runs.size() / 2);
        });
  }

  /** Times {@code ./fenchel} with these arguments and {@code --json}. */
  public Map<String, TimedProcess> command(Object... arguments)
      throws IOException, InterruptedException {
    return median(
        column ->
            TimedProcess.run(column.launcher(), List.of(arguments), column.options(), "--json"));
  }

  /** Returns the median seconds of a JMH benchmark, given its parameters as names and values. */
  public Map<String, Double> warm(Class<?> benchmark, Object... parameters)
      throws IOException, InterruptedException {
    return each(column -> warm(column, benchmark, parameters));
  }

  public double warm(Configuration column, Class<?> benchmark, Object... parameters)
      throws IOException {
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .include(benchmark.getName())
            .jvm(column.jdk().java().toString())
            .jvmArgs(column.flags().toArray(String[]::new))
            .param("backend", column.backend().name())
            .timeUnit(TimeUnit.SECONDS)
            .verbosity(VerboseMode.SILENT)
            .shouldFailOnError(true);
    for (int p = 0; p < parameters.length; p += 2) {
      options.param(
          parameters[p].toString(),
          parameters[p + 1] instanceof Enum<?> constant
              ? constant.name()
              : parameters[p + 1].toString());
    }
    if (quick) {
      options.measurementIterations(QUICK_RUNS);
    }
    try {
      return new Runner(options.build())
          .runSingle()
          .getPrimaryResult()
          .getStatistics()
          .getPercentile(50);
    } catch (RunnerException e) {
      throw new IOException(benchmark.getSimpleName() + " failed on " + column.label(), e);
    }
  }
}
