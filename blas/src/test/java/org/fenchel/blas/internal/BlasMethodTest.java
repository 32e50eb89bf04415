package org.fenchel.blas.internal;

import org.fenchel.kernel.Backend;
import org.fenchel.solver.MethodContract;
import org.fenchel.solver.Options;

class BlasMethodTest extends MethodContract {
  @Override
  protected Options options() {
    return Options.defaults().backend(Backend.BLAS);
  }
}
