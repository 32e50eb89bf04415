package org.fenchel.linalg.internal;

/**
 * How far rounding in {@code f64} may have moved a computed sum. Every lower bound subtracts it.
 */
public final class Rounding {
  /** The distance from 1 to the next {@code double}, which is twice the error of one operation. */
  public static final double EPSILON = Math.ulp(1.0);

  private Rounding() {}

  /**
   * Returns {@code (4 + √n) ε · magnitude} for a sum of {@code n} terms. The 4 covers the few
   * operations within a term, and the errors of the additions grow like {@code √n}.
   *
   * @param magnitude the sum of the terms' absolute values, before any of them cancel
   */
  public static double allowance(double magnitude, long terms) {
    return (4 + Math.sqrt((double) terms)) * EPSILON * magnitude;
  }
}
