package org.fenchel.gpu.internal;

import org.fenchel.regression.RegressionContract;
import org.fenchel.solver.Options;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(StandIn.class)
class CudaRegressionTest extends RegressionContract {
  @Override
  protected Options options() {
    return StandIn.options();
  }
}
