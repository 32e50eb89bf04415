package org.fenchel.kernel.internal.factor;

import java.util.Arrays;
import org.fenchel.kernel.internal.Deadline;

/**
 * An orthogonal {@code Q = H₀H₁⋯} kept as Householder reflections {@code Hⱼ = I − τⱼvⱼvⱼᵀ}. The
 * vector {@code vⱼ} takes the place of the row {@code j} that it was made from, starting with a 1
 * at index {@code j + shift}.
 */
final class Reflectors {
  /** A sum of squares below this may have lost terms to underflow. */
  private static final double TINY = 0x1p-900;

  /** This makes the square of any number under {@code √TINY} normal and finite. */
  private static final double LIFT = 0x1p600;

  /** This many rows stay in cache while the reflections stream past. */
  private static final int BAND = 16;

  private final Primitives primitives;
  private final RowArrays rows;
  private final int shift;
  private double[] taus = new double[0];
  private int count;

  Reflectors(Primitives primitives, RowArrays rows, int shift) {
    this.primitives = primitives;
    this.rows = rows;
    this.shift = shift;
  }

  /** Starts a product of this many reflections. */
  void reset(int reflections) {
    taus = RowArrays.atLeast(taus, reflections);
    count = reflections;
  }

  double tau(int j) {
    return taus[j];
  }

  /** Returns the Euclidean norm of a row from an index on, however small it is. */
  double norm(double[] x, int from) {
    double squares = squares(x, from);
    if (squares >= TINY) {
      return Math.sqrt(squares);
    }
    double lifted = 0;
    for (int i = from; i < rows.length(); i++) {
      lifted += (x[i] * LIFT) * (x[i] * LIFT);
    }
    return Math.sqrt(lifted) / LIFT;
  }

  /** Makes the {@code Hⱼ} that maps the rest of row {@code j} to {@code βe₁}, and returns β. */
  double make(int j) {
    double[] x = rows.get(j);
    int head = j + shift;
    double tail = squares(x, head + 1);
    double lift = 1;
    if (tail < TINY && x[head] * x[head] < TINY) {
      lift = LIFT;
      for (int i = head; i < rows.length(); i++) {
        x[i] *= LIFT;
      }
      tail = squares(x, head + 1);
    }
    double alpha = x[head];
    x[head] = 1;
    if (tail == 0) {
      taus[j] = 0;
      return alpha / lift;
    }
    // With this sign, α − β does not cancel.
    double beta = -Math.copySign(Math.sqrt(alpha * alpha + tail), alpha);
    double divisor = alpha - beta;
    for (int i = head + 1; i < rows.length(); i++) {
      x[i] /= divisor;
    }
    taus[j] = -divisor / beta;
    return beta / lift;
  }

  /** {@code x = Hⱼ·x}. */
  void reflect(int j, double[] x) {
    if (taus[j] != 0) {
      double[] v = rows.get(j);
      int head = j + shift;
      double projection = primitives.dot(v, head, x, head, rows.length() - head);
      RowArrays.addScaled(-taus[j] * projection, v, x, head, rows.length());
    }
  }

  /** Makes the rows of {@code target} the first columns of {@code Q}. */
  void form(int columns, RowArrays target) {
    target.resize(columns, rows.length());
    for (int i = 0; i < columns; i++) {
      Arrays.fill(target.get(i), 0, rows.length(), 0);
      target.get(i)[i] = 1;
    }
    multiply(target, true);
  }

  /** {@code x = Q·x} for each row {@code x} of the target. */
  void multiply(RowArrays target) {
    multiply(target, false);
  }

  private void multiply(RowArrays target, boolean identity) {
    for (int top = 0; top < target.count(); top += BAND) {
      int end = Math.min(top + BAND, target.count());
      for (int j = count - 1; j >= 0; j--) {
        // A unit vector is not moved by the reflections that start beyond its 1.
        for (int i = identity ? Math.max(top, j + shift) : top; i < end; i++) {
          reflect(j, target.get(i));
        }
      }
      Deadline.poll((long) (end - top) * count * rows.length());
    }
  }

  private double squares(double[] x, int from) {
    return primitives.dot(x, from, x, from, rows.length() - from);
  }
}
