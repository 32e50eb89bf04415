package org.fenchel.gpu.internal;

import org.fenchel.imaging.RestorationContract;
import org.fenchel.solver.Options;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(StandIn.class)
class CudaRestorationTest extends RestorationContract {
  @Override
  protected Options options() {
    return StandIn.options();
  }
}
