package org.fenchel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.fenchel.Prerequisites;
import org.fenchel.io.internal.InputFiles;
import org.fenchel.io.liblinear.LiblinearModels;
import org.fenchel.io.libsvm.LibsvmData;
import org.fenchel.svm.Dataset;
import org.fenchel.svm.linear.LinearModel;
import org.fenchel.svm.linear.LinearType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Training and prediction beside LIBLINEAR's own programs, on public data. */
class LiblinearTest {
  private static final Pattern VALUE = Pattern.compile("Objective value = (\\S+)");

  @TempDir Path folder;

  private static String train() {
    return Prerequisites.program("liblinear-train", "liblinear-tools");
  }

  private Path unpacked(String name) throws IOException {
    try (InputStream in = InputFiles.open(Prerequisites.data("svm/" + name))) {
      return Files.write(folder.resolve(name + ".txt"), in.readAllBytes());
    }
  }

  /** Returns the sum of the optima that the peer prints, primal or dual. */
  private static double optimum(String log) {
    double sum =
        VALUE
            .matcher(log)
            .results()
            .mapToDouble(m -> Math.abs(Double.parseDouble(m.group(1))))
            .sum();
    assertThat(sum).as(log).isPositive();
    return sum;
  }

  /**
   * The peer's Newton solvers print four digits, and its dual logistic one leaves out a constant.
   * So their models are judged by the objective's definition, and the others by what they print.
   */
  private static double objective(String flags, String log, Path model, Path data)
      throws IOException {
    LinearModel theirs = LiblinearModels.read(model);
    if (!theirs.type().isSearchable() && theirs.type() != LinearType.LOGISTIC_DUAL) {
      return optimum(log);
    }
    assertThat(flags).doesNotContain("-c", "-w", "-p");
    Dataset points = LibsvmData.read(data);
    double[] labels = points.labels();
    double[][] values = theirs.decisionValues(points.samples());
    double sum = 0;
    for (double w : theirs.weights()) {
      sum += w * w / 2;
    }
    for (int i = 0; i < labels.length; i++) {
      for (int m = 0; m < theirs.vectors(); m++) {
        if (theirs.type().isRegression()) {
          sum += Math.pow(Math.max(0, Math.abs(labels[i] - values[i][m]) - 0.1), 2);
        } else {
          double margin = theirs.labels()[m] == labels[i] ? values[i][m] : -values[i][m];
          sum +=
              theirs.type().isLogistic()
                  ? Math.log1p(Math.exp(-margin))
                  : Math.pow(Math.max(0, 1 - margin), 2);
        }
      }
    }
    return sum;
  }

  @ParameterizedTest
  @CsvSource({
    "dna.scale.gz, -s 0 -B 1",
    "dna.scale.gz, -s 1 -c 0.05 -w2 3 -w3 0.5",
    "dna.scale.gz, -s 2",
    "dna.scale.gz, -s 3 -c 0.01 -B 2",
    "dna.scale.gz, -s 4 -c 0.01 -w1 2",
    "dna.scale.gz, -s 5 -c 0.02 -B 1",
    "dna.scale.gz, -s 6 -c 0.1 -w3 2",
    "dna.scale.gz, -s 7",
    "reuters.t.gz, -s 0",
    "reuters.t.gz, -s 1 -w1 4 -w-1 0.5",
    "reuters.t.gz, -s 2 -B 1",
    "reuters.t.gz, -s 3 -B 1",
    "reuters.t.gz, -s 4 -w1 2",
    "reuters.t.gz, -s 5",
    "reuters.t.gz, -s 6 -c 4 -B 1",
    "reuters.t.gz, -s 7 -B 1",
    "reuters.t.gz, -s 11",
    "reuters.t.gz, -s 12 -p 0.3",
    "reuters.t.gz, -s 13 -c 0.1",
    "svmguide1, -s 0 -B 1",
    "svmguide1, -s 2 -B 1",
    "housing_scale, -s 11 -B 1",
    "housing_scale, -s 12 -c 0.1 -p 2",
    "housing_scale, -s 13 -p 0 -B 1 -c 0.1"
  })
  void tightSolvesAgreeAndModelsGoBothWays(String name, String flags) throws Exception {
    Path data = unpacked(name);
    Path ours = folder.resolve("ours.model");
    Path theirs = folder.resolve("theirs.model");
    String log = Run.peer(train(), "-e 1e-7", flags, data, theirs);
    double optimum = objective(flags, log, theirs, data);
    JsonNode json = Run.fenchel("linear train --json -e 1e-7", flags, data, ours).json(0);
    assertThat(json.get("objective").asDouble()).isCloseTo(optimum, withinPercentage(1e-2));
    assertThat(json.get("lower_bound").asDouble()).isLessThan(optimum * (1 + 1e-5));
    assertThat(Files.readAllLines(ours).subList(0, 5))
        .isEqualTo(Files.readAllLines(theirs).subList(0, 5));

    String b = LiblinearModels.read(ours).type().isLogistic() ? "-b 1" : "-b 0";
    List<String> expected = predictions(false, b, data, theirs);
    List<String> actual = predictions(true, b, data, ours);
    assertThat(agreement(actual, expected, 0.02)).as("both our own").isGreaterThanOrEqualTo(0.998);
    assertThat(agreement(predictions(true, b, data, theirs), expected, 2e-6))
        .as("their model")
        .isOne();
    assertThat(agreement(predictions(false, b, data, ours), actual, 2e-6)).as("our model").isOne();
  }

