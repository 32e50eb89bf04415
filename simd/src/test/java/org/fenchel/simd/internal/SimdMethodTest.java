package org.fenchel.simd.internal;

import org.fenchel.kernel.Backend;
import org.fenchel.solver.MethodContract;
import org.fenchel.solver.Options;
import org.junit.jupiter.api.Tag;

@Tag("native-width")
class SimdMethodTest extends MethodContract {
  @Override
  protected Options options() {
    return Options.defaults().backend(Backend.SIMD);
  }
}
