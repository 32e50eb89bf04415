package org.fenchel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fenchel.Prerequisites;
import org.fenchel.io.internal.InputFiles;
import org.fenchel.io.libsvm.LibsvmData;
import org.fenchel.io.libsvm.LibsvmModels;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.svm.Dataset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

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
    "svmguide1, svmguide1.t.gz, -t 0 -c 0.01",
    "svmguide1, svmguide1.t.gz, -t 1 -g 0.0001",
    "svmguide1, svmguide1.t.gz, -s 1 -n 0.3 -g 0.001 -e 1e-6",
    "svmguide1, svmguide1.t.gz, -s 1 -n 0.3 -t 0 -e 1e-6",
    "svmguide1, svmguide1.t.gz, -s 2 -n 0.3 -g 0.001 -e 1e-6",
    "svmguide1, svmguide1.t.gz, -s 3 -g 0.001 -e 1e-6",
    "svmguide1, svmguide1.t.gz, -s 4 -e 1e-6",
    "dna.scale.gz, dna.scale.t.gz, -w1 5 -w3 0.3 -h 0",
    "reuters.t.gz, reuters.gz, -t 2 -c 10 -g 1"
  })
  void smallProblemsAgree(String train, String test, String flags) throws Exception {
    compare(train, test, flags);
  }

  static Stream<String[]> typesAndKernels() {
    List<String[]> cases = new ArrayList<>();
    for (String kernel : List.of(" -t 0", " -t 1 -r 1", " -t 2")) {
      String flags = kernel + " -e 1e-6";
      cases.add(new String[] {"dna.scale.t.gz", "dna.scale.gz", "-s 1 -n 0.3" + flags});
      cases.add(new String[] {"dna.scale.t.gz", "dna.scale.gz", "-s 2 -n 0.3" + flags});
      cases.add(new String[] {"housing_scale", "housing_scale", "-s 3 -c 10 -p 0.5" + flags});
      cases.add(new String[] {"abalone_scale.gz", "abalone_scale.gz", "-s 4 -n 0.2" + flags});
    }
    return cases.stream();
  }

  @ParameterizedTest
  @MethodSource("typesAndKernels")
  void theOtherTypesAgree(String train, String test, String flags) throws Exception {
    compare(train, test, flags);
  }

  /** Abalone's 28 ages have from one to 689 points, so some pairs are small and some are not. */
  @ParameterizedTest
  @ValueSource(strings = {"-c 10 -e 1e-6", "-g 1 -w9 3 -e 1e-6"})
  void manyClassesAgree(String flags) throws Exception {
    compare("abalone_scale.gz", "abalone_scale.gz", flags);
  }

  @ParameterizedTest
  @CsvSource({"dna.scale.gz, -c 8", "housing_scale, -s 3 -c 10", "heart_scale, -t 1 -r 1"})
  void modelsOnLandmarksAreOrdinaryOnes(String name, String flags) throws Exception {
    Path train = unpacked(name);
    Run.peer(Prerequisites.program("svm-train", "libsvm-tools"), flags, train, theirs());

    JsonNode json = Run.fenchel("svm train --json --landmarks 60", flags, train, ours()).json(0);

    assertThat(json.get("support_vectors").asInt()).isEqualTo(60);
    assertThat(json.get("gap").asDouble()).isLessThanOrEqualTo(1e-3);
    assertModelsGoBothWays(train, "");
  }

  /** The first 200 points train, and all are predicted. */
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4})
  void precomputedKernelsAgree(int type) throws Exception {
    Dataset data = LibsvmData.read(Prerequisites.data("svm/heart_scale"));
    SparseMatrix matrix = data.samples().sparse().orElseThrow();
    double[][] points = new double[matrix.rows()][matrix.columns()];
    for (int row = 0; row < points.length; row++) {
      for (int k = matrix.rowStarts()[row]; k < matrix.rowStarts()[row + 1]; k++) {
        points[row][matrix.columnIndices()[k]] = matrix.values()[k];
      }
    }
    List<String> lines = new ArrayList<>();
    for (double[] x : points) {
      StringBuilder line =
          new StringBuilder(data.labels()[lines.size()] + " 0:" + (lines.size() + 1));
      for (int j = 0; j < 200; j++) {
        double[] y = points[j];
        double distance =
            IntStream.range(0, x.length).mapToDouble(k -> Math.abs(x[k] - y[k])).sum();
        line.append(String.format(Locale.ROOT, " %d:%.6g", j + 1, Math.exp(-distance / 10)));
      }
      lines.add(line.toString());
    }
    List<String> training = new ArrayList<>(lines.subList(0, 200));
    Collections.shuffle(training, new Random(1));
    compare(
        Files.write(folder.resolve("train"), training),
        Files.write(folder.resolve("test"), lines.subList(200, lines.size())),
        "-t 4 -e 1e-6 -s " + type);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4})
  void sigmoidModelsMeetTheToleranceAndGoBothWays(int type) throws Exception {
    String svmTrain = Prerequisites.program("svm-train", "libsvm-tools");
    Path train = unpacked("dna.scale.t.gz");
    String flags = "-t 3 -r -0.5 -n 0.3 -e 1e-4 -s " + type;
    JsonNode json = Run.fenchel("svm train --json", flags, train, ours()).json(0);
    assertThat(json.get("kkt_violation").asDouble()).isLessThanOrEqualTo(1e-4);
    assertThat(json.get("lower_bound").isNull()).isTrue();
    Run.peer(svmTrain, flags, train, theirs());
    assertModelsGoBothWays(unpacked("dna.scale.gz"), "");
  }

  @ParameterizedTest
  @CsvSource({"heart_scale, heart_scale, -s 0", "dna.scale.t.gz, dna.scale.gz, -s 1 -n 0.3"})
  void probabilitiesAgreeOnAverage(String trainName, String testName, String flags)
      throws Exception {
    String svmTrain = Prerequisites.program("svm-train", "libsvm-tools");
    Path train = unpacked(trainName);
    Path test = unpacked(testName);
    Run.peer(svmTrain, "-b 1", flags, train, theirs());
    Run.fenchel("svm train --json -b 1", flags, train, ours()).json(0);
    assertModelsGoBothWays(test, "-b 1");
    double[] expected = predictions(false, test, theirs(), "-b 1");
    double[] actual = predictions(true, test, ours(), "-b 1");
    assertThat(
            IntStream.range(0, expected.length)
                .filter(i -> expected[i] > 0 && expected[i] < 1)
                .mapToDouble(i -> Math.abs(expected[i] - actual[i]))
                .average()
                .orElseThrow())
        .isLessThan(0.02);
  }

  @Test
  void theLaplaceScaleAgrees() throws Exception {
    String svmTrain = Prerequisites.program("svm-train", "libsvm-tools");
    Path train = unpacked("housing_scale");
    Run.peer(svmTrain, "-s 3 -b 1", train, theirs());
    Run.fenchel("svm train --json -s 3 -b 1", train, ours()).json(0);
    assertThat(LibsvmModels.read(ours()).laplaceScale().orElseThrow())
        .isCloseTo(LibsvmModels.read(theirs()).laplaceScale().orElseThrow(), withinPercentage(4));
    Path out = folder.resolve("out");
    assertThat(Run.fenchel("svm predict -b 1", train, ours(), out).out())
        .isEqualTo(Run.peer("svm-predict -b 1", train, ours(), out));
  }

  /** With a fold for each point, chance plays no part. */
  @ParameterizedTest
  @CsvSource({
    "heart_scale, -v 270 -e 1e-6, 0.001",
    "dna.scale.t.gz, -v 5, 1.5",
    "dna.scale.t.gz, -v 3 -b 1 -s 1 -n 0.3, 2",
    "housing_scale, -v 10 -s 3 -c 10, 5"
  })
  void crossValidationAgrees(String name, String flags, double percent) throws Exception {
    String svmTrain = Prerequisites.program("svm-train", "libsvm-tools");
    Path train = unpacked(name);
    String[] theirs = Run.peer(svmTrain, "-q", flags, train).split(" = |%?\\n");
    String[] ours = Run.fenchel("svm train -q", flags, train).out().split(" = |%?\\n");
    assertThat(ours).hasSameSizeAs(theirs).startsWith(theirs[0]);
    assertThat(Double.parseDouble(ours[1]))
        .isCloseTo(Double.parseDouble(theirs[1]), withinPercentage(percent));
  }

  /** LIBSVM takes minutes for these, so they run only where everything is required. */
  @ParameterizedTest
  @Execution(ExecutionMode.CONCURRENT)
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

  private Path ours() {
    return folder.resolve("ours.model");
  }

  private Path theirs() {
    return folder.resolve("theirs.model");
  }

  private void compare(String trainName, String testName, String flags) throws Exception {
    compare(unpacked(trainName), unpacked(testName), flags);
  }

  private void compare(Path train, Path test, String flags) throws Exception {
    String svmTrain = Prerequisites.program("svm-train", "libsvm-tools");
    double dual =
        -OBJECTIVE
            .matcher(Run.peer(svmTrain, "-m 2000", flags, train, theirs()))
            .results()
            .mapToDouble(found -> Double.parseDouble(found.group(1)))
            .sum();
    JsonNode json = Run.fenchel("svm train --json", flags, train, ours()).json(0);
    // LIBSVM prints six decimals.
    assertThat(json.get("lower_bound").asDouble())
        .isCloseTo(dual, within(Math.max(1e-4 * Math.abs(dual), 5e-7)));
    if (!flags.contains("-s 1")) {
      // A ν-SVC's value is divided by its own margin, so the peer's is no bound on ours.
      assertThat(json.get("objective").asDouble()).isGreaterThan(dual - 1e-6 * Math.abs(dual));
    }
    assertThat(
            agreement(predictions(true, test, ours(), ""), predictions(false, test, theirs(), "")))
        .as("both our own")
        .isGreaterThanOrEqualTo(0.998);
    assertModelsGoBothWays(test, "");
  }

  private void assertModelsGoBothWays(Path test, String flags) throws Exception {
    for (Path model : List.of(ours(), theirs())) {
      assertThat(
              agreement(
                  predictions(true, test, model, flags), predictions(false, test, model, flags)))
          .as(model.getFileName().toString())
          .isGreaterThanOrEqualTo(0.9999);
    }
  }

  /** Returns all numbers of the output. LIBSVM's are kept, since it takes seconds. */
  private double[] predictions(boolean byFenchel, Path test, Path model, String flags)
      throws Exception {
    Path out = folder.resolve(model.getFileName() + (byFenchel ? ".fenchel" : ".libsvm"));
    if (byFenchel) {
      assertThat(Run.fenchel("svm predict", flags, test, model, out).exit()).isZero();
    } else if (!Files.exists(out)) {
      Run.peer("svm-predict", flags, test, model, out);
    }
    return Pattern.compile("\\s+")
        .splitAsStream(Files.readString(out).replaceFirst("^labels ", ""))
        .mapToDouble(Double::parseDouble)
        .toArray();
  }

  /** Labels are whole, so they agree only if equal, and values if they do to three digits. */
  private static double agreement(double[] one, double[] other) {
    assertThat(one.length).isEqualTo(other.length);
    return IntStream.range(0, one.length)
            .filter(i -> Math.abs(one[i] - other[i]) <= 1e-3 * Math.max(1, Math.abs(other[i])))
            .count()
        / (double) one.length;
  }
}
