package org.fenchel.kernel.internal.factor;

import org.fenchel.kernel.internal.Deadline;
import org.jspecify.annotations.Nullable;

/** Diagonalises a symmetric tridiagonal matrix by implicit QR steps with Wilkinson's shift. */
final class TridiagonalQr {
  private final Rotation rotation = new Rotation();

  /** Leaves the eigenvalues descending on the diagonal, and rotates the vectors along. */
  void diagonalise(Band band, @Nullable RowArrays vectors) {
    int sweeps = Band.MAX_SWEEPS_PER_VALUE * band.order;
    int last = band.order - 1;
    while (last > 0) {
      int first = band.blockStart(last);
      if (first == last) {
        last--;
      } else if (sweeps-- > 0) {
        sweep(band.d, band.e, first, last, vectors);
        Deadline.poll((last - first) * Rotation.cost(vectors));
      } else {
        band.abandon();
        return;
      }
    }
    band.sort(vectors, null);
  }

  /** The first rotation is that of the shifted matrix. The others chase its bulge off the end. */
  private void sweep(double[] d, double[] e, int first, int last, @Nullable RowArrays vectors) {
    rotation.aim(d[first] - Band.shift(d[last - 1], e[last - 1], d[last]), e[first]);
    for (int k = first; k < last; k++) {
      double c = rotation.c;
      double s = rotation.s;
      rotation.apply(vectors, k, k + 1);
      // G·[dₖ eₖ; eₖ dₖ₊₁]·Gᵀ, in a form that keeps the trace.
      double t = s * (d[k + 1] - d[k]) + 2 * c * e[k];
      d[k] += s * t;
      d[k + 1] -= s * t;
      e[k] = c * t - e[k];
      if (k + 1 < last) {
        e[k] = rotation.aim(e[k], s * e[k + 1]);
        e[k + 1] *= c;
      }
    }
  }
}
