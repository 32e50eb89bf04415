package org.fenchel.kernel.internal.fourier;

import java.util.stream.IntStream;

/** How the length of a transform is split into stages. */
public final class Radices {
  /** A stage costs its radix per element, and above this one Bluestein's method is cheaper. */
  private static final int LARGEST = 61;

  private Radices() {}

  /** Returns factors whose product is {@code n ≥ 1}: fours, and then primes in rising order. */
  public static int[] of(int n) {
    IntStream.Builder factors = IntStream.builder();
    int rest = n;
    for (; rest % 4 == 0; rest /= 4) {
      factors.add(4);
    }
    for (int p = 2; p <= rest / p; p++) {
      for (; rest % p == 0; rest /= p) {
        factors.add(p);
      }
    }
    if (rest > 1) {
      factors.add(rest);
    }
    return factors.build().toArray();
  }

  /** Returns whether a prime factor is so large that the transform goes through a {@link Chirp}. */
  public static boolean needChirp(int n) {
    int[] factors = of(n);
    return factors.length > 0 && factors[factors.length - 1] > LARGEST;
  }

  /** Returns the least {@code 2ᵃ·3ᵇ·5ᶜ ≥ n}. */
  public static int smooth(long n) {
    long best = Long.MAX_VALUE;
    for (long fives = 1; fives < best; fives *= 5) {
      for (long odd = fives; odd < best; odd *= 3) {
        long size = odd;
        while (size < n) {
          size *= 2;
        }
        best = Math.min(best, size);
      }
    }
    if (best > Integer.MAX_VALUE) {
      throw new IllegalArgumentException("A transform of " + n + " points is too long.");
    }
    return (int) best;
  }
}
