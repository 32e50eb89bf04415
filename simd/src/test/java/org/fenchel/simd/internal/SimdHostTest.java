package org.fenchel.simd.internal;

import org.fenchel.kernel.Backend;
import org.fenchel.solver.HostContract;
import org.fenchel.solver.Options;
import org.junit.jupiter.api.Tag;

@Tag("native-width")
class SimdHostTest extends HostContract {
  @Override
  protected Options options() {
    return Options.defaults().backend(Backend.SIMD);
  }
}
