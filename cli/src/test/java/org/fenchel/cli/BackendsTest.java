package org.fenchel.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.fenchel.Prerequisites;
import org.fenchel.imaging.DenoiseContract;
import org.fenchel.io.image.Image;
import org.fenchel.io.image.ImageFiles;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands on every back end, in processes of their own. The GPU is the stand-in driver. */
class BackendsTest {
  private static final Path STAND_IN = Path.of("..", "gpu", "target", "stand-in").toAbsolutePath();

  @TempDir Path folder;

  private static Run withGpu(Map<String, String> environment, Object... command) throws Exception {
    return withGpu("", environment, command);
  }

  private static Run withGpu(String jvmOptions, Map<String, String> environment, Object... command)
      throws Exception {
    Prerequisites.require(
        Files.exists(STAND_IN.resolve("libcuda.so.1")),
        "the stand-in driver was not built: it needs nvcc, g++ and make");
    ProcessBuilder process = Run.process("-XX:+UseSerialGC " + jvmOptions, command);
    process.environment().put("LD_LIBRARY_PATH", STAND_IN.toString());
    process.environment().putAll(environment);
    return Run.of(process);
  }

  private Path smallImage() throws IOException {
    ImageFiles.write(
        Image.of(DenoiseContract.picture(45, 70, 3, 0.1)), folder.resolve("small.npy"));
    return folder.resolve("small.npy");
  }

  @Test
  void allFourCertifyTheSameOptimum() throws Exception {
    Path digits =
        Files.write(
            folder.resolve("digits"),
            Files.readAllLines(Run.DIGITS).stream()
                .filter(line -> line.matches("[389] .*"))
                .toList());
    for (Object[] command :
        new Object[][] {{"denoise --lambda 0.1", smallImage()}, {"svm train -c 10", digits}}) {
      double highestBound = 0;
      double lowestObjective = Double.POSITIVE_INFINITY;
      for (String backend : List.of("reference", "simd", "blas", "cuda")) {
        Run run =
            withGpu(
                Map.of(),
                command[0],
                command[1],
                folder.resolve("out.npy"),
                "--json --tol 1e-5 --backend",
                backend);
        JsonNode json = run.json(0);
        if (backend.equals("blas") && command[0].toString().startsWith("denoise")) {
          // The fused sweep has nothing for BLAS to do.
          assertThat(run.err()).contains("warning", "cannot use blas").hasLineCount(1);
          assertThat(json.get("backend").asText()).isEqualTo("simd");
        } else {
          assertThat(run.err()).as("what %s prints besides", backend).isEmpty();
          assertThat(json.get("backend").asText()).isEqualTo(backend);
        }
        assertThat(json.get("gap").asDouble()).isLessThanOrEqualTo(1e-5);
        highestBound = Math.max(highestBound, json.get("lower_bound").asDouble());
        lowestObjective = Math.min(lowestObjective, json.get("objective").asDouble());
      }
      assertThat(highestBound).isLessThanOrEqualTo(lowestObjective);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "svm, c-svc.model, blas, true",
    "svm, c-svc.model, cuda, true",
    "linear, logistic.model, blas, false",
    "linear, logistic.model, cuda, false",
    "regress, sparse-ridge.model, cuda, false"
  })
  void aPredictionWarnsOfABackEndThatItDidNotUse(
      String command, String model, String backend, boolean used) throws Exception {
    Path stored = CompatibilityTest.STORED.resolve("1");
    Run run =
        withGpu(
            Map.of(),
            command,
            "predict",
            stored.resolve("points.txt"),
            stored.resolve(model),
            folder.resolve("out"),
            "--json --backend",
            backend);

    assertThat(run.json(0).path("backend").asText().equals(backend)).isEqualTo(used);
    assertThat(run.warnings()).filteredOn(w -> w.contains(backend)).hasSize(used ? 0 : 1);
  }

