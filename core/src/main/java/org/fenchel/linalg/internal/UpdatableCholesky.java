package org.fenchel.linalg.internal;

/** The Cholesky factor of a small matrix that gains and loses a row and column at a time. */
public final class UpdatableCholesky {
  /** The rows of the lower triangle. */
  private final double[][] factor;

  private int size;

  public UpdatableCholesky(int capacity) {
    factor = new double[capacity][capacity];
  }

  /**
   * Appends a row, given up to its diagonal element. That is raised by the share {@code ridge}, or
   * by more if the matrix would not be positive definite.
   */
  public void append(double[] row, double ridge) {
    double[] added = factor[size];
    System.arraycopy(row, 0, added, 0, size);
    forward(added);
    double pivot = row[size] - dot(added, added, size);
    added[size] = Math.sqrt(Math.abs(pivot) + ridge * Math.abs(row[size]));
    size++;
  }

  /** Removes all rows. */
  public void clear() {
    size = 0;
  }

  /** Removes a row and its column, and makes the factor triangular again by plane rotations. */
  public void remove(int position) {
    double[] spare = factor[position];
    size--;
    System.arraycopy(factor, position + 1, factor, position, size - position);
    factor[size] = spare;
    for (int column = position; column < size; column++) {
      double a = factor[column][column];
      double b = factor[column][column + 1];
      double length = Math.sqrt(a * a + b * b);
      double cosine = a / length;
      double sine = b / length;
      for (int r = column; r < size; r++) {
        double left = factor[r][column];
        factor[r][column] = cosine * left + sine * factor[r][column + 1];
        factor[r][column + 1] = cosine * factor[r][column + 1] - sine * left;
      }
    }
  }

  /** Overwrites a right-hand side with the solution. */
  public void solve(double[] x) {
    forward(x);
    for (int r = size - 1; r >= 0; r--) {
      double[] row = factor[r];
      double value = x[r] / row[r];
      x[r] = value;
      for (int c = 0; c < r; c++) {
        x[c] -= value * row[c];
      }
    }
  }

  private void forward(double[] x) {
    for (int r = 0; r < size; r++) {
      x[r] = (x[r] - dot(factor[r], x, r)) / factor[r][r];
    }
  }

  private static double dot(double[] a, double[] b, int length) {
    double sum = 0;
    for (int k = 0; k < length; k++) {
      sum += a[k] * b[k];
    }
    return sum;
  }
}
