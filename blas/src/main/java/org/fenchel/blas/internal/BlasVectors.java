package org.fenchel.blas.internal;

import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.backend.VectorKernels;

/**
 * Scaling and linear combinations by BLAS, a cache-sized piece at a time. The rest is the host's.
 */
final class BlasVectors implements VectorKernels, AutoCloseable {
  static final int PIECE = 1 << 13;

  private final NativeBlas blas;
  private final VectorKernels host;
  private final OffHeap term;
  private final OffHeap sum;

  BlasVectors(NativeBlas blas, Precision precision, VectorKernels host) {
    this.blas = blas;
    this.host = host;
    term = new OffHeap(precision);
    sum = new OffHeap(precision);
  }

  static Dense piece(Dense array, long from) {
    return array.view((int) from, Shape.of((int) Math.min(PIECE, array.length() - from)));
  }

  /** BLAS skips a zero factor, which would turn a NaN into a number, so the host takes those. */
  @Override
  public void scale(double a, Dense x, Dense out) {
    if (a == 0) {
      host.scale(a, x, out);
      return;
    }
    for (long from = 0; from < out.length(); from += PIECE) {
      Dense target = piece(out, from);
      blas.scale(target.length(), a, sum.load(piece(x, from)));
      sum.store(target);
    }
  }

  @Override
  public void combine(double a, Dense x, double b, Dense y, Dense out) {
    if (a == 0 || b == 0) {
      host.combine(a, x, b, y, out);
      return;
    }
    for (long from = 0; from < out.length(); from += PIECE) {
      Dense target = piece(out, from);
      blas.scale(target.length(), b, sum.load(piece(y, from)));
      blas.axpy(target.length(), a, term.load(piece(x, from)), sum);
      sum.store(target);
    }
  }

  @Override
  public void fill(double value, Dense out) {
    host.fill(value, out);
  }

  @Override
  public void copy(Dense x, Dense out) {
    host.copy(x, out);
  }

  @Override
  public void addScaledDifference(double a, Dense x, Dense y, Dense out) {
    host.addScaledDifference(a, x, y, out);
  }

  @Override
  public void multiply(Dense x, Dense y, Dense out) {
    host.multiply(x, y, out);
  }

  @Override
  public void divide(Dense x, Dense y, Dense out) {
    host.divide(x, y, out);
  }

  @Override
  public void exp(Dense x, Dense out) {
    host.exp(x, out);
  }

  @Override
  public void close() {
    term.close();
    sum.close();
  }
}
