package org.fenchel.kernel.internal.reference;

import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.image.ImageKernels;
import org.fenchel.kernel.internal.image.PeriodicTv;
import org.fenchel.kernel.internal.image.PixelFit;
import org.fenchel.kernel.internal.image.Reflection;
import org.fenchel.kernel.internal.image.TvArrays;
import org.fenchel.kernel.internal.image.TvMeter;
import org.fenchel.kernel.internal.image.TvSplitting;

final class ReferenceImages implements ImageKernels {
  static final ImageKernels INSTANCE = new ReferenceImages();

  private ReferenceImages() {}

  @Override
  public void prox(PixelFit fit, double step, Dense data, Dense x, Dense out) {
    for (int i = 0; i < out.length(); i++) {
      out.set(i, ReferenceLosses.prox(fit, step, data.get(i), x.get(i)));
    }
  }

  @Override
  public double value(PixelFit fit, Dense data, Dense x) {
    double sum = 0;
    for (int i = 0; i < x.length(); i++) {
      double f = data.get(i);
      sum += ReferenceLosses.value(fit, f, ReferenceLosses.project(fit, f, x.get(i)));
    }
    return sum;
  }

  @Override
  public double conjugate(PixelFit fit, Dense data, double scale, Dense y) {
    double sum = 0;
    for (int i = 0; i < y.length(); i++) {
      sum += ReferenceLosses.conjugate(fit, data.get(i), scale * y.get(i));
    }
    return sum;
  }

  @Override
  public void reflect(Reflection pass, PixelFit fit, Dense data, Dense kx, Dense state, Dense out) {
    for (int i = 0; i < out.length(); i++) {
      double v = state.get(i) + pass.relaxation() * kx.get(i);
      double z = ReferenceLosses.prox(fit, pass.gamma(), data.get(i), v);
      if (pass.advances()) {
        state.set(i, v - pass.relaxation() * z);
      }
      double result = pass.scale() * (pass.advances() ? 2 * z - v : v - z);
      out.set(i, pass.adds() ? out.get(i) + result : result);
    }
  }

  @Override
  public TvSplitting splitting(PeriodicTv term, int channels) {
    return new ReferenceTvSplitting(term);
  }

  @Override
  public TvMeter meter(TvArrays arrays, TvMeter.Margins margins) {
    return new ReferenceTvMeter(arrays, margins);
  }
}
