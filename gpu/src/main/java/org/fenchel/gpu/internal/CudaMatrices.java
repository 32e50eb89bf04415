package org.fenchel.gpu.internal;

import java.util.List;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.backend.MatrixKernels;
import org.jspecify.annotations.Nullable;

/** Launches {@code gemm.cuh}, {@code gemv.cuh} and {@code sparse.cuh}. */
final class CudaMatrices implements MatrixKernels {
  /** A part of a product's depth is a multiple of this, which keeps its panels aligned. */
  private static final int SHORTEST_PART = 128;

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
    int lanes = transpose ? 1 : Launcher.lanesFor(x.length());
    long threads = (long) n * lanes;
    int parts = Launcher.partsFor(threads, x.length() / lanes);
    long partials = launcher.partials((long) parts * n);
    if (transpose) {
      launcher.threads("GemvTransposed", parts * threads, a, x.length(), n, x, parts, partials);
    } else {
      launcher.threads("Gemv", parts * threads, a, n, x.length(), x, parts, lanes, partials);
    }
    launcher.join(partials, parts, alpha, beta, y);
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
    int height = ProductTiles.rowsAtOnce(m, 2.0 * n * depth, c.precision());
    for (int top = 0; top < m && n > 0; top += height) {
      int rows = Math.min(height, m - top);
      int start = depth == 0 ? 0 : transposeA ? top : top * depth;
      Dense rest = a.view(start, Shape.of(a.length() - start));
      multiply(
          factor(rest, rows, a.columns(), !transposeA),
          factor(b, n, b.columns(), transposeB),
          depth,
          alpha,
          beta,
          c.slice(top, top + rows));
    }
  }

  private void multiply(
      List<Object> a, List<Object> b, int depth, double alpha, double beta, Dense c) {
    int m = c.rows();
    int n = c.columns();
    int side = ProductTiles.side(m, n, c.precision());
    long tiles = Launcher.tiles(m, n, side);
    int wanted =
        (int) Math.max(1, Math.min(ProductTiles.BUSY_BLOCKS / tiles, depth / SHORTEST_PART));
    long length = SHORTEST_PART * Math.max(1, Launcher.ceilDiv(depth, wanted * SHORTEST_PART));
    int parts = (int) Math.max(1, (depth + length - 1) / length);
    long partials = launcher.partials(parts > 1 ? (long) parts * c.length() : 0);
    double elements = (double) depth * (m + n) + c.length();
    Launcher.Work work =
        new Launcher.Work(2.0 * c.length() * depth, elements * c.precision().bytes());
    launcher.blocks(
        "Gemm" + side, tiles * parts, a, b, depth, parts, length, partials, alpha, beta, c, work);
    if (parts > 1) {
      launcher.join(partials, parts, alpha, beta, c);
    }
  }

  /** Returns the fields of a {@code Factor} whose vectors are a matrix's rows, or its columns. */
  private static List<Object> factor(Dense start, int count, int pitch, boolean byRows) {
    return List.of(start, NO_SELECTION, count, byRows ? pitch : 1, byRows ? 1 : pitch);
  }

  @Override
  public void sparseProduct(double alpha, Csr a, Dense b, double beta, Dense c) {
    if (c.length() > 0) {
      SparseJobs.launch(launcher, "SparseTimes", a, b, c.columns(), alpha, beta, c);
    }
  }

  @Override
  public void accumulate(List<Dense> rows, double[] coefficients, Dense sum) {
    // These lists seldom recur, so they would only crowd the cache of tables.
    long table = rowTable.upload(launcher.tables().addresses(rows), rows.size());
    accumulate(launcher, rows.size(), table, launcher.rounded(coefficients, rows.size()), sum);
  }

  /** Adds up rows whose addresses and coefficients are on the device. */
  static void accumulate(
      Launcher launcher, int count, long rows, Launcher.Coefficients coefficients, Dense sum) {
    int n = sum.length();
    if (n > 0 && count > 0) {
      int parts = Launcher.partsFor(n, count);
      long partials = launcher.partials((long) parts * n);
      Launcher.Work work = new Launcher.Work(0, (double) count * n * launcher.precision().bytes());
      launcher.threads(
          "Accumulate",
          (long) parts * n,
          n,
          count,
          rows,
          coefficients.address(),
          parts,
          partials,
          work);
      launcher.join(partials, parts, coefficients.unit(), 1, sum);
    }
  }
}
