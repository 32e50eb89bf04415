package org.fenchel.simd.internal;

import org.fenchel.kernel.Backend;
import org.fenchel.solver.Options;
import org.fenchel.svm.MachineContract;
import org.junit.jupiter.api.Tag;

@Tag("native-width")
class SimdMachineTest extends MachineContract {
  @Override
  protected Options options() {
    return Options.defaults().backend(Backend.SIMD);
  }
}