  private List<String> predictions(boolean byFenchel, String flags, Path data, Path model)
      throws Exception {
    Path out = folder.resolve("predictions");
    if (byFenchel) {
      assertThat(Run.fenchel("linear predict", flags, data, model, out).exit()).isZero();
    } else {
      Run.peer("liblinear-predict", flags, data, model, out);
    }
    return Files.readAllLines(out);
  }

  private static double agreement(List<String> some, List<String> others, double tolerance) {
    assertThat(some).hasSameSizeAs(others);
    return IntStream.range(0, some.size())
        .map(
            i -> agree(some.get(i).split(" ", -1), others.get(i).split(" ", -1), tolerance) ? 1 : 0)
        .average()
        .orElseThrow();
  }

  private static boolean agree(String[] some, String[] others, double tolerance) {
    return some.length == others.length
        && IntStream.range(0, some.length)
            .allMatch(
                k ->
                    some[k].equals(others[k])
                        || Math.abs(Double.parseDouble(some[k]) - Double.parseDouble(others[k]))
                            <= tolerance);
  }

  @Test
  void unscaledDataConvergesWhereThePeersDualSolversGiveUp() throws Exception {
    Path data = unpacked("svmguide1");
    for (String type : List.of("-s 1", "-s 3", "-s 4", "-s 7")) {
      JsonNode json =
          Run.fenchel("linear train --json --tol 1e-6 -B 1", type, data, folder.resolve("m"))
              .json(0);
      assertThat(json.get("iterations").asInt()).isLessThan(100);
    }
  }

  /** The folds differ, so the scores agree within about two standard errors. */
  @ParameterizedTest
  @CsvSource({
    "dna.scale.gz, -v 5 -s 0, Cross Validation Accuracy = (\\S+)%, 1",
    "dna.scale.gz, -v 5 -s 4 -c 0.02, Cross Validation Accuracy = (\\S+)%, 1",
    "reuters.t.gz, -v 10, Cross Validation Accuracy = (\\S+)%, 0.7",
    "housing_scale, -v 5 -s 12, Cross Validation Mean squared error = (\\S+), 2",
    "housing_scale, -v 5 -s 13, Cross Validation Squared correlation coefficient = (\\S+), 0.03",
    "heart_scale, -C, Best C = \\S+  CV accuracy = (\\S+)%, 3",
    "heart_scale, -C -s 0, log2c= *(\\S+)\\trate=, 0",
    "housing_scale, -C -s 11, Best C = \\S+ Best p = \\S+  CV MSE = (\\S+), 2",
    "housing_scale, -C -s 11, log2c= *(\\S+)\\tp=  47.50\\tMean squared error=, 0"
  })
  void validationPrintsThePeersLines(String name, String flags, String line, double tolerance)
      throws Exception {
    Path data = unpacked(name);
    assertThat(number(line, Run.fenchel("linear train", flags, data).out()))
        .isCloseTo(number(line, Run.peer(train(), flags, data)), within(tolerance));
  }

  private static double number(String pattern, String text) {
    Matcher matcher = Pattern.compile("(?m)^" + pattern).matcher(text);
    assertThat(matcher.find()).as(text).isTrue();
    return Double.parseDouble(matcher.group(1));
  }
}
