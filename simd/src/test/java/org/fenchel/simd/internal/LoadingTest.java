package org.fenchel.simd.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.fenchel.imaging.Denoise;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.simd.internal.loop.LanesF32;
import org.fenchel.simd.internal.loop.LanesF64;
import org.fenchel.solver.Result;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LoadingTest {
  @Test
  void autoRunsOnSimdAtTheWidthOfThisJvm() {
    Workspace workspace = Router.open(Backend.AUTO, 2);
    assertThat(workspace.backend()).isEqualTo(Backend.SIMD);
    assertThat(workspace.kernels()).isInstanceOf(SimdKernels.class);
    assertThat(workspace.warnings()).isEmpty();
    int maxBits =
        8
            * Integer.parseInt(
                ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
                    .getVMOption("MaxVectorSize")
                    .getValue());
    assertThat(LanesF32.SPECIES.vectorBitSize())
        .isEqualTo(maxBits)
        .isEqualTo(LanesF64.SPECIES.vectorBitSize());
  }

  @Tag("native-width")
  @ParameterizedTest
  @CsvSource({
    "-Dno.module=true, --add-modules jdk.incubator.vector",
    "-XX:TieredStopAtLevel=1, optimising compiler",
    "-Xint, optimising compiler",
    "-XX:-UseFMA, fused multiply-add"
  })
  void aJvmThatCannotVectoriseFallsBackAndSaysWhy(String flag, String reason) throws Exception {
    List<String> command =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString(), flag));
    if (!flag.contains("no.module")) {
      command.add("--add-modules=jdk.incubator.vector");
    }
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Probe.class.getName()));
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    assertThat(new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
        .contains("converged on reference", reason);
    assertThat(process.waitFor()).isZero();
  }

  static final class Probe {
    public static void main(String[] arguments) {
      Result<Tensor> result =
          Denoise.totalVariation(Tensor.wrap(new double[] {0, 1}, 1, 2)).lambda(0.1).solve();
      System.out.println(result.status() + " on " + result.backend() + result.warnings());
    }
  }
}
