package org.fenchel.blas.internal;

import org.fenchel.kernel.Backend;
import org.fenchel.solver.Options;
import org.fenchel.svm.LandmarkContract;

class BlasLandmarkTest extends LandmarkContract {
  @Override
  protected Options options() {
    return Options.defaults().backend(Backend.BLAS);
  }
}
