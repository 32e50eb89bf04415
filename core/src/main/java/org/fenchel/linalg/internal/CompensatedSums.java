package org.fenchel.linalg.internal;

import java.util.Arrays;

/** Sums of products in twice the precision of a {@code double} (Ogita, Rump and Oishi, 2005). */
public final class CompensatedSums {
  /**
   * Splits a number into halves whose products are exact, with no need for a fused multiply-add.
   */
  private static final double SPLIT = 0x1p27 + 1;

  public final double[] high;
  public final double[] low;

  public CompensatedSums(int count) {
    high = new double[count];
    low = new double[count];
  }

  public void clear() {
    Arrays.fill(high, 0);
    Arrays.fill(low, 0);
  }

  /** Adds {@code a·b} to one sum. */
  public void add(int index, double a, double b) {
    double product = a * b;
    double a1 = SPLIT * a - (SPLIT * a - a);
    double b1 = SPLIT * b - (SPLIT * b - b);
    double a2 = a - a1;
    double b2 = b - b1;
    double productError = a2 * b2 - (((product - a1 * b1) - a2 * b1) - a1 * b2);
    double sum = high[index] + product;
    double taken = sum - high[index];
    low[index] += (high[index] - (sum - taken)) + (product - taken) + productError;
    high[index] = sum;
  }

  /** Adds {@code a} times one of another set of sums. */
  public void add(int index, double a, CompensatedSums other, int at) {
    add(index, a, other.high[at]);
    low[index] += a * other.low[at];
  }

  public double get(int index) {
    return high[index] + low[index];
  }
}
