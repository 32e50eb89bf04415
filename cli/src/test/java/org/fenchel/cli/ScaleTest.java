package org.fenchel.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.SplittableRandom;
import org.fenchel.Prerequisites;
import org.fenchel.kernel.Tensor;
import org.fenchel.svm.Samples;
import org.fenchel.svm.Scaling;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScaleTest {
  @TempDir Path folder;

  private Path points(String name, int seed, int features) throws IOException {
    SplittableRandom random = new SplittableRandom(seed);
    StringBuilder text = new StringBuilder();
    for (int row = 0; row < 200; row++) {
      text.append(random.nextInt(100) / 10.0).append(" 1:7 2:").append(5 + random.nextDouble());
      for (int index = 4; index <= features; index++) {
        if (random.nextInt(3) == 0) {
          text.append(' ')
              .append(index)
              .append(':')
              .append(random.nextGaussian() * Math.pow(10, index - 9) + index % 2);
        }
      }
      text.append('\n');
    }
    return Files.writeString(folder.resolve(name), text);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "-l 0", "-l -3 -u 1e7 -y -1 2"})
  void outputAndRangesAreThoseOfSvmScale(String flags) throws IOException, InterruptedException {
    String peer = Prerequisites.program("svm-scale", "libsvm-tools");
    Path train = points("train", 1, 14);
    Path test = points("test", 2, 15);
    Path ours = folder.resolve("ours");
    Path theirs = folder.resolve("theirs");
    Run expected = Run.of(new ProcessBuilder(Run.words(peer, flags, "-s", theirs, train)));
    Run run = Run.fenchel("svm scale", flags, "-s", ours, train);
    assertThat(run.out()).isNotEmpty().isEqualTo(expected.out());
    assertThat(run.err().contains("-l 0")).isEqualTo(expected.err().contains("-l 0"));
    assertThat(ours).hasSameBinaryContentAs(theirs);
    Run restored = Run.fenchel("svm scale -r", theirs, test);
    assertThat(restored.out())
        .isEqualTo(Run.of(new ProcessBuilder(Run.words(peer, "-r", ours, test))).out());
    assertThat(restored.err()).contains("feature index 15");
  }

  @Test
  void aFeatureThatOneBatchLacksIsZeroThere() {
    Scaling.Range unit = new Scaling.Range(0, 1);
    Scaling scaling =
        Scaling.fit(Samples.of(Tensor.wrap(new double[] {2, 3, 0}, 1, 3)), unit)
            .including(Samples.of(Tensor.wrap(new double[] {4, 0, -5}, 1, 3)));
    assertThat(scaling.ranges().values())
        .containsExactly(
            new Scaling.Range(2, 4), new Scaling.Range(0, 3), new Scaling.Range(-5, 0));
  }

  @Test
  void tablesAndWordsAreScaledToo() throws IOException {
    Path table = Files.writeString(folder.resolve("t"), "x,kind\n2,big cat\n4,dog\n10,dog\n");
    assertThat(Run.fenchel("svm scale -l 0", table).out())
        .isEqualTo("big_cat \ndog 1:0.25 \ndog 1:1 \n");
  }

  @Test
  void badRequestsPrintNoPoints() throws IOException {
    Path data = points("data", 1, 5);
    Path cut = Files.writeString(folder.resolve("cut"), "x\n0 1\n2 0.5");
    Map.of(
            "lower end", Run.fenchel("svm scale -l 1", data),
            "together", Run.fenchel("svm scale -s", cut, "-r", cut, data),
            "also an input", Run.fenchel("svm scale -s", data, data),
            "line 3", Run.fenchel("svm scale -r", cut, data))
        .forEach(
            (cause, run) -> {
              assertThat(run.exit()).isEqualTo(2);
              assertThat(run.err()).contains(cause);
              assertThat(run.out()).isEmpty();
            });
  }
}
