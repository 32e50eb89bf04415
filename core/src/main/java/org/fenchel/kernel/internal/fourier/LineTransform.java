package org.fenchel.kernel.internal.fourier;

import java.util.Arrays;

/** {@code Xₖ = Σⱼ xⱼ·e^(−2πijk/n)} in place, by plain loops that take O(n log n) for every n. */
public interface LineTransform {
  void apply(ComplexArray x);

  static LineTransform of(int n) {
    return Radices.needChirp(n) ? bluestein(n) : stockham(n);
  }

  /**
   * Before a stage, x holds the transforms of length {@code done} of its decimated sequences, one
   * after another. The stage joins them {@code radix} at a time.
   */
  private static LineTransform stockham(int n) {
    int[] radices = Radices.of(n);
    ComplexArray w = ComplexArray.roots(n);
    ComplexArray y = new ComplexArray(n);
    return x -> {
      int done = 1;
      for (int radix : radices) {
        int length = done * radix;
        int groups = n / length;
        for (int k = 0; k < length; k++) {
          for (int group = 0; group < groups; group++) {
            // Yₖ = Σ_q e^(−2πiqk/length)·(transform q)[k mod done]
            double re = 0;
            double im = 0;
            int from = group * done + k % done;
            int root = 0;
            for (int q = 0; q < radix; q++) {
              re += x.re[from] * w.re[root] - x.im[from] * w.im[root];
              im += x.re[from] * w.im[root] + x.im[from] * w.re[root];
              from += groups * done;
              root = Math.floorMod(root - n + k * groups, n);
            }
            y.set(group * length + k, re, im);
          }
        }
        System.arraycopy(y.re, 0, x.re, 0, n);
        System.arraycopy(y.im, 0, x.im, 0, n);
        done = length;
      }
    };
  }

  private static LineTransform bluestein(int n) {
    Chirp chirp = Chirp.of(n);
    int m = chirp.filter().length();
    LineTransform padded = stockham(m);
    ComplexArray y = new ComplexArray(m);
    return x -> {
      Arrays.fill(y.re, 0);
      Arrays.fill(y.im, 0);
      for (int k = 0; k < n; k++) {
        y.setProduct(k, x, k, chirp.factors());
      }
      padded.apply(y);
      for (int k = 0; k < m; k++) {
        y.setProduct(k, y, k, chirp.filter());
      }
      // The inverse transform is the forward one read backwards.
      padded.apply(y);
      for (int k = 0; k < n; k++) {
        x.setProduct(k, y, (m - k) % m, chirp.factors());
      }
    };
  }
}
