package org.fenchel.bench.rows;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fenchel.bench.BenchmarkFiles;
import org.fenchel.bench.ComparisonRun;
import org.fenchel.bench.FirstSolve;
import org.fenchel.bench.TimedProcess;
import org.fenchel.bench.report.Figures;
import org.fenchel.bench.report.Row;

/** A cold denoising in a JVM with no tuning flags and no class archive, beside the launcher's. */
public final class FirstSolveRows {
  /** Such a program has the jars of core, simd and io, and those that they need. */
  private static final Pattern NEEDED =
      Pattern.compile(
          "bench.target.classes|fenchel-(core|simd|io)|twelvemonkeys|metadata-extractor|xmpcore");

  private FirstSolveRows() {}

  public static void measure(ComparisonRun session) throws IOException, InterruptedException {
    Path image = BenchmarkFiles.photograph(512);
    Path out = BenchmarkFiles.scratch("denoised.png");
    String classPath =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
            .filter(NEEDED.asPredicate())
            .collect(Collectors.joining(File.pathSeparator));
    Map<String, TimedProcess> hosted =
        session
            .hosts()
            .median(
                column ->
                    TimedProcess.run(
                        column.java(classPath, FirstSolve.class.getName()),
                        image,
                        out,
                        BenchmarkFiles.LAMBDA));
    Map<String, TimedProcess> launched =
        session.hosts().command("denoise", image, out, "--lambda", BenchmarkFiles.LAMBDA);
    session.add(
        row(
            "First 512² denoise, with reading and writing",
            hosted,
            launched,
            TimedProcess::seconds));
    session.add(
        row(
            "First 512² denoise, the solve alone",
            hosted,
            launched,
            run -> run.number("solve_seconds")));
  }

  private static Row row(
      String work,
      Map<String, TimedProcess> hosted,
      Map<String, TimedProcess> launched,
      ToDoubleFunction<TimedProcess> time) {
    Row row = new Row(work).against("`./fenchel denoise`").atMost(2);
    boolean same = true;
    for (Map.Entry<String, TimedProcess> host : hosted.entrySet()) {
      TimedProcess launch = Objects.requireNonNull(launched.get(host.getKey()));
      double slow = time.applyAsDouble(host.getValue());
      double fast = time.applyAsDouble(launch);
      row.cell(host.getKey(), Figures.seconds(slow) + " for " + Figures.seconds(fast), slow / fast);
      same &= host.getValue().number("objective") == launch.number("objective");
    }
    return row.accuracy(same, same ? "the same objective" : "the objectives differ");
  }
}
