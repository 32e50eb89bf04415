package org.fenchel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.imageio.ImageIO;
import org.fenchel.Prerequisites;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tuning, plots and the textbook SVM, as commands. */
class SvmCommandTest {
  private static final Path FASHION = Path.of("/usr/share/datasets/fashion-mnist");

  @TempDir Path folder;

  @Test
  void tuningWritesTheModelOfItsBestCell() throws IOException {
    Path tuned = folder.resolve("tuned");
    Path plot = folder.resolve("grid.svg");
    JsonNode json =
        Run.fenchel(
                "svm tune --json -v 3 -c 0.01,8 -log2g -3,-9,-6", Run.DIGITS, tuned, "--plot", plot)
            .json(0);
    assertThat(json.get("grid").findValuesAsText("gamma"))
        .containsExactly("0.001953125", "0.125", "0.001953125", "0.125");
    assertThat(json.get("c").asDouble()).isEqualTo(8);
    assertThat(json.get("gamma").asDouble()).isEqualTo(0.125);
    JsonNode alone = Run.fenchel("svm train --json -v 3 -c 8 -g 0.125", Run.DIGITS).json(0);
    assertThat(json.get("accuracy").asDouble())
        .isCloseTo(alone.get("accuracy").asDouble(), within(0.002));
    Path trained = folder.resolve("trained");
    Run.fenchel("svm train --json -c 8 -g 0.125", Run.DIGITS, trained).json(0);
    assertThat(tuned).hasSameBinaryContentAs(trained);
    assertThat(plot).content().contains("<svg");
  }

  @Test
  void aSearchThatIsCutShortTrainsNoModel() throws IOException {
    Path model = folder.resolve("model");
    JsonNode json =
        Run.fenchel("svm tune --json --max-iter 5 -c 1,2 -g 0.1,1", Run.DIGITS, model).json(3);
    assertThat(json.get("grid")).hasSize(2);
    assertThat(model).doesNotExist();
  }

  private Path animals(String... extra) throws IOException {
    List<String> lines =
        new ArrayList<>(List.of("x,y,kind", "0,0,cat", "1,-1,cat", "4,0,dog", "5,2,dog"));
    lines.addAll(List.of(extra));
    return Files.write(folder.resolve("animals.csv"), lines);
  }

  @Test
  void aClassIsWeightedByItsName() throws IOException {
    Path data = animals("2,2,cat", "2,2,dog");
    Path model = folder.resolve("model");
    Path out = folder.resolve("out");
    for (String kind : List.of("cat", "dog")) {
      Run.fenchel("svm train --json -w" + kind, "10", data, model).json(0);
      Run.fenchel("svm predict --json", data, model, out).json(0);
      assertThat(Files.readAllLines(out)).containsExactly("cat", "cat", "dog", "dog", kind, kind);
    }
  }

  @Test
  void aOneClassModelPredictsSignsWithOrWithoutLabels() throws IOException {
    Path model = folder.resolve("model");
    Path out = folder.resolve("out");
    Run.fenchel("svm train --json -s 2", animals("2,0,cat", "9,9,dog"), model).json(0);
    JsonNode json =
        Run.fenchel("svm predict --json", animals("2,0,cat", "90,90,dog"), model, out).json(0);
    assertThat(json.get("accuracy").isNull()).isTrue();
    assertThat(Files.readAllLines(out)).isSubsetOf("1", "-1").endsWith("-1");

    Path bare = Files.writeString(folder.resolve("bare.csv"), "a,b\n0,0\n1,0\n0,1\n1,1\n");
    assertThat(Run.fenchel("svm train -s 2", bare, model).err()).contains("--no-labels");
    Run.fenchel("svm train --json -s 2 --no-labels", bare, model).json(0);
    Files.writeString(bare, "b,a\n0.5,0.5\n9,0.5\n");
    Run.fenchel("svm predict --json", bare, model, out).json(0);
    assertThat(Files.readAllLines(out)).containsExactly("1", "-1");
  }

