package org.fenchel.kernel.internal.factor;

import org.fenchel.kernel.internal.Deadline;
import org.jspecify.annotations.Nullable;

/**
 * Diagonalises an upper bidiagonal {@code B} by Golub and Kahan's steps, each a shifted QR step on
 * {@code BᵀB} that never forms it. Singular vectors are rows, and both sets are given or neither.
 */
final class BidiagonalQr {
  private final Rotation rotation = new Rotation();

  /** Leaves the singular values descending on the diagonal, and rotates the vectors along. */
  void diagonalise(Band band, @Nullable RowArrays left, @Nullable RowArrays right) {
    double[] d = band.d;
    double[] e = band.e;
    int sweeps = Band.MAX_SWEEPS_PER_VALUE * band.order;
    int last = band.order - 1;
    while (last > 0) {
      int first = band.blockStart(last);
      if (first == last) {
        last--;
        continue;
      }
      if (sweeps-- == 0) {
        band.abandon();
        return;
      }
      // A zero on the diagonal splits BᵀB but not B, and would stop the bulge.
      int zero = findZero(d, e, first, last);
      if (zero < 0) {
        sweep(d, e, first, last, left, right);
      } else if (zero < last) {
        clearRow(d, e, zero, last, left);
      } else {
        clearLastColumn(d, e, first, last, right);
      }
      Deadline.poll((last - first) * (Rotation.cost(left) + Rotation.cost(right)));
    }
    for (int i = 0; i < band.order; i++) {
      if (d[i] < 0 && right != null) {
        double[] vector = right.get(i);
        for (int k = 0; k < right.length(); k++) {
          vector[k] = -vector[k];
        }
      }
      d[i] = Math.abs(d[i]);
    }
    band.sort(left, right);
  }

  /** Returns the last diagonal entry that is lost in the rounding of its block, or −1. */
  private static int findZero(double[] d, double[] e, int first, int last) {
    double largest = Math.abs(d[last]);
    for (int i = first; i < last; i++) {
      largest = Math.max(largest, Math.max(Math.abs(d[i]), Math.abs(e[i])));
    }
    for (int i = last; i >= first; i--) {
      if (Math.abs(d[i]) <= Band.EPSILON * largest) {
        return i;
      }
    }
    return -1;
  }

  private void sweep(
      double[] d,
      double[] e,
      int first,
      int last,
      @Nullable RowArrays left,
      @Nullable RowArrays right) {
    int before = last - 1;
    double above = before > first ? e[before - 1] : 0;
    double shift =
        Band.shift(
            d[before] * d[before] + above * above,
            d[before] * e[before],
            d[last] * d[last] + e[before] * e[before]);
    rotation.aim(d[first] * d[first] - shift, d[first] * e[first]);
    for (int k = first; k < last; k++) {
      // Rotating columns k and k + 1 puts the bulge under the diagonal.
      rotation.apply(right, k, k + 1);
      double corner = rotation.c * d[k] + rotation.s * e[k];
      double beside = rotation.c * e[k] - rotation.s * d[k];
      double bulge = rotation.s * d[k + 1];
      double next = rotation.c * d[k + 1];
      // Rotating those rows moves it beyond the band above.
      d[k] = rotation.aim(corner, bulge);
      rotation.apply(left, k, k + 1);
      e[k] = rotation.c * beside + rotation.s * next;
      d[k + 1] = rotation.c * next - rotation.s * beside;
      if (k + 1 < last) {
        bulge = rotation.s * e[k + 1];
        e[k + 1] *= rotation.c;
        e[k] = rotation.aim(e[k], bulge);
      }
    }
  }

  /** Pushes the other entry of a row with a zero diagonal to the right, and out of the block. */
  private void clearRow(double[] d, double[] e, int row, int last, @Nullable RowArrays left) {
    double stray = e[row];
    d[row] = 0;
    e[row] = 0;
    for (int j = row + 1; j <= last; j++) {
      d[j] = rotation.aim(d[j], stray);
      rotation.apply(left, j, row);
      if (j < last) {
        stray = -rotation.s * e[j];
        e[j] *= rotation.c;
      }
    }
  }

  /** Pushes the entry above a final zero upward, and out of the block. */
  private void clearLastColumn(
      double[] d, double[] e, int first, int last, @Nullable RowArrays right) {
    double stray = e[last - 1];
    d[last] = 0;
    e[last - 1] = 0;
    for (int j = last - 1; j >= first; j--) {
      d[j] = rotation.aim(d[j], stray);
      rotation.apply(right, j, last);
      if (j > first) {
        stray = -rotation.s * e[j - 1];
        e[j - 1] *= rotation.c;
      }
    }
  }
}
