package org.fenchel.gpu.internal;

import org.fenchel.solver.HostContract;
import org.fenchel.solver.Options;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(StandIn.class)
class CudaHostTest extends HostContract {
  @Override
  protected Options options() {
    return StandIn.options();
  }

  @Override
  protected int side() {
    return 12;
  }
}
