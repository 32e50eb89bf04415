package org.fenchel.bench;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.Map;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** The rows of the comparison, printed as Markdown as soon as each is known. */
final class Table {
  private boolean unequal;

  Table() {
    System.out.println("| Work | Fenchel | Peer | Ratio | Accuracy |");
    System.out.println("|---|---|---|---|---|");
  }

  /** Returns the mean seconds of a JMH benchmark that reports milliseconds. */
  static double warm(Class<?> benchmark, String parameter, String value) throws RunnerException {
    return warm(benchmark, Map.of(parameter, value));
  }

  static double warm(Class<?> benchmark, Map<String, String> parameters) throws RunnerException {
    ChainedOptionsBuilder options = new OptionsBuilder().include(benchmark.getName());
    parameters.forEach(options::param);
    return new Runner(options.verbosity(VerboseMode.SILENT).shouldFailOnError(true).build())
            .runSingle()
            .getPrimaryResult()
            .getScore()
        / 1e3;
  }

  /** Adds a ratio, unless the two sides did not reach the same accuracy. */
  void race(String work, double ours, String peer, double theirs, boolean equal, String accuracy) {
    unequal |= !equal;
    String ratio = equal ? String.format(Locale.ROOT, "%.1f×", theirs / ours) : "UNEQUAL";
    row(work, seconds(ours), peer + ": " + seconds(theirs), ratio, accuracy);
  }

  void row(String... cells) {
    System.out.println("| " + String.join(" | ", cells) + " |");
  }

  static String seconds(double value) {
    return new BigDecimal(value, new MathContext(3)).toPlainString() + " s";
  }

  static String small(double value) {
    return String.format(Locale.ROOT, "%.1e", value);
  }

  boolean hasUnequalRows() {
    return unequal;
  }
}
