package org.fenchel.gpu.internal;

import org.fenchel.solver.Options;
import org.fenchel.svm.MachineContract;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(StandIn.class)
class CudaMachineTest extends MachineContract {
  @Override
  protected Options options() {
    return StandIn.options();
  }
}
