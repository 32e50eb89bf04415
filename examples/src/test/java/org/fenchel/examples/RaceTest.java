package org.fenchel.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RaceTest {
  @Test
  void everyMethodReachesOneObjectiveAndThePlotIsWritten(@TempDir Path folder) throws Exception {
    Path plot = folder.resolve("race.png");
    List<String> lines =
        Printed.by(() -> Race.main(new String[] {plot.toString()})).lines().toList();
    List<Double> converged =
        lines.stream()
            .filter(line -> line.contains("converged"))
            .map(line -> Double.valueOf(line.replaceAll(".*objective (.*),.*", "$1")))
            .toList();
    assertThat(lines).hasSize(7);
    assertThat(converged)
        .hasSizeGreaterThanOrEqualTo(4)
        .allSatisfy(value -> assertThat(value).isCloseTo(converged.get(0), within(1e-7)));
    assertThat(ImageIO.read(plot.toFile()).getWidth()).isEqualTo(900);
  }
}
