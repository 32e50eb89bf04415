package org.fenchel.simd.internal;

import org.fenchel.imaging.RestorationContract;
import org.fenchel.kernel.Backend;
import org.fenchel.solver.Options;

class SimdRestorationTest extends RestorationContract {
  @Override
  protected Options options() {
    return Options.defaults().backend(Backend.SIMD);
  }
}
