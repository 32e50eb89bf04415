package org.fenchel.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a command says when it runs out of memory, in processes with small heaps. */
class MemoryAdviceTest {
  private static final Pattern ADVICE =
      Pattern.compile("fenchel: out of memory. This job may need about (\\d+) MiB .*-Xmx\\dg.\\R");

  @TempDir static Path folder;

  @BeforeAll
  static void writeInputs() throws IOException {
    new BatchFiles(folder).image("image.png", 600, 1);
    Random random = new Random(1);
    StringBuilder prices = new StringBuilder("date");
    for (int asset = 0; asset < 1400; asset++) {
      prices.append(",A").append(asset);
    }
    for (int day = 0; day < 40; day++) {
      prices.append('\n').append(LocalDate.of(2020, 1, 1).plusDays(day));
      random.ints(1400, 1000, 1050).forEach(price -> prices.append(',').append(price));
    }
    Files.writeString(folder.resolve("prices.csv"), prices);
    StringBuilder points = new StringBuilder();
    for (int row = 0; row < 150_000; row++) {
      points.append(row % 2);
      for (int index = 1; index <= 25; index++) {
        points.append(' ').append(index).append(':').append(1 + random.nextInt(9));
      }
      points.append('\n');
    }
    Files.writeString(folder.resolve("points.txt"), points);
  }

  private static ProcessBuilder inHeap(long mebibytes, String command) {
    return Run.process(
        "-XX:+UseG1GC -Xmx" + mebibytes + "m",
        Inputs.command(command + " --max-iter 1 --threads 2", folder, folder));
  }

  /** Returns the figure that a command names as it fails. */
  private static long advice(long mebibytes, String command) throws Exception {
    Run run = Run.of(inHeap(mebibytes, command));
    Matcher advice = ADVICE.matcher(run.err());
    assertThat(advice.matches()).as(run.err()).isTrue();
    assertThat(run.exit()).isEqualTo(1);
    return Long.parseLong(advice.group(1));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "deblur @image.png >out.png --psf disk:2 --lambda 0.1 --boundary periodic",
        "linear train -s 2 @points.txt >model",
        "portfolio @prices.csv"
      })
  void theFigureIsTheProblemsAndIsEnoughButAThirdOfItIsNot(String command) throws Exception {
    long figure = advice(20, command);

    assertThat(advice(figure / 3, command)).isEqualTo(figure);
    Run run = Run.of(inHeap(figure, command));
    assertThat(run.exit()).as(run.err()).isIn(0, 3);
  }

  @Test
  void aJobThatCanBeTiledKeepsToTheHeapUnasked() throws Exception {
    new BatchFiles(folder).image("large.png", 1100, 1);
    String command = "deblur @large.png >out.tif --psf disk:2 --lambda 0.1 --json";
    assertThat(Run.of(inHeap(64, command)).json(3).get("tiles").asInt()).isGreaterThan(1);
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void thereIsNoFigureForAPipe() throws Exception {
    ProcessBuilder fenchel = inHeap(24, "linear train -s 2 /dev/stdin >model");
    fenchel.command().addAll(0, List.of("bash", "-c", "cat points.txt | \"$@\"", "-"));

    Run run = Run.of(fenchel.directory(folder.toFile()));

    assertThat(run.exit()).isEqualTo(1);
    assertThat(run.err())
        .isEqualTo(
            "fenchel: out of memory. Java may use 24 MiB. Raise that with -Xmx in JAVA_OPTS.\n");
  }
}
