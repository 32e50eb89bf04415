package org.fenchel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RegressCommandsTest {
  /** price = 1 + 2·rooms − 3·age. */
  private static final String HOUSES =
      "rooms,<b>age,price\n1,0,3\n2,1,2\n4,1,6\n3,5,-8\n6,2,7\n5,4,-1\n";

  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private Path model() {
    return folder.resolve("model.json");
  }

  private Run train(String data, Object... flags) throws IOException {
    return Run.fenchel(
        Stream.concat(Stream.of("regress train", file("data", data), model()), Arrays.stream(flags))
            .toArray());
  }

  private Run predict(String data, String flags) throws IOException {
    return Run.fenchel(
        "regress predict --json", flags, file("new", data), model(), folder.resolve("out"));
  }

  private List<String> predictions() throws IOException {
    return Files.readAllLines(folder.resolve("out"));
  }

  @Test
  void coefficientsPrintByNameAndColumnsAreMatchedByName() throws IOException {
    assertThat(train(HOUSES).out()).containsPattern("rooms +2\\R<b>age +-3\\R");
    assertThat(predict("PRICE,<b>age,note,Rooms\n10,1,new,5\n", "").json(0).get("mse").asDouble())
        .isCloseTo(4, within(1e-12));
    assertThat(predict("<b>age,rooms\n2,1\n", "").json(0).get("mse").isNull()).isTrue();
    assertThat(predictions()).containsExactly("-3");
    assertThat(predict("rooms,price\n2,1\n", "").err()).contains("no column", "<b>age");
    assertThat(predictions()).containsExactly("-3");
  }

  @Test
  void theTargetIsTheLastColumnWhateverTheFirstIsNamed() throws IOException {
    Run run = train("class,fare\n1,30\n2,20\n3,10\n");
    assertThat(run.out()).containsPattern("class +-10\\R");
    assertThat(run.err()).contains("last column");
    assertThat(predict("class,fare\n4,1\n", "").json(0).get("mse").asDouble())
        .isCloseTo(1, within(1e-9));
  }

  @Test
  void aModelOfLibsvmTextChecksTheFeaturesOfNewData() throws IOException {
    // y = x₁ + 2·x₂
    train("1 1:1\n2 2:1\n3 1:1 2:1\n4 1:2 2:1\n");
    assertThat(predict("1,2\n3,1\n", "--header no").json(0).get("mse").isNull()).isTrue();
    assertThat(Double.parseDouble(predictions().get(1))).isCloseTo(5, within(1e-9));
    assertThat(predict("a,b,c,y\n1,2,3,4\n", "").err()).contains("trained on 2 features");
    assertThat(predict("1 0:1 1:2\n", "").err()).contains("no coefficient");
  }

  @Test
  void aColumnThatSeparatesSomeRowsIsNamedAsTheFileNamesIt() throws IOException {
    String table = "age,rare,y\n1,0,0\n1,0,1\n2,0,0\n2,0,1\n3,0,0\n3,0,1\n1,1,1\n3,1,1\n";
    for (String flags : List.of("--loss logistic", "--loss logistic --cv 2")) {
      assertThat(train(table, flags).err()).contains("separated by feature \"rare\"", "penalty");
    }
    assertThat(train(table, "--loss logistic --penalty ridge").err()).isEmpty();
    assertThat(train("0 0:1\n1 0:1\n0 0:2\n1 0:2\n1 0:1 5:1\n", "--loss logistic").err())
        .contains("separated by feature 5,");
  }

  @Test
  void fitsThatWouldMisleadAreRefusedOrWarnedOf() throws IOException {
    assertThat(train("x,y\n1e-170,1\n2e-170,2\n3e-170,4\n").err()).contains("too small to square");
    assertThat(train(HOUSES, "--loss huber").err()).contains("this is least squares");
    assertThat(train(HOUSES + "2,2,90\n", "--loss huber --delta 1").err()).isEmpty();
  }

  @Test
  void oneFeatureAloneIsNotTakenForLabels() throws IOException {
    train("x,y\n1,3\n2,5\n3,7\n");
    for (String data : List.of("x\n10\n20\n", "10\n20\n")) {
      predict(data, "").json(0);
      assertThat(predictions()).containsExactly("21", "41");
    }
  }

  @Test
  void libsvmTextKeepsItsIndices() throws IOException {
    assertThat(
            train("2 1:1\n3 2:1\n5 1:1 2:1\n", "--json --no-intercept")
                .json(0)
                .get("features")
                .toString())
        .isEqualTo("[\"1\",\"2\"]");
    predict("0 0:7 2:2 9:1\n", "").json(0);
    assertThat(predictions()).containsExactly("6");
    train("2 0:1\n3 1:1\n", "--no-intercept");
    predict("0 1:2\n0 0:2\n", "").json(0);
    assertThat(predictions()).containsExactly("6", "4");
  }

  @Test
  void aLogisticTargetMayBeTwoWords() throws IOException {
    // The fitted probabilities are the frequencies: a third at 0, and three quarters at 1.
    String data = "x,sold\n0,no\n0,no\n0,yes\n1,yes\n1,yes\n1,yes\n1,no\n";
    JsonNode fit = train(data, "--loss logistic --json --tol 1e-13").json(0);
    assertThat(fit.at("/coefficients/0").asDouble()).isCloseTo(Math.log(6), within(1e-6));
    assertThat(predict(data, "--probabilities").json(0).get("accuracy").asDouble())
        .isEqualTo(5 / 7.0);
    assertThat(predictions().get(0)).isEqualTo("class,P(no),P(yes)");
    assertThat(predictions().get(1)).startsWith("no,0.66666");
  }

  @ParameterizedTest
  @ValueSource(strings = {"working-set", "ista", "fista", "admm", "saga"})
  void everyMethodFindsTheSoftThreshold(String method) throws IOException {
    JsonNode fit =
        train("x,y\n-1,0\n1,6\n-1,2\n1,8\n", "--json --alpha 1 --tol 1e-10 --method", method)
            .json(0);
    assertThat(fit.at("/coefficients/0").asDouble()).isCloseTo(2, within(1e-4));
    assertThat(fit.get("gap").asDouble()).isLessThanOrEqualTo(1e-10);
  }

  @ParameterizedTest
  @CsvSource({"--penalty ridge, 0", "--path, 100", "--penalty lasso --cv 3, 100"})
  void eachKindOfFitIsPlottedWithItsNamesAsText(String flags, int fits) throws IOException {
    Path plot = folder.resolve("plot.svg");
    assertThat(train(HOUSES, flags, "--json --plot", plot).json(0).path("path")).hasSize(fits);
    // Charts draw their words as outlines, and the second named curve is rose.
    assertThat(Files.readString(plot))
        .doesNotContain("<b>")
        .contains(fits == 0 ? "&lt;b&gt;age" : "rgb(204,102,119)");
  }

  @ParameterizedTest
  @CsvSource({
    "--penalty lasso --method lbfgs, 'needs a gradient'",
    "--penalty none --path, 'needs a penalty'",
    "--l1-ratio 2, 'from 0 to 1'",
    "--cv 7, 'no more than the 6 rows'",
    "--loss logistic, 'two values, but it has 6'",
    "--target cost, 'cost'"
  })
  void badUsageIsOneMessageAndNoModel(String flags, String message) throws IOException {
    Run run = train(HOUSES, flags);
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains(message).hasLineCount(1);
    assertThat(model()).doesNotExist();
  }

  @Test
  void textAndEmptyCellsAreNamed() throws IOException {
    String towns = "town,x,y\nAyr,1,2\nEly,2,4\n";
    assertThat(train(towns).err()).contains("line 2", "town", "--ignore");
    assertThat(train(towns, "--ignore town").exit()).isZero();
    assertThat(train("x,y\n1,2\n,4\n3,5\n").err()).contains("line 3", "empty");
  }

  @Test
  void aLimitStillWritesTheModelReached() throws IOException {
    assertThat(train(HOUSES, "--json --path --max-iter 2").json(3).get("status").asText())
        .isEqualTo("iteration_limit");
    assertThat(model()).exists();
  }
}
