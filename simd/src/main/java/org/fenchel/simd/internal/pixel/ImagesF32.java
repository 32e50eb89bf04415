package org.fenchel.simd.internal.pixel;

import java.util.Arrays;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.image.ImageKernels;
import org.fenchel.kernel.internal.image.PeriodicTv;
import org.fenchel.kernel.internal.image.PixelFit;
import org.fenchel.kernel.internal.image.Reflection;
import org.fenchel.kernel.internal.image.TvArrays;
import org.fenchel.kernel.internal.image.TvMeter;
import org.fenchel.kernel.internal.image.TvSplitting;
import org.fenchel.simd.internal.loop.Chunks;
import org.fenchel.simd.internal.loop.WorkerArraysF32;
import org.fenchel.simd.internal.tv.TvMeasure;
import org.fenchel.simd.internal.tv.TvSplittingF32;
import org.fenchel.simd.internal.vector.ArithmeticF32;
import org.fenchel.simd.internal.vector.Conversion;

/** The kernels of data terms, over chunks that stay in the cache between the loops of a pass. */
public final class ImagesF32 implements ImageKernels {
  /** The few arrays of a pass fit the first-level cache at this length. */
  private static final int RUN = 1024;

  private final Chunks chunks;
  private final WorkerArraysF32 scratch;
  private final Widened[] widened;

  /** One thread's run of pixels and of their data, in {@code double}. */
  private static final class Widened {
    final double[] x = new double[RUN];
    final double[] f = new double[RUN];
    final FitSums sums = new FitSums(RUN);
  }

  private interface RunSum {
    double of(Widened run, int n);
  }

  public ImagesF32(Chunks chunks) {
    this.chunks = chunks;
    scratch = new WorkerArraysF32(chunks);
    widened = new Widened[chunks.workers().threads()];
    Arrays.setAll(widened, worker -> new Widened());
  }

  @Override
  public void prox(PixelFit fit, double step, Dense data, Dense x, Dense out) {
    chunks.forEach(
        out.length(),
        (worker, from, to) ->
            LossRowsF32.prox(
                fit,
                step,
                x.floats(),
                x.offset() + from,
                data.floats(),
                data.offset() + from,
                out.floats(),
                out.offset() + from,
                to - from));
  }

  @Override
  public double value(PixelFit fit, Dense data, Dense x) {
    return sum(
        data,
        x,
        (run, n) -> {
          FitSums.project(fit, run.x, run.f, n);
          return run.sums.value(fit, run.x, run.f, n);
        });
  }

  @Override
  public double conjugate(PixelFit fit, Dense data, double scale, Dense y) {
    return sum(data, y, (run, n) -> run.sums.conjugate(fit, scale, run.x, run.f, n));
  }

  private double sum(Dense data, Dense x, RunSum term) {
    return chunks.sum(
        x.length(),
        (worker, from, to) -> {
          Widened run = widened[worker];
          double sum = 0;
          for (int done = 0; done < to - from; done += RUN) {
            int n = Math.min(RUN, to - from - done);
            Conversion.toDoubles(x, from + done, run.x, 0, n);
            Conversion.toDoubles(data, from + done, run.f, 0, n);
            sum += term.of(run, n);
          }
          return sum;
        });
  }

  @Override
  public void reflect(Reflection pass, PixelFit fit, Dense data, Dense kx, Dense state, Dense out) {
    float alpha = (float) pass.relaxation();
    float scale = (float) pass.scale();
    chunks.forEach(
        out.length(),
        (worker, from, to) -> {
          // v from 0, and z from RUN
          float[] s = scratch.of(worker, 2 * RUN);
          for (int done = 0; done < to - from; done += RUN) {
            int n = Math.min(RUN, to - from - done);
            int at = from + done;
            int wi = state.offset() + at;
            int oi = out.offset() + at;
            ArithmeticF32.COMBINE.run(
                alpha, 1, kx.floats(), kx.offset() + at, state.floats(), wi, s, 0, n);
            LossRowsF32.prox(fit, pass.gamma(), s, 0, data.floats(), data.offset() + at, s, RUN, n);
            if (pass.advances()) {
              ArithmeticF32.COMBINE.run(-alpha, 1, s, RUN, s, 0, state.floats(), wi, n);
            }
            ArithmeticF32.COMBINE.run(
                pass.advances() ? 2 : -1, pass.advances() ? -1 : 1, s, RUN, s, 0, s, 0, n);
            if (pass.adds()) {
              ArithmeticF32.COMBINE.run(scale, 1, s, 0, out.floats(), oi, out.floats(), oi, n);
            } else {
              ArithmeticF32.SCALE.run(scale, 0, s, 0, s, 0, out.floats(), oi, n);
            }
          }
        });
  }

  @Override
  public TvSplitting splitting(PeriodicTv term, int channels) {
    return new TvSplittingF32(term, channels, chunks.workers());
  }

  @Override
  public TvMeter meter(TvArrays arrays, TvMeter.Margins margins) {
    return new TvMeasure(arrays, margins, chunks.workers());
  }
}
