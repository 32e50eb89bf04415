package org.fenchel.gpu.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.contract.MatrixContract;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.backend.Request;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The products' contract with GEMM sent to the stand-in for cuBLAS. */
@ExtendWith(StandIn.class)
class CublasTest implements MatrixContract {
  @Override
  public Workspace open(int threads) {
    return Router.open(new Request(Backend.CUDA, threads, OptionalInt.of(1), true));
  }

  @Override
  public List<List<double[]>> variants(IntFunction<List<double[]>> runOnThreads) {
    return List.of();
  }

  @Test
  void aProductLaunchesNoKernelOfOurs() {
    Workspace workspace = open(1);
    try (workspace) {
      Dense a =
          workspace.place(Dense.wrap(new double[] {1, 2, 3, 4}, Shape.of(2, 2)), Precision.F64);
      Dense c = workspace.zeros(a.shape(), Precision.F64);
      long launches = StandIn.launches();
      Products.gemm(1, a, false, a, false, 0, c);
      assertThat(c.toDoubleArray()).containsExactly(7, 10, 15, 22);
      assertThat(StandIn.launches()).isEqualTo(launches);
      assertThat(workspace.backend()).isEqualTo(Backend.CUDA);
    }
    workspace.close();
  }
}
