package org.fenchel.blas.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.fenchel.kernel.Backend;
import org.fenchel.solver.Options;
import org.fenchel.svm.MachineContract;
import org.junit.jupiter.api.AfterEach;

class BlasMachineTest extends MachineContract {
  @Override
  protected Options options() {
    return Options.defaults().backend(Backend.BLAS);
  }
}
