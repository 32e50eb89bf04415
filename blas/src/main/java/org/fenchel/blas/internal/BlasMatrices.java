package org.fenchel.blas.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.backend.MatrixKernels;
import org.fenchel.kernel.internal.backend.Storage;

/** GEMM and GEMV by BLAS. Operands are copied off the heap for each call, except those held. */
final class BlasMatrices implements MatrixKernels, AutoCloseable {
  private final NativeBlas blas;
  private final Precision precision;
  private final MatrixKernels host;
  private final OffHeap left;
  private final OffHeap right;
  private final OffHeap result;
  private final Map<Storage, Held> held = new HashMap<>();

  private record Held(int offset, int length, OffHeap copy) {}

  BlasMatrices(NativeBlas blas, Precision precision, MatrixKernels host) {
    this.blas = blas;
    this.precision = precision;
    this.host = host;
    left = new OffHeap(precision);
    right = new OffHeap(precision);
    result = new OffHeap(precision);
  }

  @Override
  public void gemv(double alpha, Dense a, boolean transpose, Dense x, double beta, Dense y) {
    if (a.length() == 0) {
      // BLAS returns at once from an empty product, without scaling the output.
      host.gemv(alpha, a, transpose, x, beta, y);
      return;
    }
    blas.gemv(
        a.rows(),
        a.columns(),
        alpha,
        operand(a, left),
        transpose,
        operand(x, right),
        beta,
        output(beta, y));
    result.store(y);
  }

  @Override
  public void gemm(
      double alpha,
      Dense a,
      boolean transposeA,
      Dense b,
      boolean transposeB,
      double beta,
      Dense c) {
    if (a.length() == 0 || b.length() == 0) {
      host.gemm(alpha, a, transposeA, b, transposeB, beta, c);
      return;
    }
    int depth = transposeA ? a.rows() : a.columns();
    blas.gemm(
        c.rows(),
        c.columns(),
        depth,
        alpha,
        operand(a, left),
        transposeA,
        operand(b, right),
        transposeB,
        beta,
        output(beta, c));
    result.store(c);
  }

  private OffHeap operand(Dense matrix, OffHeap staging) {
    Held found = held.get(matrix.storage());
    return found != null && found.offset() == matrix.offset() && found.length() >= matrix.length()
        ? found.copy()
        : staging.load(matrix);
  }

  private OffHeap output(double beta, Dense out) {
    return beta == 0 ? result.reserve(out.length()) : result.load(out);
  }

  @Override
  public void sparseProduct(double alpha, Csr a, Dense b, double beta, Dense c) {
    host.sparseProduct(alpha, a, b, beta, c);
  }

  @Override
  public void accumulate(List<Dense> rows, double[] coefficients, Dense sum) {
    host.accumulate(rows, coefficients, sum);
  }

  @Override
  public void hold(Dense matrix) {
    if (matrix.length() == 0) {
      release(matrix.storage());
      return;
    }
    Held earlier = held.get(matrix.storage());
    OffHeap copy = earlier != null ? earlier.copy() : new OffHeap(precision);
    held.put(matrix.storage(), new Held(matrix.offset(), matrix.length(), copy.load(matrix)));
  }

  @Override
  public void hold(Csr matrix) {
    host.hold(matrix);
  }

  @Override
  public void release(Storage storage) {
    host.release(storage);
    Held found = held.remove(storage);
    if (found != null) {
      found.copy().close();
    }
  }

  @Override
  public void close() {
    held.values().forEach(found -> found.copy().close());
    held.clear();
    left.close();
    right.close();
    result.close();
  }
}
