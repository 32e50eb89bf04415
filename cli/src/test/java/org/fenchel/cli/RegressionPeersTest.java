package org.fenchel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.fenchel.Prerequisites;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Regression on public data, against NIST's certified values and scikit-learn. */
class RegressionPeersTest {
  @TempDir Path folder;

  private static JsonNode peer(String task, Path first, Path second) throws Exception {
    String python = Prerequisites.python("sklearn", "python3-sklearn");
    Run run =
        Run.of(
            new ProcessBuilder(
                Run.words(python, "src/test/python/regression.py", task, first, second)));
    assertThat(run.exit()).as(run.err()).isZero();
    return new ObjectMapper().readTree(run.out());
  }

  private JsonNode train(Path data, String flags) throws IOException {
    return Run.fenchel("regress train --json", flags, data, folder.resolve("model.json")).json(0);
  }

  private static List<Double> numbers(JsonNode array) {
    List<Double> numbers = new ArrayList<>();
    array.forEach(value -> numbers.add(value.asDouble()));
    return numbers;
  }

  /** NIST's log relative error of the worst coefficient. Its values have 15 digits. */
  private static double digits(List<Double> found, List<Double> certified) {
    assertThat(found).hasSameSizeAs(certified);
    return IntStream.range(0, found.size())
        .mapToDouble(j -> Math.min(15, -Math.log10(Math.abs(found.get(j) / certified.get(j) - 1))))
        .min()
        .orElseThrow();
  }

  @Test
  void leastSquaresHasLapacksDigitsLessOneOnEveryNistSet() throws Exception {
    JsonNode sets = peer("nist", Prerequisites.data("regression"), folder);
    assertThat(sets).hasSize(11);
    for (Map.Entry<String, JsonNode> set : sets.properties()) {
      boolean intercept = set.getValue().get("intercept").asBoolean();
      JsonNode fit =
          train(folder.resolve(set.getKey() + ".csv"), intercept ? "" : "--no-intercept");
      List<Double> ours = numbers(fit.get("coefficients"));
      if (intercept) {
        ours.add(0, fit.get("intercept").asDouble());
      }
      List<Double> certified = numbers(set.getValue().get("certified"));
      assertThat(digits(ours, certified))
          .as(set.getKey())
          .isGreaterThanOrEqualTo(digits(numbers(set.getValue().get("lapack")), certified) - 1);
    }

    // A column twice among Filip's nearly dependent ones is the only loss of rank.
    List<String> lines = Files.readAllLines(folder.resolve("Filip.csv"));
    lines.replaceAll(line -> line.split(",")[9].replace("x9", "copy") + "," + line);
    Run twice =
        Run.fenchel(
            "regress train --json",
            Files.write(folder.resolve("twice.csv"), lines),
            folder.resolve("model.json"));
    assertThat(twice.err()).contains("11 features have rank 10");
    JsonNode w = twice.json(0).get("coefficients");
    assertThat(List.of(w.get(0).asDouble(), w.get(10).asDouble()))
        .allSatisfy(
            half ->
                assertThat(half)
                    .isCloseTo(
                        sets.at("/Filip/certified/10").asDouble() / 2, withinPercentage(1e-3)));
  }

  @Test
  void objectivesAreScikitLearns() throws Exception {
    JsonNode cases =
        peer(
            "objectives",
            Prerequisites.data("regression/diabetes.tab.txt"),
            Prerequisites.data("svm/reuters.gz"));
    assertThat(cases).hasSize(7);
    for (JsonNode theirs : cases) {
      JsonNode ours = train(Path.of(theirs.get("file").asText()), theirs.get("flags").asText());
      double objective = theirs.get("objective").asDouble();
      assertThat(ours.get("objective").asDouble())
          .as("%s", theirs)
          .isCloseTo(objective, withinPercentage(1e-4));
      assertThat(ours.get("lower_bound").asDouble())
          .as("%s", theirs)
          .isLessThan(objective * (1 + 1e-13));
    }
  }
}
