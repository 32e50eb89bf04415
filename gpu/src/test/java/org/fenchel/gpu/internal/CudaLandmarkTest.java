package org.fenchel.gpu.internal;

import org.fenchel.solver.Options;
import org.fenchel.svm.LandmarkContract;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(StandIn.class)
class CudaLandmarkTest extends LandmarkContract {
  @Override
  protected Options options() {
    return StandIn.options();
  }
}
