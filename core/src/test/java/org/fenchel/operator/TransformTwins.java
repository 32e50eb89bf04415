package org.fenchel.operator;

import static org.fenchel.operator.Plain.matrix;

/** The matrices of the Fourier, convolution and wavelet operators, from their definitions. */
final class TransformTwins {
  private TransformTwins() {}

  /** The unitary DFT of a height × width array, on its real part and then its imaginary part. */
  static double[][] fourier(int height, int width) {
    int n = height * width;
    return matrix(
        2 * n,
        2 * n,
        (row, column) -> {
          int k = row % n;
          int j = column % n;
          double angle =
              -2
                  * Math.PI
                  * ((double) (k / width) * (j / width) / height
                      + (double) (k % width) * (j % width) / width);
          double entry =
              row / n == column / n
                  ? Math.cos(angle)
                  : row < n ? -Math.sin(angle) : Math.sin(angle);
          return entry / Math.sqrt(n);
        });
  }

  static double[][] convolution(int height, int width, double[][] taps, Border border) {
    boolean valid = border == Border.VALID;
    int down = valid ? taps.length - 1 : taps.length / 2;
    int across = valid ? taps[0].length - 1 : taps[0].length / 2;
    int rows = valid ? height - down : height;
    int columns = valid ? width - across : width;
    double[][] a = new double[rows * columns][height * width];
    for (int out = 0; out < a.length; out++) {
      for (int p = 0; p < taps.length; p++) {
        for (int q = 0; q < taps[0].length; q++) {
          int y = out / columns + down - p;
          int x = out % columns + across - q;
          if (border == Border.PERIODIC || (y >= 0 && y < height && x >= 0 && x < width)) {
            a[out][Math.floorMod(y, height) * width + Math.floorMod(x, width)] += taps[p][q];
          }
        }
      }
    }
    return a;
  }

  /** Two levels of Haar's transform of four samples. */
  static double[][] haar() {
    double r = Math.sqrt(0.5);
    return new double[][] {
      {0.5, 0.5, 0.5, 0.5}, {0.5, 0.5, -0.5, -0.5}, {r, -r, 0, 0}, {0, 0, r, -r}
    };
  }

  static double[][] twice(double[][] a) {
    int m = a.length;
    int n = a[0].length;
    return matrix(2 * m, 2 * n, (i, j) -> i / m == j / n ? a[i % m][j % n] : 0);
  }
}
