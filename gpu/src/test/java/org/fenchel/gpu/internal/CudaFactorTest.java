package org.fenchel.gpu.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.contract.FactorContract;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Factorisations;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Workspace;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The factorisations of arrays on a device, which run on the host. */
@ExtendWith(StandIn.class)
class CudaFactorTest implements FactorContract {
  @Override
  public Workspace open(int threads) {
    return Router.open(Backend.CUDA, threads);
  }

  @Test
  void eachOperandCrossesOnceInItsOwnPrecision() {
    try (Workspace w = open(1)) {
      Dense a = w.zeros(Shape.of(30, 20), Precision.F32);
      Dense u = w.zeros(a.shape(), Precision.F32);
      Dense values = w.zeros(Shape.of(20), Precision.F64);
      Dense vt = w.zeros(Shape.of(20, 20), Precision.F32);
      a.fill(1);
      long down = StandIn.bytesDownloaded();
      long up = StandIn.bytesUploaded();
      long allocations = StandIn.allocations();
      Factorisations.svd(a, u, values, vt);
      assertThat(StandIn.bytesDownloaded() - down).isEqualTo(4 * 600);
      assertThat(StandIn.bytesUploaded() - up).isEqualTo(4 * 600 + 8 * 20 + 4 * 400);
      assertThat(StandIn.allocations()).isEqualTo(allocations);
      assertThat(values.toDoubleArray()[0]).isCloseTo(Math.sqrt(600), within(1e-12));
    }
  }
}
