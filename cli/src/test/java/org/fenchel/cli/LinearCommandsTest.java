package org.fenchel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.fenchel.io.liblinear.LiblinearModels;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LinearCommandsTest {
  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  @Test
  void aTestSetWithoutFeatureZeroIsShiftedLikeTheTrainingSet() throws IOException {
    Path model = folder.resolve("model");
    Path out = folder.resolve("out");
    Run.fenchel("linear train --json", file("train", "1 0:1\n2 1:1\n3 2:1\n"), model).json(0);
    Run run = Run.fenchel("linear predict", file("test", "2 1:1 9:4\n3 2:1\n"), model, out);
    assertThat(run.out()).contains("Accuracy = 100% (2/2)");
  }

  @Test
  void theHardMarginIsAnOrdinaryModel() throws IOException {
    Path model = folder.resolve("model");
    Path data = file("train", "-1 1:1\n1 1:2\n1 1:5\n");
    Run.fenchel("linear train --json --hard-margin --tol 1e-9", data, model).json(0);
    // 2x − 3 is −1 at 1 and 1 at 2.
    assertThat(LiblinearModels.read(model).weights())
        .containsExactly(new double[] {2, -3}, within(1e-4));
    assertThat(LiblinearModels.read(model).bias()).isOne();
  }

  @Test
  void anEarlyStopWritesTheModelAndItsPlot() throws IOException {
    Path model = folder.resolve("model");
    Path plot = folder.resolve("plot.svg");
    Run run = Run.fenchel("linear train --json -s 2 --max-iter 1 --plot", plot, Run.DIGITS, model);
    assertThat(run.json(3).get("status").asText()).isEqualTo("iteration_limit");
    assertThat(LiblinearModels.read(model).vectors()).isEqualTo(10);
    assertThat(Files.readString(plot)).contains("<svg");
  }

  @ParameterizedTest
  @CsvSource({
    "-s 8, 0 to 7",
    "-c 0, -c must",
    "-p -1, -p must",
    "-v 1, 2 folds",
    "-C -s 1, -C is only",
    "--lambda 1 -c 2, none of",
    "--method subgradient, --lambda"
  })
  void badUsageIsNamed(String flags, String message) {
    Run run = Run.fenchel("linear train", flags, Run.DIGITS, folder.resolve("model"));
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains(message);
    assertThat(folder).isEmptyDirectory();
  }
}
