package org.fenchel.blas.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.IntFunction;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.contract.KernelContract;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Workspace;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class BlasContractTest implements KernelContract {
  @Override
  public Workspace open(int threads) {
    return Router.open(Backend.BLAS, 2);
  }

  /** Native BLAS makes no promise about its bits. */
  @Override
  public List<List<double[]>> variants(IntFunction<List<double[]>> runOnThreads) {
    return List.of();
  }

  /** For the same reason, an entry need only be close. */
  @Override
  public double neighbourUlps() {
    return 8;
  }

  @AfterEach
  void nothingIsLeftOffTheHeap() {
    assertThat(OffHeap.liveBytes()).isZero();
  }

  @Test
  void aHeldMatrixIsCopiedOnceAndFreedWithItsScope() {
    try (Workspace workspace = open(1)) {
      Dense a = workspace.zeros(Shape.of(100, 100), Precision.F64);
      Dense x = workspace.zeros(Shape.of(100), Precision.F64);
      Dense y = workspace.zeros(Shape.of(100), Precision.F64);
      a.fill(1);
      x.fill(1);
      try (Workspace scope = workspace.scope()) {
        scope.hold(a);
        // Breaking the promise shows that the product reads the copy.
        a.fill(2);
        Products.gemv(1, a, false, x, 0, y);
        assertThat(y.toDoubleArray()).containsOnly(100);
        assertThat(OffHeap.liveBytes()).isEqualTo(8 * 10_200);
      }
      assertThat(OffHeap.liveBytes()).isEqualTo(8 * 200);
    }
  }
}
