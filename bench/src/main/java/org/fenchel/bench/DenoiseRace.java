package org.fenchel.bench;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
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
final class DenoiseRace {
  private static final String SCRIPT = "bench/peers/denoise.py";

  /** Searching for a count takes scikit-image too long above this side. */
  private static final int LARGEST_SEARCH = 1024;

  /** The objective that Fenchel reaches on an image by default, and a far tighter bound. */
  record Goal(Path image, double objective, double optimum) {
    static Goal of(Path image) throws IOException {
      Denoise problem =
          Denoise.totalVariation(ImageFiles.read(image).pixels()).lambda(Inputs.LAMBDA);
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

  private static final Map<Path, Timed> MATCHES = new HashMap<>();

  private DenoiseRace() {}

  static void warm(int side, Session session) throws IOException, InterruptedException {
    Goal goal = Goal.of(Inputs.photograph(side));
    Map<String, Double> ours = session.headline().warm(DenoiseBenchmark.class, "side", side);
    String work = "Denoise " + side + "², warm";
    session.attempt(
        work,
        () -> {
          Timed theirs = plainC(goal);
          String peer =
              "Our own plain C with OpenMP" + Peers.threads(Session.CORES) + iterations(theirs);
          return goal.judge(
              new Row(work).race(peer, theirs.number("seconds"), ours).atLeast(5),
              theirs.number("objective"));
        });
    session.attempt(
        work,
        () -> {
          String peer = Peers.scikitImage() + Peers.ONE_THREAD;
          Timed theirs =
              match(side > LARGEST_SEARCH ? Goal.of(Inputs.photograph(LARGEST_SEARCH)) : goal);
          if (side > LARGEST_SEARCH) {
            theirs =
                Timed.run(Peers.PYTHON, SCRIPT, "time", goal.image(), Inputs.LAMBDA, count(theirs));
          }
          return goal.judge(
              new Row(work)
                  .race(peer + iterations(theirs), theirs.number("seconds"), ours)
                  .atLeast(200),
              theirs.number("objective"));
        });
  }

  static void command(Session session) throws IOException, InterruptedException {
    String peer = "A script with " + Peers.scikitImage() + Peers.ONE_THREAD;
    Goal goal = Goal.of(Inputs.photograph(1024));
    Path out = Inputs.scratch("denoised.png");
    Timed match = match(goal);
    Timed theirs =
        Timed.run(Peers.PYTHON, SCRIPT, "run", goal.image(), Inputs.LAMBDA, count(match), out);
    Map<String, Timed> ours =
        session.headline().command("denoise", goal.image(), out, "--lambda", Inputs.LAMBDA);
    Row row = new Row("`denoise` 1024², whole command");
    row.race(peer + iterations(match), theirs.seconds(), Timed.seconds(ours)).atLeast(30);
    session.add(goal.judge(row, match.number("objective")));
  }

  /** Returns scikit-image's run with a count of iterations that matches the goal. */
  static Timed match(Goal goal) throws IOException, InterruptedException {
    Timed match = MATCHES.get(goal.image());
    if (match == null) {
      match =
          Timed.run(
              Peers.PYTHON,
              SCRIPT,
              "match",
              goal.image(),
              Inputs.LAMBDA,
              goal.optimum(),
              goal.objective());
      MATCHES.put(goal.image(), match);
    }
    return match;
  }

  static long count(Timed run) {
    return (long) run.number("iterations");
  }

  private static String iterations(Timed run) {
    return ", " + Figures.count(count(run)) + " iterations";
  }

  private static Timed plainC(Goal goal) throws IOException, InterruptedException {
    Dense pixels = Dense.of(ImageFiles.read(goal.image()).pixels());
    ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * pixels.length());
    bytes.order(ByteOrder.nativeOrder()).asFloatBuffer().put(pixels.toFloatArray());
    Path file = Files.write(Inputs.scratch("pixels.floats"), bytes.array());
    // It stops as far from the optimum as scikit-image does.
    double objective = goal.optimum() * (1 + 1.05 * goal.excess(goal.objective()));
    return Timed.run(
        Peers.compile("denoise"), file, pixels.rows(), Inputs.LAMBDA, objective, Session.CORES);
  }
}
