package org.fenchel.bench.rows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.fenchel.bench.BenchmarkFiles;
import org.fenchel.bench.BenchmarkImages;
import org.fenchel.bench.ComparisonRun;
import org.fenchel.bench.Configuration;
import org.fenchel.bench.PeakMemory;
import org.fenchel.bench.Peers;
import org.fenchel.bench.TimedProcess;
import org.fenchel.bench.report.Figures;
import org.fenchel.bench.report.Row;
import org.fenchel.io.image.Image;
import org.fenchel.io.image.ImageFiles;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.NdIndex;

/** Every image command beside the last release, and images that are large for their heap. */
public final class RestorationRows {
  private static final int SIDE = 2048;
  private static final double JVM_BYTES = 120e6;

  /**
   * An objective counts as equal if it is above the release's by less than this share of the
   * tolerance.
   */
  private static final double EQUAL = 0.1;

  private static final int MOST_TIGHTENINGS = 12;

  /**
   * A command with its default settings.
   *
   * @param damage the options of {@code degrade} that make its input
   * @param speedUp the target for its solve
   * @param bytes that for its memory per pixel
   */
  private record Job(String command, String damage, double tolerance, double speedUp, int bytes) {}

  private static final List<Job> JOBS =
      List.of(
          new Job("denoise", "--sigma 0.1", 1e-4, 1, 50),
          new Job("denoise --bounds 0,1", "--sigma 0.1", 1e-4, 4, 50),
          new Job("denoise --noise impulse", "--impulse 0.2", 1e-4, 5, 50),
          new Job("denoise --noise poisson", "--photons 50", 1e-4, 5, 50),
          new Job("inpaint", "--keep 0.25", 1e-3, 5, 50),
          new Job("inpaint --prior fourier", "--keep 0.25", 1e-3, 4, 100),
          new Job("deblur --psf gaussian:2", "--psf gaussian:2 --sigma 0.01", 1e-4, 4, 100),
          new Job(
              "deblur --psf gaussian:2 --bounds 0,1",
              "--psf gaussian:2 --sigma 0.01",
              1e-3,
              8,
              100),
          new Job("mri", "--kspace --keep 0.3 --sigma 0.01", 1e-4, 4, 100));

  private RestorationRows() {}

  /** Times the solves on the first JDK, with the two sides taking turns. */
  public static void besideRelease(ComparisonRun session) throws IOException, InterruptedException {
    Path release = Peers.release();
    Configuration column = session.hosts().all().get(0);
    List<Object> old = List.of("env", "JAVA_HOME=" + column.jdk().home(), release);
    for (Job job : JOBS) {
      List<Object> arguments = List.of(arguments(job), column.options(), "--json");
      List<PeakMemory> theirs = new ArrayList<>(List.of(PeakMemory.of(old, arguments)));
      double goal = theirs.get(0).run().number("objective");
      List<Object> tighter = List.of();
      PeakMemory run = PeakMemory.of(column.launcher(), arguments);
      for (int k = 1; k <= MOST_TIGHTENINGS && !isEqual(run, goal, job); k++) {
        tighter = List.of("--tol", job.tolerance() * Math.pow(0.7, k));
        run = PeakMemory.of(column.launcher(), arguments, tighter);
      }
      List<PeakMemory> ours = new ArrayList<>();
      for (int turn = 0; turn < (job.speedUp() > 1 ? 3 : 15); turn++) {
        ours.add(PeakMemory.of(column.launcher(), arguments, tighter));
        if (turn > 0) {
          theirs.add(PeakMemory.of(old, arguments));
        }
      }
      add(session, job, column.label(), median(theirs), median(ours), !tighter.isEmpty());
    }
  }

  private static boolean isEqual(PeakMemory run, double goal, Job job) {
    return run.run().number("objective") <= goal * (1 + EQUAL * job.tolerance());
  }

  private static List<Object> arguments(Job job) throws IOException, InterruptedException {
    List<String> words = List.of(job.command().split(" ", -1));
    Path input = BenchmarkFiles.scratch(words.get(0).equals("mri") ? "damaged.npy" : "damaged.png");
    List<Object> mask =
        words.get(0).equals("inpaint")
            ? List.of("--mask", BenchmarkFiles.scratch("mask.png"))
            : List.of();
    TimedProcess.run(
        "./fenchel",
        "degrade",
        BenchmarkImages.mosaic(SIDE),
        input,
        List.of(job.damage().split(" ", -1)),
        mask);
    return List.of(words, input, BenchmarkFiles.scratch("restored.png"), mask);
  }

  private static PeakMemory median(List<PeakMemory> runs) {
    runs.sort(Comparator.comparingDouble(RestorationRows::solveSeconds));
    return runs.get(runs.size() / 2);
  }

