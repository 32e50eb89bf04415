package org.fenchel.simd.internal;

import org.fenchel.imaging.TiledContract;
import org.fenchel.kernel.Backend;
import org.fenchel.solver.Options;

class SimdTiledTest extends TiledContract {
  @Override
  protected Options options() {
    return Options.defaults().backend(Backend.SIMD);
  }
}
