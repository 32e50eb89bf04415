package org.fenchel.blas.internal;

import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.backend.ReductionKernels;
import org.fenchel.kernel.internal.backend.VectorKernels;

/**
 * Dot products and sums of magnitudes by BLAS. It would add {@code f32} values in {@code float}, so
 * each piece is widened on its way there.
 */
final class BlasReductions implements ReductionKernels, AutoCloseable {
  private final NativeBlas blas;
  private final ReductionKernels host;
  private final VectorKernels widening;
  private final Dense wide = Dense.onHost(Shape.of(BlasVectors.PIECE), Precision.F64);
  private final OffHeap left = new OffHeap(Precision.F64);
  private final OffHeap right = new OffHeap(Precision.F64);

  BlasReductions(NativeBlas blas, ReductionKernels host, VectorKernels widening) {
    this.blas = blas;
    this.host = host;
    this.widening = widening;
  }

  @Override
  public double dot(Dense x, Dense y) {
    double sum = 0;
    for (long from = 0; from < x.length(); from += BlasVectors.PIECE) {
      Dense piece = BlasVectors.piece(x, from);
      sum += blas.dot(piece.length(), load(piece, left), load(BlasVectors.piece(y, from), right));
    }
    return sum;
  }

  @Override
  public double sumAbs(Dense x) {
    double sum = 0;
    for (long from = 0; from < x.length(); from += BlasVectors.PIECE) {
      Dense piece = BlasVectors.piece(x, from);
      sum += blas.sumAbs(piece.length(), load(piece, left));
    }
    return sum;
  }

  private OffHeap load(Dense piece, OffHeap target) {
    if (piece.precision() == Precision.F64) {
      return target.load(piece);
    }
    Dense widened = wide.view(0, piece.shape());
    widening.copy(piece, widened);
    return target.load(widened);
  }

  @Override
  public double sum(Dense x) {
    return host.sum(x);
  }

  @Override
  public double maxAbs(Dense x) {
    return host.maxAbs(x);
  }

  @Override
  public double squaredDistance(Dense x, Dense y) {
    return host.squaredDistance(x, y);
  }

  @Override
  public void close() {
    left.close();
    right.close();
  }
}
