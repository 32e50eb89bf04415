package org.fenchel.bench.rows;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.fenchel.bench.BenchmarkFiles;
import org.fenchel.bench.ComparisonRun;
import org.fenchel.bench.Peers;
import org.fenchel.bench.TimedProcess;
import org.fenchel.bench.jmh.DenoiseBenchmark;
import org.fenchel.bench.report.Figures;
import org.fenchel.bench.report.Row;
import org.fenchel.imaging.Denoise;
import org.fenchel.io.image.ImageFiles;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.solver.Options;

/**
 * Denoising beside scikit-image and plain C, which get as many iterations as reach our objective.
 */
public final class DenoiseRows {
  private static final String SCRIPT = "bench/peers/denoise.py";

  /** Searching for a count takes scikit-image too long above this side. */
  private static final int LARGEST_SEARCH = 1024;

  /** The objective that Fenchel reaches on an image by default, and a far tighter bound. */
  record Goal(Path image, double objective, double optimum) {
    static Goal of(Path image) throws IOException {
      Denoise problem =
          Denoise.totalVariation(ImageFiles.read(image).pixels()).lambda(BenchmarkFiles.LAMBDA);
      Options options = Options.defaults().backend(Backend.SIMD);
      double optimum = problem.solve(options.tolerance(1e-6)).lowerBound().orElseThrow();
      return new Goal(image, problem.solve(options).objective(), optimum);
    }

    double excess(double reached) {
      return reached / optimum - 1;
    }

    /** A peer that ends nearer than Fenchel has been made to work longer than it had to. */
    Row judge(Row row, double theirs) {
      double share = excess(theirs) / excess(objective);
      return row.accuracy(
          share >= 0.95 && share <= 1.2,
          Figures.small(excess(objective))
              + " and "
              + Figures.small(excess(theirs))
              + " above the optimum");
    }
  }

  private static final Map<Path, TimedProcess> MATCHES = new HashMap<>();

  private DenoiseRows() {}

  public static void warm(int side, ComparisonRun session)
      throws IOException, InterruptedException {
    Goal goal = Goal.of(BenchmarkFiles.photograph(side));
    Map<String, Double> ours = session.headline().warm(DenoiseBenchmark.class, "side", side);
    String work = "Denoise " + side + "², warm";
    session.attempt(
        work,
        () -> {
          TimedProcess theirs = plainC(goal);
          String peer =
              "Our own plain C with OpenMP"
                  + Peers.threads(ComparisonRun.CORES)
                  + iterations(theirs);
          return goal.judge(
              new Row(work).race(peer, theirs.number("seconds"), ours).atLeast(5),
              theirs.number("objective"));
        });
    session.attempt(
        work,
        () -> {
          String peer = Peers.scikitImage() + Peers.ONE_THREAD;
          TimedProcess theirs =
              match(
                  side > LARGEST_SEARCH
                      ? Goal.of(BenchmarkFiles.photograph(LARGEST_SEARCH))
                      : goal);
          if (side > LARGEST_SEARCH) {
            theirs =
                TimedProcess.run(
                    Peers.PYTHON,
                    SCRIPT,
                    "time",
                    goal.image(),
                    BenchmarkFiles.LAMBDA,
                    count(theirs));
          }
          return goal.judge(
              new Row(work)
                  .race(peer + iterations(theirs), theirs.number("seconds"), ours)
                  .atLeast(200),
              theirs.number("objective"));
        });
  }

  public static void command(ComparisonRun session) throws IOException, InterruptedException {
    String peer = "A script with " + Peers.scikitImage() + Peers.ONE_THREAD;
    Goal goal = Goal.of(BenchmarkFiles.photograph(1024));
    Path out = BenchmarkFiles.scratch("denoised.png");
    TimedProcess match = match(goal);
    TimedProcess theirs =
        TimedProcess.run(
            Peers.PYTHON, SCRIPT, "run", goal.image(), BenchmarkFiles.LAMBDA, count(match), out);
    Map<String, TimedProcess> ours =
        session.headline().command("denoise", goal.image(), out, "--lambda", BenchmarkFiles.LAMBDA);
    Row row = new Row("`denoise` 1024², whole command");
    row.race(peer + iterations(match), theirs.seconds(), TimedProcess.seconds(ours)).atLeast(30);
    session.add(goal.judge(row, match.number("objective")));
  }

  /** Returns scikit-image's run with a count of iterations that matches the goal. */
  static TimedProcess match(Goal goal) throws IOException, InterruptedException {
    TimedProcess match = MATCHES.get(goal.image());
    if (match == null) {
      match =
          TimedProcess.run(
              Peers.PYTHON,
              SCRIPT,
              "match",
              goal.image(),
              BenchmarkFiles.LAMBDA,
              goal.optimum(),
              goal.objective());
      MATCHES.put(goal.image(), match);
    }
    return match;
  }

  static long count(TimedProcess run) {
    return (long) run.number("iterations");
  }

  private static String iterations(TimedProcess run) {
    return ", " + Figures.count(count(run)) + " iterations";
  }

  private static TimedProcess plainC(Goal goal) throws IOException, InterruptedException {
    Dense pixels = Dense.of(ImageFiles.read(goal.image()).pixels());
    ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * pixels.length());
    bytes.order(ByteOrder.nativeOrder()).asFloatBuffer().put(pixels.toFloatArray());
    Path file = Files.write(BenchmarkFiles.scratch("pixels.floats"), bytes.array());
    // It stops as far from the optimum as scikit-image does.
    double objective = goal.optimum() * (1 + 1.05 * goal.excess(goal.objective()));
    return TimedProcess.run(
        Peers.compile("denoise"),
        file,
        pixels.rows(),
        BenchmarkFiles.LAMBDA,
        objective,
        ComparisonRun.CORES);
  }
}
