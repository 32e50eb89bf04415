package org.fenchel.linalg.internal;

/** Arithmetic on weight vectors, for host loops that run side by side and so share no workspace. */
public final class HostVectors {
  private HostVectors() {}

  public static double dot(double[] x, double[] y) {
    double even = 0;
    double odd = 0;
    int j = 0;
    for (; j + 1 < x.length; j += 2) {
      even += x[j] * y[j];
      odd += x[j + 1] * y[j + 1];
    }
    return even + odd + (j < x.length ? x[j] * y[j] : 0);
  }

  public static double norm1(double[] x) {
    double sum = 0;
    for (double value : x) {
      sum += Math.abs(value);
    }
    return sum;
  }

  /** {@code y += a·x}. */
  public static void add(double a, double[] x, double[] y) {
    for (int j = 0; j < x.length; j++) {
      y[j] += a * x[j];
    }
  }

  public static boolean isZero(double[] x) {
    for (double value : x) {
      if (value != 0) {
        return false;
      }
    }
    return true;
  }
}
