package org.fenchel.bench;

import java.io.IOException;
import java.nio.file.Path;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Fourier;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Workspace;
import org.openjdk.jmh.runner.RunnerException;

/**
 * The real 2-D transform in {@code f32} on one thread, beside FFTW with a measured plan and
 * JTransforms.
 */
final class FourierRace {
  private static final String SOURCE = "bench/peers/fourier.c";

  private FourierRace() {}

  static void measure(Table table) throws IOException, InterruptedException, RunnerException {
    // The compiler repeats the bare name of a library that it cannot find.
    if (!Timed.run("cc", "-print-file-name=libfftw3f.so").out().contains("/")) {
      throw new Missing("Debian's libfftw3-dev");
    }
    Path driver = Inputs.scratch("fourier");
    Timed.run("cc", "-O2", "-o", driver, SOURCE, "-lfftw3f", "-lm");
    for (int side : new int[] {512, 1000, 2048}) {
      String[] theirs = Timed.run(driver, side).out().strip().split(" ", -1);
      double difference = Math.abs(peak(side) / Double.parseDouble(theirs[2]) - 1);
      String work = "Real FFT " + side + "², one thread";
      double ours = Table.warm(FourierBenchmark.class, "extents", side + "x" + side);
      table.race(
          work,
          ours,
          theirs[0],
          Double.parseDouble(theirs[1]),
          difference < 1e-5,
          "largest coefficients differ by " + Table.small(difference));
      difference = Math.abs(peak(side) / JTransformsBenchmark.peak(side) - 1);
      table.race(
          work,
          ours,
          "JTransforms 3.2",
          Table.warm(JTransformsBenchmark.class, "side", "" + side),
          difference < 1e-5,
          "largest coefficients differ by " + Table.small(difference));
    }
  }

  /** Returns the largest modulus in the spectrum, which does not depend on its layout. */
  private static double peak(int side) {
    try (Workspace workspace = Router.open(Backend.SIMD, 1)) {
      Shape shape = Shape.of(side, side);
      Fourier plan = Fourier.real(shape, Precision.F32, workspace);
      Tensor spectrum = FourierBenchmark.spectrum(plan, Precision.F32, workspace);
      plan.forward(FourierBenchmark.signal(shape), spectrum);
      Fourier.multiply(spectrum, spectrum, true, spectrum);
      return Math.sqrt(spectrum.normInfinity());
    }
  }
}
