package org.fenchel.spark.internal.training;

/** The loss and its gradient at a point. Nobody changes the arrays. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Tangent(double[] x, double value, double[] gradient) {
  /** Returns the derivative by the last weight, which is the intercept where there is one. */
  double tilt() {
    return gradient[gradient.length - 1];
  }
}