  private static double solveSeconds(PeakMemory peak) {
    return peak.run().number("solve_seconds");
  }

  private static void add(
      ComparisonRun session,
      Job job,
      String column,
      PeakMemory theirs,
      PeakMemory ours,
      boolean tightened) {
    double goal = theirs.run().number("objective");
    double excess = ours.run().number("objective") / goal - 1;
    String work = "`" + job.command() + "`";
    session.add(
        new Row(work + ", the solve")
            .race(
                "The release, " + (long) theirs.run().number("iterations") + " iterations",
                solveSeconds(theirs),
                Map.of(column, solveSeconds(ours)))
            .atLeast(job.speedUp())
            .accuracy(
                isEqual(ours, goal, job),
                (long) ours.run().number("iterations")
                    + " iterations"
                    + (tightened ? " with a tighter `--tol`" : "")
                    + "; objective "
                    + Figures.small(Math.abs(excess))
                    + (excess > 0 ? " higher" : " lower")
                    + "; whole command "
                    + Figures.seconds(ours.run().seconds())
                    + " for "
                    + Figures.seconds(theirs.run().seconds())));
    session.add(
        new Row(work + ", peak memory")
            .against(job.bytes() + " bytes a pixel")
            .atMost(1)
            .cell(column, Figures.rounded(perPixel(ours)) + " bytes", perPixel(ours) / job.bytes())
            .remark("the release takes " + Figures.rounded(perPixel(theirs))));
  }

  private static double perPixel(PeakMemory peak) {
    return (peak.bytes() - JVM_BYTES) / SIDE / SIDE;
  }

  /** A microscope's stack, with a PSF that is deep too. */
  public static void stack(ComparisonRun session) throws IOException, InterruptedException {
    Configuration column = session.hosts().all().get(0);
    Path psf = BenchmarkFiles.scratch("psf.npy");
    Path blurred = BenchmarkFiles.scratch("blurred.tif");
    ImageFiles.write(
        Image.of(
            NdIndex.tabulate(
                Shape.of(15, 25, 25),
                at ->
                    Math.exp(
                        -(Math.pow((at[0] - 7) / 2.0, 2)
                                + Math.pow((at[1] - 12) / 3.0, 2)
                                + Math.pow((at[2] - 12) / 3.0, 2))
                            / 2))),
        psf);
    TimedProcess.run(
        "./fenchel",
        "degrade",
        BenchmarkImages.volume(32, 512, 0),
        blurred,
        "--psf",
        psf,
        "--sigma",
        0.01);
    PeakMemory peak =
        PeakMemory.of(
            column.with("-Xmx1g").launcher(),
            "deblur",
            blurred,
            BenchmarkFiles.scratch("restored.tif"),
            "--psf",
            psf,
            column.options(),
            "--json");
    session.add(
        new Row("`deblur` 32 × 512 × 512 with a PSF of 15 × 25 × 25, in a heap of 1 GB")
            .cell(
                column.label(),
                Figures.seconds(peak.run().seconds()) + ", " + Figures.megabytes(peak.bytes()))
            .remark(describe(peak.run())));
  }

  /**
   * A volume sixteen times its heap once it is being solved, beside one that fits the same heap.
   */
  public static void largerThanMemory(ComparisonRun session)
      throws IOException, InterruptedException {
    Configuration column = session.hosts().all().get(0).with("-Xmx2g");
    Path output = BenchmarkFiles.scratch("restored.tif");
    TimedProcess fits =
        TimedProcess.run(
            column.launcher(),
            "denoise",
            BenchmarkImages.volume(192, 512, 0.05),
            output,
            column.options(),
            "--json");
    PeakMemory peak =
        PeakMemory.of(
            column.launcher(),
            "denoise",
            BenchmarkImages.volume(1024, 1024, 0.05),
            output,
            column.options(),
            "--json");
    Files.delete(output);
    double small = fits.seconds() / (192.0 * 512 * 512);
    double large = peak.run().seconds() / (1L << 30);
    session.add(
        new Row("`denoise` 1024³, 16-bit TIFF, in a heap of 2 GB, whole command")
            .against(
                "The time per voxel of 192 × 512 × 512, "
                    + describe(fits)
                    + ": "
                    + Figures.seconds(fits.seconds()))
            .atMost(2)
            .cell(
                column.label(),
                Figures.seconds(peak.run().seconds()) + ", " + Figures.megabytes(peak.bytes()),
                large / small)
            .accuracy(
                peak.run().number("gap") <= 1e-4,
                describe(peak.run()) + "; gap " + Figures.small(peak.run().number("gap"))));
  }

  private static String describe(TimedProcess run) {
    long tiles = (long) run.number("tiles");
    return (long) run.number("iterations")
        + " iterations in "
        + (tiles == 1 ? "one piece" : tiles + " tiles");
  }
}
