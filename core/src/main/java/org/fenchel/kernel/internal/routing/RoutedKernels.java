package org.fenchel.kernel.internal.routing;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.backend.ForwardingKernels;
import org.fenchel.kernel.internal.backend.Kernels;
import org.fenchel.kernel.internal.backend.MatrixKernels;
import org.fenchel.kernel.internal.backend.Storage;
import org.jspecify.annotations.Nullable;

/** The host's kernels, with each product sent to BLAS if its size is one at which BLAS wins. */
public final class RoutedKernels extends ForwardingKernels {
  private final Supplier<Optional<Kernels>> loader;
  private final Map<Precision, MatrixKernels> routes = new EnumMap<>(Precision.class);
  private Optional<Kernels> blas = Optional.empty();
  private boolean loaded;

  /** The loader is called before the first product for BLAS, and not at all if there is none. */
  public RoutedKernels(
      Kernels host, Forecast forecast, Workload work, Supplier<Optional<Kernels>> loader) {
    super(host);
    this.loader = loader;
    for (Precision precision : Precision.values()) {
      routes.put(
          precision,
          new Route(
              precision,
              forecast.sizesForBlas(Product.GEMM, precision, work),
              forecast.sizesForBlas(Product.GEMV, precision, work)));
    }
  }

  @Override
  public MatrixKernels matrices(Precision precision) {
    return Objects.requireNonNull(routes.get(precision));
  }

  @Override
  public boolean isUnused() {
    return blas.isEmpty();
  }

  @Override
  public void close() {
    blas.ifPresent(Kernels::close);
    super.close();
  }

  private final class Route implements MatrixKernels {
    private final Precision precision;
    private final boolean[] gemmSizes;
    private final boolean[] gemvSizes;
    private @Nullable MatrixKernels host;

    /**
     * Held matrices that BLAS has not been told of, since it may never be asked to multiply them.
     */
    private final List<Dense> unannounced = new ArrayList<>();

    Route(Precision precision, boolean[] gemmSizes, boolean[] gemvSizes) {
      this.precision = precision;
      this.gemmSizes = gemmSizes;
      this.gemvSizes = gemvSizes;
    }

    private MatrixKernels host() {
      if (host == null) {
        host = RoutedKernels.super.matrices(precision);
      }
      return host;
    }

    private MatrixKernels choose(boolean toBlas) {
      if (toBlas && !loaded) {
        blas = loader.get();
        loaded = true;
      }
      if (!toBlas || blas.isEmpty()) {
        return host();
      }
      MatrixKernels kernels = blas.get().matrices(precision);
      unannounced.forEach(kernels::hold);
      unannounced.clear();
      return kernels;
    }

    @Override
    public void gemv(double alpha, Dense a, boolean transpose, Dense x, double beta, Dense y) {
      int size = Product.GEMV.sizeLike(a.length(), Math.min(x.length(), y.length()));
      choose(gemvSizes[size]).gemv(alpha, a, transpose, x, beta, y);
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
      int depth = transposeA ? a.rows() : a.columns();
      int size =
          Product.GEMM.sizeLike(
              (double) c.length() * depth, Math.min(depth, Math.min(c.rows(), c.columns())));
      choose(gemmSizes[size]).gemm(alpha, a, transposeA, b, transposeB, beta, c);
    }

    @Override
    public void sparseProduct(double alpha, Csr a, Dense b, double beta, Dense c) {
      host().sparseProduct(alpha, a, b, beta, c);
    }

    @Override
    public void accumulate(List<Dense> rows, double[] coefficients, Dense sum) {
      host().accumulate(rows, coefficients, sum);
    }

    @Override
    public void hold(Dense matrix) {
      unannounced.removeIf(other -> other.storage().equals(matrix.storage()));
      unannounced.add(matrix);
    }

    @Override
    public void hold(Csr matrix) {
      host().hold(matrix);
    }

    @Override
    public void release(Storage storage) {
      host().release(storage);
      unannounced.removeIf(other -> other.storage().equals(storage));
      blas.ifPresent(kernels -> kernels.matrices(precision).release(storage));
    }
  }
}
