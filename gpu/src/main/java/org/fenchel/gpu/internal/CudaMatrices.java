package org.fenchel.gpu.internal;

import java.util.List;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.backend.MatrixKernels;
import org.jspecify.annotations.Nullable;

/** Launches {@code gemm.cuh}, {@code gemv.cuh} and {@code sparse.cuh}. */
final class CudaMatrices implements MatrixKernels {
  /** A thin product is split until it has about this many threads, on any GPU. */
  private static final int BUSY_THREADS = 1 << 17;

  /** A part with fewer terms for each thread would cost more to join than to sum. */
  private static final int FEWEST_TERMS = 32;

  private static final long NO_SELECTION = 0;

  private final Launcher launcher;
  private final @Nullable Cublas cublas;
  private final DeviceScratch rowTable;

  CudaMatrices(Launcher launcher, @Nullable Cublas cublas) {
    this.launcher = launcher;
    this.cublas = cublas;
    rowTable = new DeviceScratch(launcher.pool());
  }

  @Override
  public void gemv(double alpha, Dense a, boolean transpose, Dense x, double beta, Dense y) {
    int n = y.length();
    if (n == 0) {
      return;
    }
    int lanes = transpose ? 1 : lanesFor(x.length());
    long threads = (long) n * lanes;
    int parts =
        (int) Math.max(1, Math.min(BUSY_THREADS / threads, x.length() / lanes / FEWEST_TERMS));
    long partials = launcher.partials((long) parts * n);
    if (transpose) {
      launcher.threads("GemvTransposed", parts * threads, a, x.length(), n, x, parts, partials);
    } else {
      launcher.threads("Gemv", parts * threads, a, n, x.length(), x, parts, lanes, partials);
    }
    int joiners = lanesFor(parts / 4);
    launcher.threads("FinishGemv", (long) n * joiners, partials, parts, joiners, n, alpha, beta, y);
  }

  /** Returns the size of a team for a sum of this many terms: a power of two, up to a warp. */
  static int lanesFor(int terms) {
    return Math.min(Launcher.WARP, Integer.highestOneBit(Math.max(1, terms)));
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
    int m = c.rows();
    int n = c.columns();
    int depth = transposeA ? a.rows() : a.columns();
    if (cublas != null && c.length() > 0 && depth > 0) {
      cublas.gemm(alpha, a, transposeA, b, transposeB, beta, c);
      return;
    }
    boolean large =
        c.precision() == Precision.F32
            && Math.min(m, n) > 64
            && Launcher.tiles(m, n, 128) >= 2L * launcher.pool().gpu().multiprocessors();
    int size = large ? 128 : 64;
    launcher.blocks(
        "Gemm" + size,
        Launcher.tiles(m, n, size),
        factor(a, !transposeA),
        factor(b, transposeB),
        depth,
        alpha,
        beta,
        c);
  }

  /** Returns the fields of a {@code Factor} whose vectors are the matrix's rows, or its columns. */
  private static List<Object> factor(Dense matrix, boolean byRows) {
    return byRows
        ? List.of(matrix, NO_SELECTION, matrix.rows(), matrix.columns(), 1)
        : List.of(matrix, NO_SELECTION, matrix.columns(), 1, matrix.columns());
  }

  @Override
  public void sparseProduct(double alpha, Csr a, Dense b, double beta, Dense c) {
    if (c.columns() == 1) {
      int lanes = lanesFor(a.values().length() / Math.max(1, a.rows()));
      launcher.threads(
          "SparseTimesVector", (long) a.rows() * lanes, a, a.rows(), lanes, b, alpha, beta, c);
    } else {
      launcher.threads(
          "SparseTimesMatrix", c.length(), a, a.rows(), c.columns(), b, alpha, beta, c);
    }
  }

  @Override
  public void accumulate(List<Dense> rows, double[] coefficients, Dense sum) {
    // These lists seldom recur, so they would only crowd the cache of tables.
    long table = rowTable.upload(launcher.tables().addresses(rows), rows.size());
    launcher.elements(
        "Accumulate",
        sum.length(),
        rows.size(),
        table,
        launcher.coefficients(coefficients, rows.size()),
        sum);
  }
}
