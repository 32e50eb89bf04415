package org.fenchel.imaging;

import java.util.Arrays;
import org.fenchel.kernel.internal.Dense;

/**
 * SSIM (Wang, Bovik, Sheikh and Simoncelli, 2004) over uniform windows with sample covariances,
 * which are scikit-image's defaults. The window shrinks to fit a smaller image.
 */
final class StructuralSimilarity {
  private static final int WINDOW = 7;

  /** Sums of x, y, x² + y² and xy. */
  private static final int MOMENTS = 4;

  private final int rows;
  private final double peak;
  private final double[][] columnSums;

  /** The rows in the window of both images, over the peak, by their index modulo its height. */
  private final double[][] xs;

  private final double[][] ys;
  private int row;
  private long windows;
  private double total;

  /** Starts on one channel, whose slices have this size and are given row by row. */
  StructuralSimilarity(int rows, int columns, double peak) {
    this.rows = rows;
    this.peak = peak;
    this.columnSums = new double[MOMENTS][columns];
    this.xs = new double[Math.min(WINDOW, rows)][columns];
    this.ys = new double[xs.length][columns];
  }

  /** Takes the next row of each image, given where it starts. */
  void addRow(Dense x, int xStart, Dense y, int yStart) {
    int height = xs.length;
    int columns = xs[0].length;
    for (int column = 0; column < columns; column++) {
      xs[row % height][column] = x.get(xStart + column) / peak;
      ys[row % height][column] = y.get(yStart + column) / peak;
    }
    addToSums(row % height, 1);
    if (row >= height - 1) {
      int width = Math.min(WINDOW, columns);
      total += sumOverWindows(columnSums, width, height * width);
      windows += columns - width + 1;
      addToSums((row + 1) % height, -1);
    }
    if (++row == rows) {
      row = 0;
      for (double[] sums : columnSums) {
        Arrays.fill(sums, 0);
      }
    }
  }

  /** Returns the mean over the windows so far. */
  double mean() {
    return total / (double) windows;
  }

  private void addToSums(int slot, double sign) {
    for (int column = 0; column < xs[slot].length; column++) {
      double a = xs[slot][column];
      double b = ys[slot][column];
      columnSums[0][column] += sign * a;
      columnSums[1][column] += sign * b;
      columnSums[2][column] += sign * (a * a + b * b);
      columnSums[3][column] += sign * a * b;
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
