package org.fenchel.gpu.internal;

import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.backend.VectorKernels;

/** Launches {@code vectors.cuh}. */
record CudaVectors(Launcher launcher) implements VectorKernels {
  @Override
  public void fill(double value, Dense out) {
    launcher.elements("Fill", out.length(), value, out);
  }

  @Override
  public void copy(Dense x, Dense out) {
    launcher.elements(
        x.precision() == Precision.F32 ? "CopyFloats" : "CopyDoubles", out.length(), x, out);
  }

  @Override
  public void scale(double a, Dense x, Dense out) {
    launcher.elements("Scale", out.length(), a, x, out);
  }

  @Override
  public void combine(double a, Dense x, double b, Dense y, Dense out) {
    launcher.elements("Combine", out.length(), a, x, b, y, out);
  }

  @Override
  public void addScaledDifference(double a, Dense x, Dense y, Dense out) {
    launcher.elements("AddScaledDifference", out.length(), a, x, y, out);
  }

  @Override
  public void multiply(Dense x, Dense y, Dense out) {
    launcher.elements("Multiply", out.length(), x, y, out);
  }

  @Override
  public void divide(Dense x, Dense y, Dense out) {
    launcher.elements("Divide", out.length(), x, y, out);
  }

  @Override
  public void exp(Dense x, Dense out) {
    launcher.elements("Exp", out.length(), x, out);
  }
}
