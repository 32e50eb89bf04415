package org.fenchel.bench.rows;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Random;
import org.fenchel.bench.BenchmarkFiles;
import org.fenchel.bench.ComparisonRun;
import org.fenchel.bench.Peers;
import org.fenchel.bench.TimedProcess;
import org.fenchel.bench.jmh.VolumeBenchmark;
import org.fenchel.bench.report.Figures;
import org.fenchel.bench.report.Row;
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
public final class VolumeRows {
  public static final int SIDE = 256;
  private static final int PEER_ITERATIONS = 1000;
  private static final double NOISE = 0.1;
  public static final Options OPTIONS =
      Options.defaults().backend(Backend.SIMD).precision(Precision.F32).tolerance(1e-4);

  /** In the unit cube: the centre, the three radii, and the brightness added at the centre. */
  private static final double[][] ELLIPSOIDS = {
    {0.5, 0.5, 0.5, 0.45, 0.4, 0.35, 0.4},
    {0.4, 0.4, 0.45, 0.2, 0.12, 0.15, 0.4},
    {0.65, 0.6, 0.55, 0.1, 0.18, 0.12, -0.3},
    {0.3, 0.68, 0.5, 0.06, 0.06, 0.1, 0.5}
  };

  private VolumeRows() {}

  public static void measure(ComparisonRun session) throws IOException, InterruptedException {
    String peer =
        Peers.scikitImage()
            + Peers.ONE_THREAD
            + ", "
            + Figures.count(PEER_ITERATIONS)
            + " iterations";
    Tensor volume = phantom(SIDE);
    TimedProcess theirs =
        TimedProcess.run(
            Peers.PYTHON,
            "bench/peers/volume.py",
            save(volume, SIDE),
            BenchmarkFiles.LAMBDA,
            PEER_ITERATIONS);
    double goal = theirs.number("objective");
    Denoise problem = Denoise.totalVariation(volume).lambda(BenchmarkFiles.LAMBDA);
    Result<Tensor> converged = problem.solve(OPTIONS);
    double optimum = converged.lowerBound().orElseThrow();
    long iterations =
        converged.history().stream()
            .filter(check -> check.objective() <= goal)
            .mapToLong(Checkpoint::iteration)
            .findFirst()
            .orElse(converged.iterations());
    double objective = problem.solve(OPTIONS.maxIterations(iterations)).objective();
    session.add(
        new Row("Denoise " + SIDE + "³, warm")
            .race(
                peer,
                theirs.number("seconds"),
                session.devices().warm(VolumeBenchmark.class, "iterations", iterations))
            .atLeast(50)
            .accuracy(
                objective <= goal,
                Figures.small(objective / optimum - 1)
                    + " and "
                    + Figures.small(goal / optimum - 1)
                    + " above the optimum"));
  }

  /** Returns ellipsoids that fade to half their brightness at the rim, with noise. */
  public static Tensor phantom(int side) {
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
    Path file = BenchmarkFiles.scratch("volume-" + side + ".npy");
    try (OutputStream out = Files.newOutputStream(file)) {
      double[] values = volume.toDoubleArray();
      NpyWriter.start(out, Precision.F32, Collections.nCopies(3, (long) side))
          .write(values, 0, values.length);
    }
    return file;
  }
}
