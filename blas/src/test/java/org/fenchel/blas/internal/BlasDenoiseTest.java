package org.fenchel.blas.internal;

import org.fenchel.imaging.DenoiseContract;
import org.fenchel.kernel.Backend;
import org.fenchel.solver.Options;

class BlasDenoiseTest extends DenoiseContract {
  @Override
  protected Options options() {
    return Options.defaults().backend(Backend.BLAS);
  }
}
