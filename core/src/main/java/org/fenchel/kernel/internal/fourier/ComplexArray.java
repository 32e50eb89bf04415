package org.fenchel.kernel.internal.fourier;

/** Complex numbers in {@code double}, with the real and imaginary parts apart. */
public final class ComplexArray {
  public final double[] re;
  public final double[] im;

  public ComplexArray(int length) {
    re = new double[length];
    im = new double[length];
  }

  /** Returns {@code e^(−2πik/n)} for {@code 0 ≤ k < n}. */
  public static ComplexArray roots(int n) {
    ComplexArray roots = new ComplexArray(n);
    for (int k = 0; k < n; k++) {
      roots.set(k, Roots.real(k, n), Roots.imaginary(k, n));
    }
    return roots;
  }

  public int length() {
    return re.length;
  }

  public void set(int k, double real, double imaginary) {
    re[k] = real;
    im[k] = imaginary;
  }

  /** Sets element {@code k} to {@code a[i]·b[k]}. */
  void setProduct(int k, ComplexArray a, int i, ComplexArray b) {
    set(k, a.re[i] * b.re[k] - a.im[i] * b.im[k], a.re[i] * b.im[k] + a.im[i] * b.re[k]);
  }
}
