package org.fenchel.gpu.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.fenchel.Prerequisites;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AssemblyTest {
  private static final Pattern REPORT =
      Pattern.compile("Function properties for (\\w+)\\s+(\\d+ bytes stack frame.*)");

  @ParameterizedTest
  @ValueSource(strings = {"sm_75", "sm_80", "sm_90", "sm_120"})
  void everyKernelAssemblesWithoutSpills(String architecture, @TempDir Path folder)
      throws Exception {
    Prerequisites.program("nvcc", "nvidia-cuda-toolkit");
    String ptxas = Prerequisites.program("ptxas", "nvidia-cuda-toolkit");
    Child child = new Child(folder);
    Prerequisites.require(
        child.run(ptxas, "--help").contains(architecture),
        "this ptxas is too old for " + architecture);
    Ptx ptx = Ptx.load();
    Path source = Files.writeString(folder.resolve("kernels.ptx"), ptx.text());
    String report =
        child.run(ptxas, "-v", "-arch=" + architecture, source.toString(), "-o", source + ".cubin");
    Map<String, String> frames =
        REPORT
            .matcher(report)
            .results()
            .collect(Collectors.toMap(match -> match.group(1), match -> match.group(2)));
    assertThat(frames)
        .isNotEmpty()
        .containsOnlyKeys(ptx.argumentWords().keySet())
        .allSatisfy(
            (kernel, frame) ->
                assertThat(frame)
                    .as(kernel)
                    .isEqualTo("0 bytes stack frame, 0 bytes spill stores, 0 bytes spill loads"));
  }
}
