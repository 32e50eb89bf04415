package org.fenchel.blas.internal;

import org.fenchel.imaging.RestorationContract;
import org.fenchel.kernel.Backend;
import org.fenchel.solver.Options;

class BlasRestorationTest extends RestorationContract {
  @Override
  protected Options options() {
    return Options.defaults().backend(Backend.BLAS);
  }
}
