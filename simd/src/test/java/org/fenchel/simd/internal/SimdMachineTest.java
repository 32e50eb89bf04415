package org.fenchel.simd.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.fenchel.kernel.Backend;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.svm.Svm;
import org.fenchel.svm.MachineContract;
import org.fenchel.svm.SvmKernel;
import org.fenchel.svm.SvmModel;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("native-width")
class SimdMachineTest extends MachineContract {
  @Override
  protected Options options() {
    return Options.defaults().backend(Backend.SIMD);
  }
}
