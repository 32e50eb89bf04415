package org.fenchel.imaging;

import org.fenchel.kernel.internal.Dense;

/**
 * SSIM (Wang, Bovik, Sheikh and Simoncelli, 2004) over uniform windows with sample covariances,
 * which are scikit-image's defaults. The window shrinks to fit a smaller image.
 */
final class StructuralSimilarity {
  private static final int WINDOW = 7;

  /** Sums of x, y, x² + y² and xy. */
  private static final int MOMENTS = 4;

  private StructuralSimilarity() {}

  static double mean(Dense x, Dense y, double peak) {
    int height = Math.min(WINDOW, x.rows());
    int width = Math.min(WINDOW, x.columns());
    double[][] columnSums = new double[MOMENTS][x.columns()];
    double total = 0;
    for (int row = 0; row < x.rows(); row++) {
      addRow(x, y, row, 1, peak, columnSums);
      if (row >= height - 1) {
        total += sumOverWindows(columnSums, width, height * width);
        addRow(x, y, row - height + 1, -1, peak, columnSums);
      }
    }
    return total / ((x.rows() - height + 1.0) * (x.columns() - width + 1));
  }

  private static void addRow(Dense x, Dense y, int row, double sign, double peak, double[][] sums) {
    int columns = x.columns();
    for (int column = 0; column < columns; column++) {
      double a = x.get(row * columns + column) / peak;
      double b = y.get(row * columns + column) / peak;
      sums[0][column] += sign * a;
      sums[1][column] += sign * b;
      sums[2][column] += sign * (a * a + b * b);
      sums[3][column] += sign * a * b;
    }
  }

  private static double sumOverWindows(double[][] columnSums, int width, int pixels) {
    double luminanceFloor = 0.01 * 0.01;
    double contrastFloor = 0.03 * 0.03;
    double unbiased = pixels / Math.max(1.0, pixels - 1);
    double[] means = new double[MOMENTS];
    double total = 0;
    for (int left = 0; left + width <= columnSums[0].length; left++) {
      for (int moment = 0; moment < MOMENTS; moment++) {
        double sum = 0;
        for (int k = 0; k < width; k++) {
          sum += columnSums[moment][left + k];
        }
        means[moment] = sum / pixels;
      }
      double squares = means[0] * means[0] + means[1] * means[1];
      double product = means[0] * means[1];
      total +=
          (2 * product + luminanceFloor)
              * (2 * unbiased * (means[3] - product) + contrastFloor)
              / ((squares + luminanceFloor) * (unbiased * (means[2] - squares) + contrastFloor));
    }
    return total;
  }
}
