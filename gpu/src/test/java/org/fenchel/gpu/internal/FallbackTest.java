package org.fenchel.gpu.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Map;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.DeviceException;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.routing.Timings;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;
import org.fenchel.svm.Svm;
import org.fenchel.svm.SvmContract;
import org.fenchel.svm.SvmModel;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** What happens when another program takes the GPU's memory in the middle of a solve. */
@ExtendWith(StandIn.class)
class FallbackTest {
  private final Svm problem =
      Svm.classifier(SvmContract.dataset(SvmContract.clouds(300, 6, 6, 2), 2));
  private final Options crowdedOut =
      Options.defaults().device(0).progress(check -> StandIn.setMemory(0, StandIn.bytesInUse(0)));

  @BeforeEach
  void makeTheGpuLookWorthwhile() {
    Router.installed()
        .use(
            Timings.of(
                Map.of(Timings.start(Backend.CUDA), 1e-9, Timings.stream(Backend.SIMD), 1.0)));
  }

  @AfterEach
  void forgetThat() {
    Router.installed().use(Timings.NONE);
  }

  @Test
  void autoFinishesOnTheHostAndSaysSo() {
    Result<SvmModel> undisturbed = problem.solve();
    assertThat(undisturbed.backend()).isEqualTo(Backend.CUDA);
    Result<SvmModel> result = problem.solve(crowdedOut);
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.backend()).isNotEqualTo(Backend.CUDA);
    assertThat(result.warnings()).anyMatch(warning -> warning.contains("ran out of memory"));
    assertThat(result.objective()).isCloseTo(undisturbed.objective(), withinPercentage(0.1));
  }

  @Test
  void cudaFailsWithTheReason() {
    assertThatThrownBy(() -> problem.solve(crowdedOut.backend(Backend.CUDA)))
        .isInstanceOfSatisfying(DeviceException.class, e -> assertThat(e.isOutOfMemory()).isTrue());
  }
}
