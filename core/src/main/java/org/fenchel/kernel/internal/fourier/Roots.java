package org.fenchel.kernel.internal.fourier;

/** The roots of unity {@code e^(−2πik/n)}, exact on the axes and equally accurate for every k. */
public final class Roots {
  private Roots() {}

  public static double real(long k, long n) {
    return cosine(4 * k, n);
  }

  /** Returns {@code −sin θ = cos(θ + π/2)}. */
  public static double imaginary(long k, long n) {
    return cosine(4 * k + n, n);
  }

  /** Returns {@code cos(π/2 · a/n)}, with the angle folded into the first octant in integers. */
  private static double cosine(long a, long n) {
    long turn = Math.floorMod(a, 4 * n);
    long half = Math.min(turn, 4 * n - turn);
    long quarter = Math.min(half, 2 * n - half);
    double value =
        2 * quarter <= n
            ? StrictMath.cos(Math.PI / 2 * quarter / n)
            : StrictMath.sin(Math.PI / 2 * (n - quarter) / n);
    return half > n ? -value : value;
  }
}
