package org.fenchel.kernel.internal.fourier;

/**
 * The tables of Bluestein's method, which turns a transform of any length n into a circular
 * convolution of a fast length m. With {@code cₖ = e^(−πik²/n)}, the identity {@code 2jk = j² + k²
 * − (k − j)²} gives {@code Xₖ = cₖ·Σⱼ (xⱼcⱼ)·conj(cₖ₋ⱼ)}.
 *
 * @param factors the n values of c
 * @param filter the transform of conj(c), wrapped round to length m, over m
 */
public record Chirp(ComplexArray factors, ComplexArray filter) {
  public static Chirp of(int n) {
    int m = Radices.smooth(2L * n - 1);
    ComplexArray factors = new ComplexArray(n);
    ComplexArray filter = new ComplexArray(m);
    for (int k = 0; k < n; k++) {
      long square = (long) k * k % (2L * n);
      factors.set(k, Roots.real(square, 2L * n), Roots.imaginary(square, 2L * n));
      filter.set(k, factors.re[k] / m, -factors.im[k] / m);
      filter.set((m - k) % m, filter.re[k], filter.im[k]);
    }
    LineTransform.of(m).apply(filter);
    return new Chirp(factors, filter);
  }
}
