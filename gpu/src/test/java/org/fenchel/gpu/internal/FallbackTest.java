package org.fenchel.gpu.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.DeviceException;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.routing.Product;
import org.fenchel.kernel.internal.routing.Timings;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;
import org.fenchel.svm.Predictor;
import org.fenchel.svm.Samples;
import org.fenchel.svm.Svm;
import org.fenchel.svm.SvmContract;
import org.fenchel.svm.SvmModel;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * What happens when the GPU fails, or another program takes its memory, in the middle of a solve.
 */
@ExtendWith(StandIn.class)
class FallbackTest {
  @TempDir Path folder;

  private final Svm problem =
      Svm.classifier(SvmContract.dataset(SvmContract.clouds(700, 6, 6, 2), 2));
  private final Options crowdedOut =
      Options.defaults().device(0).progress(check -> StandIn.setMemory(0, StandIn.bytesInUse(0)));

  @BeforeEach
  void makeTheGpuLookWorthwhile() {
    Router.installed()
        .use(
            Timings.of(
                Map.of(
                    Timings.start(Backend.CUDA),
                    1e-9,
                    Timings.product(Backend.SIMD, Product.GEMM, Precision.F32, Product.SIZES - 2),
                    1e9)));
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

  /** A child's main class, which trains twice and predicts, as a batch would. */
  static final class Jobs {
    private Jobs() {}

    public static void main(String[] arguments) {
      FallbackTest test = new FallbackTest();
      Options cpu = Options.defaults().backend(Backend.REFERENCE);
      Result<SvmModel> expected = test.problem.solve(cpu);
      Samples samples = SvmContract.dataset(SvmContract.clouds(50, 6, 6, 2), 2).samples();
      test.makeTheGpuLookWorthwhile();
      for (String job : arguments) {
        if (job.equals("train")) {
          Result<SvmModel> result = test.problem.solve();
          print(result.objective() == expected.objective(), result.backend(), result.warnings());
          continue;
        }
        try (Predictor auto = expected.solution().predictor(Options.defaults());
            Predictor plain = expected.solution().predictor(cpu)) {
          print(
              Arrays.equals(auto.predict(samples), plain.predict(samples)),
              auto.backend(),
              auto.warnings());
        }
      }
    }

    private static void print(boolean right, Backend backend, List<String> warnings) {
      // This module has no SIMD back end, which is a warning of its own.
      List<String> own =
          warnings.stream().filter(warning -> !warning.contains("slow reference")).toList();
      System.out.println(right + " on " + backend + " with " + own.size() + " " + own);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "load, 1, train, NO_BINARY_FOR_GPU",
    "timeout, 20, train, LAUNCH_TIMEOUT",
    "address, 20, train, ILLEGAL_ADDRESS",
    "address, 2, predict, ILLEGAL_ADDRESS"
  })
  void aFailureEndsInFinishedJobsWithOneWarningEach(
      String fault, int launch, String first, String code) throws Exception {
    List<String> lines =
        new Child(folder)
            .with("FENCHEL_STAND_IN_DEVICES", 1)
            .with("FENCHEL_STAND_IN_FAULT", fault)
            .with("FENCHEL_STAND_IN_FAULT_AT", launch)
            .java(Jobs.class, first, "train", "predict")
            .lines()
            .toList();
    assertThat(lines)
        .hasSize(3)
        .allSatisfy(
            line -> assertThat(line).startsWith("true on reference with 1 ").contains(code));
    assertThat(lines.get(0)).contains("finished on the CPU");
    // The later jobs do not try the GPU again.
    assertThat(lines.subList(1, 3))
        .allMatch(line -> line.contains("Ran on the CPU, because GPU 0"));
  }
}
