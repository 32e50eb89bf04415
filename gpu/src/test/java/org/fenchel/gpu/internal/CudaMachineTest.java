package org.fenchel.gpu.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.fenchel.kernel.Precision;
import org.fenchel.solver.Options;
import org.fenchel.svm.Svm;
import org.fenchel.svm.MachineContract;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(StandIn.class)
class CudaMachineTest extends MachineContract {
  @Override
  protected Options options() {
    return StandIn.options();
  }
}
