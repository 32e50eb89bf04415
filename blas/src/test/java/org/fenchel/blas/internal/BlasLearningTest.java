package org.fenchel.blas.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.fenchel.kernel.Backend;
import org.fenchel.solver.Options;
import org.fenchel.svm.LearningContract;
import org.junit.jupiter.api.AfterEach;

class BlasLearningTest extends LearningContract {
  @Override
  protected Options options() {
    return Options.defaults().backend(Backend.BLAS);
  }

  @AfterEach
  void nothingIsLeftOffTheHeap() {
    assertThat(OffHeap.liveBytes()).isZero();
  }
}