  @Test
  void aHardMarginThroughEqualPointsIsInfeasible() throws IOException {
    Path model = folder.resolve("model");
    JsonNode json =
        Run.fenchel("svm train --json --hard-margin", animals("2,2,cat", "2,2,dog"), model).json(4);
    assertThat(json.get("status").asText()).isEqualTo("infeasible");
    assertThat(model).doesNotExist();
    // The nearest points of the two hulls are (1, −1) and (4, 0).
    json = Run.fenchel("svm train --json --hard-margin --tol 1e-8", animals(), model).json(0);
    assertThat(json.get("margin").asDouble()).isCloseTo(Math.sqrt(10) / 2, within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-s 1",
        "-s 2",
        "-s 3",
        "-s 4 -t 0",
        "-b 1",
        "-v 2",
        "-t 4",
        "-t 4 -s 2",
        "-t 4 -s 3"
      })
  void everyTypeHasAPlot(String flags) throws IOException {
    Path data =
        Files.writeString(
            folder.resolve("data"), "1 0:1 1:2 2:1 3:0\n1 0:2 1:1 2:2 3:1\n2 0:3 1:0 2:1 3:2\n");
    Path plot = folder.resolve("plot.png");
    Run.fenchel("svm train --json", flags, data, folder.resolve("model"), "--plot", plot).json(0);
    assertThat(ImageIO.read(plot.toFile()).getWidth()).isGreaterThan(500);
  }

  /** T-shirts against ankle boots. */
  @Test
  void twoFashionClassesOnTwoComponentsGiveAPlotAndATestError() throws IOException {
    Prerequisites.require(Files.isDirectory(FASHION), "Debian's dataset-fashion-mnist is missing");
    Path model = folder.resolve("model");
    Path plot = folder.resolve("plot.png");
    JsonNode trained =
        Run.fenchel(
                "svm train --json --classes 0,9 --components 2 --lambda 0.001",
                FASHION.resolve("train-images-idx3-ubyte.gz"),
                model,
                "--labels",
                FASHION.resolve("train-labels-idx1-ubyte.gz"),
                "--plot",
                plot)
            .json(0);
    assertThat(trained.get("w")).hasSize(2);
    assertThat(plot).isNotEmptyFile();
    JsonNode tested =
        Run.fenchel(
                "svm predict --json --classes 0,9",
                FASHION.resolve("t10k-images-idx3-ubyte.gz"),
                model,
                folder.resolve("out"),
                "--labels",
                FASHION.resolve("t10k-labels-idx1-ubyte.gz"))
            .json(0);
    assertThat(tested.get("points").asInt()).isEqualTo(2000);
    assertThat(tested.get("accuracy").asDouble()).isGreaterThan(0.99);
  }

  @Test
  void landmarksAreNamedInTheSummaryAndServeTuning() throws IOException {
    Path model = folder.resolve("landmarks.model");

    Run train =
        Run.fenchel(
            "svm train -c 10 -g 0.1 --landmarks 100",
            Run.DIGITS,
            model,
            "--plot",
            folder.resolve("plot.png"));
    JsonNode tuned =
        Run.fenchel("svm tune --json -c 1,10 -g 0.1 -v 2 --landmarks 100", Run.DIGITS, model)
            .json(0);

    assertThat(train.exit()).isZero();
    assertThat(train.out())
        .contains(
            "newton-cg",
            "gap are for the problem restricted to at most 100 landmarks",
            "100 support vectors");
    assertThat(tuned.get("landmarks").asInt()).isEqualTo(100);
    assertThat(tuned.get("support_vectors").asInt()).isEqualTo(100);
    assertThat(tuned.get("accuracy").asDouble()).isGreaterThan(0.8);
  }

  @ParameterizedTest
  @CsvSource({
    "--landmarks 0, from 1 to",
    "--landmarks 20 -s 1, -s 0 or 3",
    "--landmarks 20 -t 3, -t 2",
    "--landmarks 5, 10 classes"
  })
  void landmarksThatCannotBeHadAreRefused(String flags, String reason) {
    Run run = Run.fenchel("svm train", flags, Run.DIGITS, folder.resolve("refused.model"));

    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains(reason);
  }
}
