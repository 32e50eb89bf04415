package org.fenchel.simd.internal;

import org.fenchel.kernel.Backend;
import org.fenchel.solver.Options;
import org.fenchel.svm.LandmarkContract;

class SimdLandmarkTest extends LandmarkContract {
  @Override
  protected Options options() {
    return Options.defaults().backend(Backend.SIMD);
  }
}
