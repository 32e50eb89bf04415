package org.fenchel.cli.internal.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fenchel.Prerequisites;
import org.fenchel.cli.internal.ResultText;
import org.fenchel.io.libsvm.LibsvmData;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;
import org.fenchel.svm.Dataset;
import org.fenchel.svm.margin.Hyperplane;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

/** The textbook SVM on public data, beside LIBSVM. */
class TextbookOptionsTest {
  private static TextbookOptions given(String... words) {
    return CommandLine.populateCommand(new TextbookOptions(), words);
  }

  @Test
  void everyMethodReachesLibsvmsValue(@TempDir Path folder) throws Exception {
    Path file = Prerequisites.data("svm/heart_scale");
    String program = Prerequisites.program("svm-train", "libsvm-tools");
    // C = 1/2λm for 270 points.
    String cost = Double.toString(1 / (2 * 0.01 * 270));
    Process peer =
        new ProcessBuilder(
                program,
                "-t",
                "0",
                "-e",
                "1e-7",
                "-c",
                cost,
                file.toString(),
                folder.resolve("model").toString())
            .start();
    Matcher printed =
        Pattern.compile("obj = (\\S+),[\\s\\S]*nSV = (\\d+)")
            .matcher(new String(peer.getInputStream().readAllBytes(), StandardCharsets.UTF_8));
    assertThat(printed.find()).isTrue();
    Dataset data = LibsvmData.read(file, 1);
    for (String method :
        List.of("auto", "subgradient", "forward-backward", "douglas-rachford", "barrier")) {
      Result<Hyperplane> result =
          given("--lambda", "0.01").solve(data, method, Options.defaults().tolerance(1e-5));
      assertThat(result.objective())
          .isCloseTo(-0.02 * Double.parseDouble(printed.group(1)), withinPercentage(1e-3));
      assertThat(result.solution().supportRows().length)
          .isCloseTo(Integer.parseInt(printed.group(2)), within(2));
    }
  }

  @Test
  void hullsMeetAlthoughSomeFeaturesBelongToOneClass() throws Exception {
    Dataset census = LibsvmData.read(Prerequisites.data("svm/a9a.gz"), 1);
    Result<Hyperplane> result = given("--hard-margin").solve(census, "auto", Options.defaults());
    assertThat(result.status()).isEqualTo(Status.INFEASIBLE);
    assertThat(ResultText.hasProduct(result)).isFalse();
    assertThat(ResultText.summary(result))
        .startsWith("Found infeasible")
        .doesNotContain("Objective");
  }

  @Test
  void badUsageIsRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> given("--hard-margin", "--lambda", "1").check("auto"))
        .withMessageContaining("not both");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> given("--hard-margin").check("newton"))
        .withMessageContaining("douglas-rachford");
  }
}
