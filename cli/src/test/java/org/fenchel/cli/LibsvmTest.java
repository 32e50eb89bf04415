package org.fenchel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.fenchel.Prerequisites;
import org.fenchel.io.internal.InputFiles;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Training and prediction beside LIBSVM's own programs, on public data. */
class LibsvmTest {
  private static final Pattern OBJECTIVE = Pattern.compile("obj = (\\S+),");

  @TempDir Path folder;

  private Path unpacked(String name) throws IOException {
    try (InputStream in = InputFiles.open(Prerequisites.data("svm/" + name))) {
      return Files.write(folder.resolve(name + ".txt"), in.readAllBytes());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "heart_scale, heart_scale, -t 2",
    "heart_scale, heart_scale, -t 0",
    "heart_scale, heart_scale, -t 1",
    "dna.scale.gz, dna.scale.t.gz, -t 2 -c 8",
    "dna.scale.gz, dna.scale.t.gz, -t 0",
    "dna.scale.gz, dna.scale.t.gz, -t 1 -g 0.02 -r 1",
    "svmguide1, svmguide1.t.gz, -t 2",
    "reuters.t.gz, reuters.gz, -t 2 -c 10 -g 1"
  })
  void smallProblemsAgree(String train, String test, String flags) throws Exception {
    compare(train, test, flags);
  }

  /** LIBSVM takes minutes for these, so they run only where everything is required. */
  @ParameterizedTest
  @EnabledIfEnvironmentVariable(
      named = "FENCHEL_REQUIRE_ALL",
      matches = ".*",
      disabledReason = "LIBSVM takes minutes; set FENCHEL_REQUIRE_ALL")
  @CsvSource({
    "a9a.gz, a9a.t.gz, -t 2 -c 1 -g 0.05",
    "a9a.gz, a9a.t.gz, -t 0",
    "a9a.gz, a9a.t.gz, -t 1 -g 0.05 -r 1",
    "ijcnn1.gz, ijcnn1.t.gz, -t 2 -c 32 -g 2",
    "ijcnn1.gz, ijcnn1.t.gz, -t 0",
    "ijcnn1.gz, ijcnn1.t.gz, -t 1 -g 1 -r 1"
  })
  void largeProblemsAgree(String train, String test, String flags) throws Exception {
    compare(train, test, flags);
  }

  private void compare(String trainName, String testName, String flags) throws Exception {
    String svmTrain = Prerequisites.program("svm-train", "libsvm-tools");
    Path train = unpacked(trainName);
    Path test = unpacked(testName);
    Path ours = folder.resolve("ours.model");
    Path theirs = folder.resolve("theirs.model");
    double dual =
        -OBJECTIVE
            .matcher(Run.peer(svmTrain, "-m 2000", flags, train, theirs))
            .results()
            .mapToDouble(found -> Double.parseDouble(found.group(1)))
            .sum();
    JsonNode json = Run.fenchel("svm train --json", flags, train, ours).json(0);
    assertThat(json.get("lower_bound").asDouble()).isCloseTo(dual, withinPercentage(1e-2));
    assertThat(json.get("objective").asDouble()).isGreaterThan(dual * (1 - 1e-6));

    List<String> expected = predictions(false, test, theirs);
    assertThat(agreement(predictions(true, test, ours), expected))
        .as("both our own")
        .isGreaterThanOrEqualTo(0.998);
    assertThat(agreement(predictions(true, test, theirs), expected))
        .as("their model")
        .isGreaterThanOrEqualTo(0.9999);
    assertThat(agreement(predictions(false, test, ours), predictions(true, test, ours)))
        .as("our model")
        .isGreaterThanOrEqualTo(0.9999);
  }

  private List<String> predictions(boolean byFenchel, Path test, Path model) throws Exception {
    Path out = folder.resolve("predictions");
    if (byFenchel) {
      assertThat(Run.fenchel("svm predict", test, model, out).exit()).isZero();
    } else {
      Run.peer("svm-predict", test, model, out);
    }
    return Files.readAllLines(out);
  }

  private static double agreement(List<String> one, List<String> other) {
    assertThat(one.size()).isEqualTo(other.size());
    return IntStream.range(0, one.size()).filter(i -> one.get(i).equals(other.get(i))).count()
        / (double) one.size();
  }
}
