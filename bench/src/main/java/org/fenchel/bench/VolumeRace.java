package org.fenchel.bench;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Random;
import org.fenchel.imaging.Denoise;
import org.fenchel.io.internal.NpyWriter;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;

/**
 * Denoising a volume beside scikit-image. That would take too long to reach Fenchel's objective, so
 * it gets a fixed number of iterations, and Fenchel is timed to the first of its usual checks that
 * finds an objective at least as low.
 */
final class VolumeRace {
  private static final int SIDE = 256;
  private static final int PEER_ITERATIONS = 1000;
  private static final double NOISE = 0.1;
  private static final int RUNS = 5;
  private static final String PYTHON = "/usr/bin/python3";
  private static final Options OPTIONS =
      Options.defaults().backend(Backend.SIMD).precision(Precision.F32).tolerance(1e-4);

  /** In the unit cube: the centre, the three radii, and the brightness added at the centre. */
  private static final double[][] ELLIPSOIDS = {
    {0.5, 0.5, 0.5, 0.45, 0.4, 0.35, 0.4},
    {0.4, 0.4, 0.45, 0.2, 0.12, 0.15, 0.4},
    {0.65, 0.6, 0.55, 0.1, 0.18, 0.12, -0.3},
    {0.3, 0.68, 0.5, 0.06, 0.06, 0.1, 0.5}
  };

  private VolumeRace() {}

  static void measure(Table table) throws IOException, InterruptedException {
    measure(table, SIDE);
  }

  static void measure(Table table, int side) throws IOException, InterruptedException {
    if (!Timed.run(PYTHON, "-c", "import importlib.util as i; print(i.find_spec('skimage'))")
        .out()
        .contains("skimage")) {
      throw new Missing("Debian's python3-skimage");
    }
    Tensor volume = phantom(side);
    String[] theirs =
        Timed.run(
                PYTHON, "bench/peers/volume.py", save(volume, side), Inputs.LAMBDA, PEER_ITERATIONS)
            .out()
            .strip()
            .split(" ", -1);
    double goal = Double.parseDouble(theirs[2]);
    Denoise problem = Denoise.totalVariation(volume).lambda(Inputs.LAMBDA);
    Result<Tensor> converged = problem.solve(OPTIONS);
    double optimum = converged.lowerBound().orElseThrow();
    long iterations =
        converged.history().stream()
            .filter(check -> check.objective() <= goal)
            .mapToLong(Checkpoint::iteration)
            .findFirst()
            .orElse(converged.iterations());
    Options matched = OPTIONS.maxIterations(iterations);
    double objective = problem.solve(matched).objective();
    table.race(
        "Denoise " + side + "³, warm",
        medianSeconds(problem, matched),
        "scikit-image " + theirs[0] + ", " + PEER_ITERATIONS + " iterations",
        Double.parseDouble(theirs[1]),
        objective <= goal,
        "timed to the first check at or below the peer's objective, after "
            + iterations
            + " iterations: at most "
            + Table.small(objective / optimum - 1)
            + " and "
            + Table.small(goal / optimum - 1)
            + " above the optimum. A gap of "
            + Table.small(converged.gap().orElseThrow())
            + " takes "
            + Table.seconds(medianSeconds(problem, OPTIONS)));
  }

  private static double medianSeconds(Denoise problem, Options options) {
    double[] seconds = new double[RUNS];
    for (int run = 0; run < RUNS; run++) {
      long start = System.nanoTime();
      problem.solve(options);
      seconds[run] = (System.nanoTime() - start) / 1e9;
    }
    Arrays.sort(seconds);
    return seconds[RUNS / 2];
  }

  /** Returns ellipsoids that fade to half their brightness at the rim, with noise. */
  private static Tensor phantom(int side) {
    Random random = new Random(1);
    float[] voxels = new float[side * side * side];
    for (int i = 0; i < voxels.length; i++) {
      int[] at = {i / side / side, i / side % side, i % side};
      double value = 0.1 + NOISE * random.nextGaussian();
      for (double[] ellipsoid : ELLIPSOIDS) {
        double square = 0;
        for (int axis = 0; axis < 3; axis++) {
          double offset = ((at[axis] + 0.5) / side - ellipsoid[axis]) / ellipsoid[3 + axis];
          square += offset * offset;
        }
        value += square < 1 ? ellipsoid[6] * (1 - square / 2) : 0;
      }
      voxels[i] = (float) value;
    }
    return Tensor.wrap(voxels, side, side, side);
  }

  private static Path save(Tensor volume, int side) throws IOException {
    Path file = Inputs.scratch("volume-" + side + ".npy");
    try (OutputStream out = Files.newOutputStream(file)) {
      double[] values = volume.toDoubleArray();
      NpyWriter.start(out, Precision.F32, Collections.nCopies(3, (long) side))
          .write(values, 0, values.length);
    }
    return file;
  }
}
