package org.fenchel.operator.internal.transform;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * The low-pass filters of Daubechies' wavelets (1988), by spectral factorisation.
 *
 * <p>With {@code p} vanishing moments the filter is {@code (1 + z)ᵖ·Π(1 − zᵢz)}, where {@code zᵢ}
 * is the root inside the unit circle of {@code z + 1/z = 2 − 4yᵢ}, for each root {@code yᵢ} of
 * {@code Σ C(p − 1 + k, k)·yᵏ}.
 */
final class Daubechies {
  private static final int SWEEPS = 200;

  private Daubechies() {}

  private record Complex(double re, double im) {
    static final Complex ONE = new Complex(1, 0);

    Complex plus(double a, Complex z) {
      return new Complex(re + a * z.re, im + a * z.im);
    }

    Complex times(Complex z) {
      return new Complex(re * z.re - im * z.im, re * z.im + im * z.re);
    }

    Complex inverse() {
      double square = re * re + im * im;
      return new Complex(re / square, -im / square);
    }

    Complex root() {
      double length = Math.sqrt(Math.hypot(re, im));
      double angle = Math.atan2(im, re) / 2;
      return new Complex(length * Math.cos(angle), length * Math.sin(angle));
    }
  }

  /** Returns the {@code 2p} taps, which add up to √2. */
  static double[] lowPass(int p) {
    List<Complex> zeros = new ArrayList<>(Collections.nCopies(p, new Complex(-1, 0)));
    for (Complex y : roots(p)) {
      Complex half = Complex.ONE.plus(-2, y);
      Complex z = half.plus(1, half.times(half).plus(-1, Complex.ONE).root());
      zeros.add(Math.hypot(z.re, z.im) < 1 ? z : z.inverse());
    }
    Complex[] taps = new Complex[2 * p];
    Arrays.fill(taps, new Complex(0, 0));
    taps[0] = Complex.ONE;
    for (Complex zero : zeros) {
      for (int k = taps.length - 1; k > 0; k--) {
        taps[k] = taps[k].plus(-1, zero.times(taps[k - 1]));
      }
    }
    double sum = Arrays.stream(taps).mapToDouble(Complex::re).sum();
    return Arrays.stream(taps).mapToDouble(tap -> tap.re * Math.sqrt(2) / sum).toArray();
  }

  /** Finds all roots at once by Weierstrass's iteration. */
  private static Complex[] roots(int p) {
    double[] coefficients = new double[p];
    coefficients[0] = 1;
    for (int k = 1; k < p; k++) {
      coefficients[k] = coefficients[k - 1] * (p - 1 + k) / k;
    }
    Complex[] roots = new Complex[p - 1];
    Arrays.setAll(
        roots, i -> new Complex(0.4 * Math.cos(1 + 2.4 * i), 0.4 * Math.sin(1 + 2.4 * i)));
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      for (int i = 0; i < roots.length; i++) {
        Complex value = new Complex(0, 0);
        for (int k = p - 1; k >= 0; k--) {
          value = value.times(roots[i]).plus(coefficients[k], Complex.ONE);
        }
        Complex slope = new Complex(coefficients[p - 1], 0);
        for (int j = 0; j < roots.length; j++) {
          slope = j == i ? slope : slope.times(roots[i].plus(-1, roots[j]));
        }
        roots[i] = roots[i].plus(-1, value.times(slope.inverse()));
      }
    }
    return roots;
  }
}
