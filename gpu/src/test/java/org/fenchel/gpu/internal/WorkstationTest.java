package org.fenchel.gpu.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.fenchel.Prerequisites;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Jobs of real sizes on a pretended workstation: RTX 4090s on driver 535, beside 16 threads. The
 * stand-in only counts the launches, apart from those that choose and solve an SVM's working sets.
 */
@ExtendWith(StandIn.class)
class WorkstationTest {
  private static final int MULTIPROCESSORS = 128;

  @TempDir Path folder;

  private Child workstation() throws Exception {
    Child child = new Child(folder);
    Prerequisites.require(
        child.run(StandIn.compiler(), "--version").contains("release 12."),
        "driver 535 needs kernels from CUDA 12; set FENCHEL_NVCC to its nvcc");
    return child
        .option("-XX:ActiveProcessorCount=16")
        .option("-Xmx4g")
        .with("FENCHEL_ROUTING", folder.resolve("untuned"))
        .with("FENCHEL_STAND_IN_CARD", "rtx4090")
        .with("FENCHEL_STAND_IN_DRIVER", 12020)
        .with("FENCHEL_STAND_IN_DEVICES", 8)
        .with("FENCHEL_STAND_IN_SKIP", ".")
        .with("FENCHEL_STAND_IN_LOG", folder.resolve("launches"));
  }

  /** Returns the blocks of each launch of the kernels whose names begin so. */
  private List<Integer> blocks(String kernel) throws IOException {
    return Files.readAllLines(folder.resolve("launches")).stream()
        .filter(line -> line.startsWith(kernel))
        .map(line -> Integer.valueOf(line.split(" ")[1]))
        .toList();
  }

  @Test
  void smallJobsStayOnTheCpuWithoutLoadingCuda() throws Exception {
    assertThat(workstation().java(WorkstationJob.class, "small-denoise", "small-svm").lines())
        .containsExactly(
            "small-denoise on reference", "small-svm on reference", "CUDA was not loaded");
  }

  @ParameterizedTest
  @CsvSource({"train, Gram", "predict, .", "deblur, .", "denoise, ."})
  void aLargeJobGoesToOneGpuAndFillsIt(String job, String skipped) throws Exception {
    List<String> lines =
        workstation()
            .with("FENCHEL_STAND_IN_SKIP", skipped)
            .java(WorkstationJob.class, job)
            .lines()
            .toList();
    assertThat(lines).startsWith(job + " on cuda").endsWith("contexts 1").hasSizeGreaterThan(2);
    for (String line : lines.subList(1, lines.size() - 1)) {
      assertThat(blocks(line.replace("main kernel ", "")))
          .as(line)
          .isNotEmpty()
          .allMatch(count -> count >= 2 * MULTIPROCESSORS);
    }
  }

  @Test
  void theGradientOfTenClassesFillsTheGpu() throws Exception {
    assertThat(workstation().java(WorkstationJob.class, "linear")).contains("linear on cuda");
    assertThat(blocks("Gemm")).isNotEmpty().allMatch(count -> count >= 2 * MULTIPROCESSORS);
  }

  @Test
  void aBusyGpuIsAskedOnceAndPassedOver() throws Exception {
    assertThat(
            workstation()
                .with("FENCHEL_STAND_IN_BUSY", 1)
                .java(WorkstationJob.class, "deblur", "deblur"))
        .endsWith("contexts 2\n")
        .doesNotContain("reference");
  }

  @ParameterizedTest
  @CsvSource({"real f32, 3", "complex f32, 3", "real f64, 4", "complex f64, 4"})
  void aLargeTransformTakesAtMostFourPasses(String kind, int passes) throws Exception {
    workstation().java(WorkstationJob.class, kind);
    assertThat(blocks("")).hasSize(2 * passes);
  }

  /** Its 3.9 TFLOP would take 20 seconds at an RTX 3060's peak in f64. */
  @Test
  void aLongProductIsSplitIntoLaunchesOfUnderHalfASecond() throws Exception {
    workstation()
        .with("FENCHEL_STAND_IN_CARD", "rtx3060")
        .java(WorkstationJob.class, "certificate");
    assertThat(blocks("DenseGramProduct")).hasSizeGreaterThan(40);
  }
}
