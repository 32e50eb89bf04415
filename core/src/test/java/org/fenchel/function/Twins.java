package org.fenchel.function;

import static org.fenchel.operator.Plain.dot;
import static org.fenchel.operator.Plain.matrix;
import static org.fenchel.operator.Plain.max;
import static org.fenchel.operator.Plain.norm;
import static org.fenchel.operator.Plain.singularValues;
import static org.fenchel.operator.Plain.sum;
import static org.fenchel.operator.Plain.vector;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/** The formulas that several specimens share. */
final class Twins {
  static final double INFINITY = Double.POSITIVE_INFINITY;

  /** How far outside a set of unit size rounding may leave a point. */
  static final double SLACK = 1e-11;

  private Twins() {}

  static double each(double[] x, DoubleUnaryOperator term) {
    return sum(x.length, i -> term.applyAsDouble(x[i]));
  }

  static double norm1(double[] x) {
    return each(x, Math::abs);
  }

  static double normMax(double[] x) {
    return max(vector(x.length, i -> Math.abs(x[i])));
  }

  static double halfSquare(double[] x) {
    return dot(x, x) / 2;
  }

  /** Returns the indicator of {@code excess ≤ 0}. */
  static double unless(double excess) {
    return excess <= SLACK ? 0 : INFINITY;
  }

  static double between(double[] x, double low, double high) {
    return each(x, t -> unless(low - t) + unless(t - high));
  }

  static double huber(double[] x, double delta) {
    return each(x, t -> Math.abs(t) <= delta ? t * t / 2 : delta * Math.abs(t) - delta * delta / 2);
  }

  static double cone(double[] x) {
    return unless(norm(part(x, 1, x.length)) - x[0]);
  }

  static double simplex(double[] x, double total) {
    return between(x, 0, INFINITY) + unless(Math.abs(each(x, t -> t) - total));
  }

  static double divergence(double[] x, double[] b) {
    return between(x, 0, INFINITY)
        + sum(
            x.length,
            i -> x[i] - b[i] + (b[i] == 0 ? 0 : b[i] * Math.log(b[i] / Math.max(0, x[i]))));
  }

  static double entropy(double p) {
    return p <= 0 ? unless(-p) : p * Math.log(p);
  }

  /** Returns the ℓ2,1 norm of blocks of one length, in runs of {@code run}. */
  static double groups(double[] x, int length, int run) {
    return sum(
        x.length / run,
        g -> norm(vector(run, k -> x[(g / length * run + k) * length + g % length])));
  }

  static double[] spectrum(double[] x, int columns) {
    return singularValues(matrix(x.length / columns, columns, (i, j) -> x[i * columns + j]));
  }

  static double[] part(double[] x, int from, int to) {
    return Arrays.copyOfRange(x, from, to);
  }
}
