package org.fenchel.gpu.internal;

import org.fenchel.solver.Options;
import org.fenchel.svm.linear.LinearContract;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(StandIn.class)
class CudaLinearTest extends LinearContract {
  @Override
  protected Options options() {
    return StandIn.options();
  }
}
