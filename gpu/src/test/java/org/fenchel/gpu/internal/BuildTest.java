package org.fenchel.gpu.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.fenchel.Prerequisites;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** The compiled kernels, and the step of the build that makes them. */
@ExtendWith(StandIn.class)
class BuildTest {
  private static final Path WORK = Path.of("target", "cuda").toAbsolutePath();
  private static final String MAIN = "org.fenchel.gpu.internal.driver.Nvcc";
  private static final String CLEAN =
      "0 bytes stack frame, 0 bytes spill stores, 0 bytes spill loads";
  private static final Pattern REPORT =
      Pattern.compile("Function properties for (\\w+)\\s+(\\d+ bytes stack frame.*)");

  @TempDir Path folder;

  private static void assertNoSpills(String report, int architectures) throws IOException {
    long kernels =
        Pattern.compile("\\.entry ")
            .matcher(Files.readString(WORK.resolve("kernels.ptx")))
            .results()
            .count();
    assertThat(REPORT.matcher(report).results().toList())
        .hasSize((int) kernels * architectures)
        .allSatisfy(found -> assertThat(found.group(2)).as(found.group(1)).isEqualTo(CLEAN));
  }

  @Test
  void thePackagedKernelsHaveNoSpills() throws IOException {
    String report = Files.readString(WORK.resolve("ptxas.log"));
    assertThat(report).contains("'sm_75'", "'sm_80'", "'sm_86'", "'sm_90'");
    assertNoSpills(report, 4);
  }

  @Test
  @EnabledIfEnvironmentVariable(
      named = "FENCHEL_REQUIRE_ALL",
      matches = ".*",
      disabledReason = "it compiles all kernels again; set FENCHEL_REQUIRE_ALL")
  void theToolkitOnThePathCompilesThemWithoutSpillsToo() throws Exception {
    String nvcc = Prerequisites.program("nvcc", "nvidia-cuda-toolkit");
    Child child = new Child(folder);
    List<String> known = child.run(nvcc, "--list-gpu-code").lines().toList();
    List<String> codes = Stream.of("sm_75", "sm_90", "sm_120").filter(known::contains).toList();
    String report =
        child.run(
            nvcc,
            "--fatbin",
            "-std=c++17",
            "-Xptxas=-v",
            "--threads=0",
            "-gencode",
            "arch=compute_75,code=[" + String.join(",", codes) + "]",
            "src/main/cuda/kernels.cu",
            "-o",
            folder.resolve("out").toString());
    assertNoSpills(report, codes.size());
  }

  /** Returns a compiler that notes each compilation, and then does what it is told. */
  private Path compiler(String name, String compile) throws IOException {
    String script =
        """
        #!/bin/sh
        case $1 in
          --version) echo '%s, release 12.0' ;;
          --list-gpu-code) echo sm_75 ;;
          --fatbin) echo %s > kernels.fatbin ;;
          *) echo %s >> ../compiled; %s ;;
        esac
        """
            .formatted(name, name, name, compile);
    Path file = Files.writeString(folder.resolve(name), script);
    assertThat(file.toFile().setExecutable(true)).isTrue();
    return file;
  }

  private String build(Object compiler) throws Exception {
    return new Child(folder)
        .java(
            Class.forName(MAIN),
            folder.resolve("out").toString(),
            folder.resolve("work").toString(),
            compiler.toString());
  }

  @Test
  void anotherCompilerRebuildsAndOneThatFailsLeavesABuildWithoutKernels() throws Exception {
    String works = "echo release 12.0 > kernels.ptx";
    Path first = compiler("first", works);
    assertThat(build(first) + build(first) + build(compiler("second", works))).isEmpty();
    assertThat(folder.resolve("compiled")).hasContent("first\nsecond");
    assertThat(folder.resolve("out/kernels.fatbin")).hasContent("second");

    assertThat(build(compiler("third", "echo 'error: unsupported GNU version'; exit 1")))
        .contains("compiled at first use", "third failed (error: unsupported GNU version)");
    assertThat(folder.resolve("out")).isEmptyDirectory();
    assertThat(build("none")).contains("no nvcc was found");
  }
}
