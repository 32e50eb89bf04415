package org.fenchel.gpu.internal;

import org.fenchel.solver.Options;
import org.fenchel.svm.LearningContract;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(StandIn.class)
class CudaLearningTest extends LearningContract {
  @Override
  protected Options options() {
    return StandIn.options();
  }
}
