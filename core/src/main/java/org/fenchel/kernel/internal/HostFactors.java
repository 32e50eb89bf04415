package org.fenchel.kernel.internal;

import java.util.Arrays;
import org.fenchel.kernel.internal.backend.FactorKernels;
import org.fenchel.kernel.internal.backend.Kernels;
import org.fenchel.kernel.internal.factor.ComposedFactors;
import org.jspecify.annotations.Nullable;

/**
 * One workspace's access to its {@link FactorKernels}. It passes them only input that they can
 * handle: {@code f64} on the host, not empty, and for the orthogonal factorisations finite and
 * scaled.
 */
final class HostFactors {
  /**
   * The binary exponent of QR's largest entry. Squares are still finite, and a column far smaller
   * than the others keeps its digits, which least squares needs.
   */
  private static final int QR_EXPONENT = 400;

  private final FactorKernels kernels;
  private final StagingBuffer matrix = new StagingBuffer();
  private final StagingBuffer left = new StagingBuffer();
  private final StagingBuffer right = new StagingBuffer();
  private final StagingBuffer spectrum = new StagingBuffer();

  HostFactors(Kernels host) {
    kernels = host.factorisations().orElseGet(() -> new ComposedFactors(host));
  }

  boolean cholesky(Dense a) {
    Dense l = matrix.input(a);
    if (!isFinite(l) || !kernels.cholesky(l)) {
      return false;
    }
    matrix.store(a);
    return true;
  }

  void solveCholesky(Dense l, Dense b) {
    Dense factor = matrix.input(l);
    Dense x = right.input(b);
    solve(factor, true, false, x);
    solve(factor, true, true, x);
    right.store(b);
  }

  void solveTriangular(Dense t, boolean lower, boolean transpose, Dense b) {
    solve(matrix.input(t), lower, transpose, right.input(b));
    right.store(b);
  }

  /** Any entry off the diagonal that is not finite shows in the solution, which saves a scan. */
  private void solve(Dense t, boolean lower, boolean transpose, Dense x) {
    kernels.solveTriangular(t, lower, transpose, x);
    boolean finite = isFinite(x);
    for (int i = 0, n = t.rows(); i < n; i++) {
      finite &= Double.isFinite(t.get(i * n + i));
    }
    if (!finite) {
      fill(x, Double.NaN);
    }
  }

  void qr(Dense a, Dense q, Dense r, int[] pivots) {
    Dense hostQ = left.output(q);
    Dense hostR = right.output(r);
    for (int j = 0; j < pivots.length; j++) {
      pivots[j] = j;
    }
    if (a.length() == 0) {
      fill(hostQ, 0);
      for (int j = 0; j < q.columns(); j++) {
        hostQ.set(j * q.columns() + j, 1);
      }
    } else {
      Dense copy = matrix.copy(a);
      if (isFinite(copy)) {
        int exponent = normalise(copy, QR_EXPONENT);
        kernels.qr(copy, hostQ, hostR, pivots);
        scale(hostR, exponent);
      } else {
        fill(hostQ, Double.NaN);
        fill(hostR, Double.NaN);
      }
    }
    left.store(q);
    right.store(r);
  }

  void eigen(Dense a, Dense values, @Nullable Dense vectors) {
    Dense copy = matrix.copy(a);
    Dense hostValues = spectrum.output(values);
    Dense hostVectors = vectors == null ? null : right.output(vectors);
    if (isFinite(copy)) {
      // Entries above the diagonal are ignored, so they must not set the scale.
      for (int i = 0, n = a.rows(); i < n; i++) {
        Arrays.fill(copy.doubles(), i * n + i + 1, (i + 1) * n, 0);
      }
      int exponent = normalise(copy, 0);
      kernels.eigen(copy, hostValues, hostVectors);
      scale(hostValues, exponent);
    } else {
      fill(hostValues, Double.NaN);
      fill(hostVectors, Double.NaN);
    }
    spectrum.store(values);
    if (vectors != null) {
      right.store(vectors);
    }
  }

  void svd(Dense a, @Nullable Dense u, Dense values, @Nullable Dense vt) {
    Dense copy = matrix.copy(a);
    Dense hostU = u == null ? null : left.output(u);
    Dense hostValues = spectrum.output(values);
    Dense hostVt = vt == null ? null : right.output(vt);
    if (isFinite(copy)) {
      int exponent = normalise(copy, 0);
      kernels.svd(copy, hostU, hostValues, hostVt);
      scale(hostValues, exponent);
    } else {
      fill(hostU, Double.NaN);
      fill(hostValues, Double.NaN);
      fill(hostVt, Double.NaN);
    }
    spectrum.store(values);
    if (u != null && vt != null) {
      left.store(u);
      right.store(vt);
    }
  }

  /**
   * Scales the largest entry to about the target exponent, and returns the power of 2 to undo that.
   */
  private static int normalise(Dense array, int target) {
    double[] x = array.doubles();
    int exponent = Double.MIN_EXPONENT;
    for (int i = array.offset(), end = i + array.length(); i < end; i++) {
      exponent = Math.max(exponent, Math.getExponent(x[i]));
    }
    scale(array, target - exponent);
    return exponent - target;
  }

  /** Multiplies by a power of 2 in two steps, because the power itself may be out of range. */
  private static void scale(Dense array, int exponent) {
    double first = Math.scalb(1.0, exponent / 2);
    double second = Math.scalb(1.0, exponent - exponent / 2);
    double[] x = array.doubles();
    for (int i = array.offset(), end = i + array.length(); i < end; i++) {
      x[i] = x[i] * first * second;
    }
  }

  private static boolean isFinite(Dense array) {
    double[] x = array.doubles();
    for (int i = array.offset(), end = i + array.length(); i < end; i++) {
      if (!Double.isFinite(x[i])) {
        return false;
      }
    }
    return true;
  }

  private static void fill(@Nullable Dense array, double value) {
    if (array != null) {
      Arrays.fill(array.doubles(), array.offset(), array.offset() + array.length(), value);
    }
  }
}