  @Test
  void oneCommandListsTheBackEndsAndChecksAGpu() throws Exception {
    JsonNode backends =
        withGpu(Map.of(), "backends --json --check --backend cuda --device 1")
            .json(0)
            .get("backends");
    assertThat(backends.findValuesAsText("name"))
        .containsExactly("reference", "simd", "blas", "cuda");
    assertThat(backends.findValuesAsText("available")).containsOnly("true");
    assertThat(backends.findValuesAsText("passed")).containsExactly("true");
    assertThat(backends.get(3).get("check").get("comparisons").asInt()).isGreaterThan(800);
  }

  @Test
  void aSmallDenoiseLoadsNeitherNd4jNorJcuda() throws Exception {
    Run run = withGpu("-verbose:class", Map.of(), "denoise", Run.NOISY, folder.resolve("out.png"));
    assertThat(run.exit()).isZero();
    assertThat(run.out())
        .contains(" org.fenchel.simd.internal.tv.TvSweepF32 ")
        .doesNotContain(" org.nd4j.", " org.bytedeco.", " jcuda.");
  }

  @Test
  void withoutADriverCudaExitsTwoAndSaysWhatIsMissing() throws IOException {
    JsonNode cuda = Run.fenchel("backends --json").json(0).get("backends").get(3);
    Assumptions.assumeFalse(cuda.get("available").asBoolean(), "this machine has a GPU");
    Run run = Run.fenchel("denoise --backend cuda", smallImage(), folder.resolve("out.npy"));
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains(cuda.get("detail").asText()).hasLineCount(1);
    assertThat(folder.resolve("out.npy")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource({
    "FENCHEL_STAND_IN_MEMORY, 100000, 1, memory",
    "FENCHEL_STAND_IN_DRIVER, 11000, 2, driver"
  })
  void aGpuThatCannotDoItGivesOneMessage(String variable, String value, int exit, String word)
      throws Exception {
    Run run =
        withGpu(
            Map.of(variable, value),
            "denoise --backend cuda --lambda 0.1",
            smallImage(),
            folder.resolve("out.npy"));
    assertThat(run.exit()).isEqualTo(exit);
    assertThat(run.err()).contains(word).hasLineCount(1);
    assertThat(folder.resolve("out.npy")).doesNotExist();
  }

  @Test
  void typicalJobsAreRoutedByTheCardsOwnProperties() throws Exception {
    Map<String, String> workstation =
        Map.of(
            "FENCHEL_STAND_IN_CARD",
            "rtx4090",
            "FENCHEL_ROUTING",
            folder.resolve("untuned").toString());
    Map<String, String> routes = new HashMap<>();
    for (JsonNode job :
        withGpu("-XX:ActiveProcessorCount=16", workstation, "backends --json")
            .json(0)
            .get("typical_jobs")) {
      routes.put(
          job.get("job").asText(), job.get("backend").asText() + ": " + job.get("reason").asText());
    }
    assertThat(routes.get("denoise 256 x 256")).startsWith("simd: ").contains("too little");
    assertThat(routes.get("svm train 60,000 x 784")).startsWith("cuda: ").contains("RTX 4090");
  }

  @Test
  void verifyingWithoutAGpuSaysSoAndWritesNoReport() throws Exception {
    Path report = folder.resolve("report.txt");
    Run run = withGpu(Map.of("FENCHEL_STAND_IN_DEVICES", "0"), "backends --verify", report);
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains("No GPU can be verified", "finds no GPU");
    assertThat(report).doesNotExist();
  }

  @Test
  void aGpuThatFailsIsReportedAsFailing() throws Exception {
    Path report = folder.resolve("report.txt");
    Map<String, String> faulty =
        Map.of("FENCHEL_STAND_IN_FAULT", "address", "FENCHEL_STAND_IN_DEVICES", "1");
    Run run = withGpu(faulty, "backends --small --json --verify", report);
    assertThat(run.json(1).get("passed").asBoolean()).isFalse();
    assertThat(report).content().contains("ILLEGAL_ADDRESS").endsWith("FAILED\n");
  }
}
