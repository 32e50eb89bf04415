package org.fenchel.gpu.internal;

import java.util.List;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.image.ImageKernels;
import org.fenchel.kernel.internal.image.PeriodicTv;
import org.fenchel.kernel.internal.image.PixelFit;
import org.fenchel.kernel.internal.image.Reflection;
import org.fenchel.kernel.internal.image.TvArrays;
import org.fenchel.kernel.internal.image.TvMeter;
import org.fenchel.kernel.internal.image.TvSplitting;

/**
 * Launches {@code data_terms.cuh}.
 *
 * @param f64 launches the sums, which read arrays of either precision
 */
record CudaImages(Launcher launcher, Launcher f64) implements ImageKernels {
  @Override
  public void prox(PixelFit fit, double step, Dense data, Dense x, Dense out) {
    launcher.elements("FitProx", out.length(), fit, step, data, x, out);
  }

  @Override
  public double value(PixelFit fit, Dense data, Dense x) {
    int n = x.length();
    return f64.reduce("FitValue", n, 1, 0, n, fit, widened(data), widened(x))[0];
  }

  @Override
  public double conjugate(PixelFit fit, Dense data, double scale, Dense y) {
    int n = y.length();
    return f64.reduce("FitConjugate", n, 1, 0, n, fit, widened(data), scale, widened(y))[0];
  }

  @Override
  public void reflect(Reflection pass, PixelFit fit, Dense data, Dense kx, Dense state, Dense out) {
    launcher.elements("FitReflect", out.length(), pass, fit, data, kx, state, out);
  }

  @Override
  public TvSplitting splitting(PeriodicTv term, int channels) {
    return new CudaTvSplitting(launcher, f64, term, channels);
  }

  @Override
  public TvMeter meter(TvArrays arrays, TvMeter.Margins margins) {
    return new CudaTvMeter(launcher, arrays, margins);
  }

  /** Returns the fields of a {@code Widened}. */
  private static List<?> widened(Dense array) {
    return List.of(array, array.precision() == Precision.F64);
  }
}
