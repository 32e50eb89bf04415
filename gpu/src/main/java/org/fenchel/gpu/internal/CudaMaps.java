package org.fenchel.gpu.internal;

import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.backend.MapKernels;

/** Launches {@code maps.cuh}. */
record CudaMaps(Launcher launcher) implements MapKernels {
  @Override
  public void affine(double a, Dense x, double b, Dense out) {
    launcher.elements("Affine", out.length(), a, x, b, out);
  }

  @Override
  public void minimum(Dense x, Dense y, Dense out) {
    launcher.elements("Minimum", out.length(), x, y, out);
  }

  @Override
  public void maximum(Dense x, Dense y, Dense out) {
    launcher.elements("Maximum", out.length(), x, y, out);
  }

  @Override
  public void sign(Dense x, Dense out) {
    launcher.elements("Sign", out.length(), x, out);
  }

  @Override
  public void sqrt(Dense x, Dense out) {
    launcher.elements("Sqrt", out.length(), x, out);
  }

  @Override
  public void log(Dense x, Dense out) {
    launcher.elements("Log", out.length(), x, out);
  }

  @Override
  public void xlogy(Dense x, Dense y, Dense out) {
    launcher.elements("Xlogy", out.length(), x, y, out);
  }

  @Override
  public void hardThreshold(Dense x, double t, Dense out) {
    launcher.elements("HardThreshold", out.length(), x, t, out);
  }

  @Override
  public void softplus(Dense x, Dense out) {
    launcher.elements("Softplus", out.length(), x, out);
  }

  @Override
  public void sigmoid(Dense x, Dense out) {
    launcher.elements("Sigmoid", out.length(), x, out);
  }

  @Override
  public void softplusProx(double gamma, Dense x, Dense out) {
    launcher.elements("SoftplusProx", out.length(), gamma, x, out);
  }

  @Override
  public double max(Dense x) {
    int n = x.length();
    return n == 0 ? Double.NEGATIVE_INFINITY : launcher.reduce("Largest", n, 0, 1, n, x)[0];
  }
}
