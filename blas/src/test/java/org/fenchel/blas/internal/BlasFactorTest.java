package org.fenchel.blas.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.lang.reflect.Proxy;
import java.util.List;
import java.util.function.IntFunction;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.contract.FactorContract;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Factorisations;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.backend.Kernels;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class BlasFactorTest implements FactorContract {
  @Override
  public Workspace open(int threads) {
    return Router.open(Backend.BLAS, 2);
  }

  /** LAPACK makes no promise about its bits. */
  @Override
  public List<List<double[]>> variants(IntFunction<List<double[]>> runOnThreads) {
    return List.of();
  }

  @AfterEach
  void nothingIsLeftOffTheHeap() {
    assertThat(OffHeap.liveBytes()).isZero();
  }

  /** Our own algorithms would need the host's kernels at this size, and this host has none. */
  @Test
  void lapackDoesTheWorkInBuffersThatItKeeps() {
    assertThat(new BlasProvider().obstacle()).isEmpty();
    Kernels absent =
        (Kernels)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {Kernels.class},
                (proxy, method, arguments) -> {
                  assertThat(method.getName()).as("the only call to the host").isEqualTo("close");
                  return null;
                });
    int n = 120;
    try (Workspace w = new Workspace(Backend.BLAS, new BlasKernels(2, absent), List.of())) {
      Dense a = w.zeros(Shape.of(n, n), Precision.F64);
      Dense left = w.zeros(a.shape(), Precision.F64);
      Dense right = w.zeros(a.shape(), Precision.F64);
      Dense values = w.zeros(Shape.of(n), Precision.F64);
      assertThat(w.backend()).isEqualTo(Backend.SIMD);
      long[] held = new long[2];
      for (int round = 0; round < 2; round++) {
        // I + 11ᵀ has the eigenvalue n + 1 once, and 1 otherwise.
        for (int i = 0; i < n * n; i++) {
          a.set(i, i / n == i % n ? 2 : 1);
        }
        Factorisations.eigen(a, values, right);
        assertThat(values.get(0)).isCloseTo(n + 1, within(1e-11));
        Factorisations.svd(a, left, values, right);
        assertThat(values.get(n - 1)).isCloseTo(1, within(1e-11));
        Factorisations.qr(a, left, right, new int[n]);
        assertThat(Factorisations.cholesky(a)).isTrue();
        Factorisations.solveCholesky(a, left);
        held[round] = OffHeap.liveBytes();
      }
      assertThat(w.backend()).isEqualTo(Backend.BLAS);
      assertThat(held[1]).isEqualTo(held[0]).isGreaterThan(8L * n * n);
    }
  }
}
