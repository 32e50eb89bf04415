package org.fenchel.kernel.internal.reference;

import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.backend.MapKernels;
import org.fenchel.kernel.internal.backend.SoftplusProx;

final class ReferenceMaps implements MapKernels {
  static final MapKernels INSTANCE = new ReferenceMaps();

  private ReferenceMaps() {}

  @Override
  public void affine(double a, Dense x, double b, Dense out) {
    for (int i = 0; i < out.length(); i++) {
      out.set(i, a * x.get(i) + b);
    }
  }

  @Override
  public void minimum(Dense x, Dense y, Dense out) {
    for (int i = 0; i < out.length(); i++) {
      out.set(i, Math.min(x.get(i), y.get(i)));
    }
  }

  @Override
  public void maximum(Dense x, Dense y, Dense out) {
    for (int i = 0; i < out.length(); i++) {
      out.set(i, Math.max(x.get(i), y.get(i)));
    }
  }

  @Override
  public void sign(Dense x, Dense out) {
    for (int i = 0; i < out.length(); i++) {
      out.set(i, Math.signum(x.get(i)));
    }
  }

  @Override
  public void sqrt(Dense x, Dense out) {
    for (int i = 0; i < out.length(); i++) {
      out.set(i, Math.sqrt(x.get(i)));
    }
  }

  @Override
  public void log(Dense x, Dense out) {
    for (int i = 0; i < out.length(); i++) {
      out.set(i, StrictMath.log(x.get(i)));
    }
  }

  @Override
  public void xlogy(Dense x, Dense y, Dense out) {
    for (int i = 0; i < out.length(); i++) {
      boolean vanishes = x.get(i) == 0 && !Double.isNaN(y.get(i));
      out.set(i, vanishes ? 0 : x.get(i) * StrictMath.log(y.get(i)));
    }
  }

  @Override
  public void hardThreshold(Dense x, double t, Dense out) {
    for (int i = 0; i < out.length(); i++) {
      out.set(i, Math.abs(x.get(i)) <= t ? 0 : x.get(i));
    }
  }

  @Override
  public void softplus(Dense x, Dense out) {
    for (int i = 0; i < out.length(); i++) {
      out.set(i, Math.max(x.get(i), 0) + StrictMath.log1p(StrictMath.exp(-Math.abs(x.get(i)))));
    }
  }

  @Override
  public void sigmoid(Dense x, Dense out) {
    for (int i = 0; i < out.length(); i++) {
      double e = StrictMath.exp(-Math.abs(x.get(i)));
      out.set(i, (x.get(i) < 0 ? e : 1) / (1 + e));
    }
  }

  @Override
  public void softplusProx(double gamma, Dense x, Dense out) {
    SoftplusProx prox = new SoftplusProx(gamma);
    for (int i = 0; i < out.length(); i++) {
      out.set(i, prox.at(x.get(i)));
    }
  }

  @Override
  public double max(Dense x) {
    double max = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < x.length(); i++) {
      max = Math.max(max, x.get(i));
    }
    return max;
  }
}
