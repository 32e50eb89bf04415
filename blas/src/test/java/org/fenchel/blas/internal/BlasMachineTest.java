package org.fenchel.blas.internal;

import org.fenchel.kernel.Backend;
import org.fenchel.solver.Options;
import org.fenchel.svm.MachineContract;

class BlasMachineTest extends MachineContract {
  @Override
  protected Options options() {
    return Options.defaults().backend(Backend.BLAS);
  }
}
