package org.fenchel.kernel.internal.reference;

import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.backend.VectorKernels;

final class ReferenceVectors implements VectorKernels {
  @Override
  public void fill(double value, Dense out) {
    for (int i = 0; i < out.length(); i++) {
      out.set(i, value);
    }
  }

  @Override
  public void copy(Dense x, Dense out) {
    scale(1, x, out);
  }

  @Override
  public void scale(double a, Dense x, Dense out) {
    for (int i = 0; i < out.length(); i++) {
      out.set(i, a * x.get(i));
    }
  }

  @Override
  public void combine(double a, Dense x, double b, Dense y, Dense out) {
    for (int i = 0; i < out.length(); i++) {
      out.set(i, a * x.get(i) + b * y.get(i));
    }
  }

  @Override
  public void addScaledDifference(double a, Dense x, Dense y, Dense out) {
    for (int i = 0; i < out.length(); i++) {
      out.set(i, out.get(i) + a * (x.get(i) - y.get(i)));
    }
  }

  @Override
  public void multiply(Dense x, Dense y, Dense out) {
    for (int i = 0; i < out.length(); i++) {
      out.set(i, x.get(i) * y.get(i));
    }
  }

  @Override
  public void divide(Dense x, Dense y, Dense out) {
    for (int i = 0; i < out.length(); i++) {
      out.set(i, x.get(i) / y.get(i));
    }
  }

  @Override
  public void exp(Dense x, Dense out) {
    for (int i = 0; i < out.length(); i++) {
      out.set(i, StrictMath.exp(x.get(i)));
    }
  }
}
