package org.fenchel.bench.rows;

import java.io.IOException;
import java.util.Map;
import org.fenchel.bench.ComparisonRun;
import org.fenchel.bench.Configurations;
import org.fenchel.bench.Peers;
import org.fenchel.bench.TimedProcess;
import org.fenchel.bench.jmh.FourierBenchmark;
import org.fenchel.bench.jmh.JTransformsBenchmark;
import org.fenchel.bench.report.Figures;
import org.fenchel.bench.report.Row;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Fourier;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Workspace;
import org.jtransforms.fft.FloatFFT_2D;

/**
 * The real 2-D transform in {@code f32} on one thread, beside FFTW with a measured plan and
 * JTransforms.
 */
public final class FourierRows {
  private FourierRows() {}

  public static void measure(ComparisonRun session) throws IOException, InterruptedException {
    for (int side : new int[] {512, 1000, 2048}) {
      String work = "Real FFT " + side + "², one thread";
      Map<String, Double> ours =
          session.devices().warm(FourierBenchmark.class, "extents", side + "x" + side);
      session.attempt(
          work,
          () -> {
            String[] theirs =
                TimedProcess.run(Peers.compile("fourier", "fftw3f"), side)
                    .out()
                    .strip()
                    .split(" ", -1);
            return judged(work, side, Double.parseDouble(theirs[2]))
                .race(theirs[0] + Peers.ONE_THREAD, Double.parseDouble(theirs[1]), ours)
                .atLeast(side == 512 ? 0.9 : 1);
          });
      Configurations hosts = session.hosts();
      double theirs = hosts.warm(hosts.all().get(0), JTransformsBenchmark.class, "side", side);
      session.add(
          judged(work, side, JTransformsBenchmark.peak(side))
              .race(Peers.jar("JTransforms", FloatFFT_2D.class) + Peers.ONE_THREAD, theirs, ours)
              .atLeast(3));
    }
  }

  private static Row judged(String work, int side, double theirPeak) {
    double difference = Math.abs(peak(side) / theirPeak - 1);
    return new Row(work)
        .accuracy(difference < 1e-5, "largest coefficients differ by " + Figures.small(difference));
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
