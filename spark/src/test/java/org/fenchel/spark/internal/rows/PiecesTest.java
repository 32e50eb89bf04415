package org.fenchel.spark.internal.rows;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.apache.hadoop.conf.Configuration;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Workspace;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Cutting work into pieces changes nothing. */
class PiecesTest {
  @Test
  void everyCutOfATextGivesEachLineOnce(@TempDir Path folder) throws IOException {
    String text = "a\n\nlonger line\r\nb\nend";
    Path file = Files.writeString(folder.resolve("text"), text);
    org.apache.hadoop.fs.Path path = new org.apache.hadoop.fs.Path(file.toUri());
    org.apache.hadoop.fs.FileSystem system = FileSystems.of(path, new Configuration());
    for (int step = 1; step <= text.length(); step++) {
      StringBuilder joined = new StringBuilder();
      for (int from = 0; from < text.length(); from += step) {
        try (InputStream in =
            new LineRange(system.open(path), from, Math.min(text.length(), from + step))) {
          joined.append(new String(in.readAllBytes(), StandardCharsets.US_ASCII));
        }
        assertThat(joined.toString()).as("whole lines").matches("(?s).*(\n|end)");
      }
      assertThat(joined).as("in steps of " + step).hasToString(text);
    }
  }

  @Test
  void sharesAddUpToTheRoundedExactSumInAnyOrder() {
    Random random = new Random(1);
    List<Double> shares =
        new ArrayList<>(
            random
                .doubles(50)
                .map(u -> (u - 0.5) * Math.pow(10, random.nextInt(9)))
                .boxed()
                .toList());
    double exact =
        shares.stream().map(BigDecimal::new).reduce(BigDecimal.ZERO, BigDecimal::add).doubleValue();
    try (Workspace workspace = Router.open(Backend.REFERENCE, 1)) {
      for (int trial = 0; trial < 20; trial++) {
        Collections.shuffle(shares, random);
        PartialSum[] groups = {new PartialSum(), new PartialSum(), new PartialSum()};
        for (double share : shares) {
          int group = random.nextInt(groups.length);
          groups[group] = groups[group].plus(new PartialSum(new double[] {share}, workspace));
        }
        assertThat(groups[0].plus(groups[1].plus(groups[2])).finish()).containsExactly(exact);
      }
    }
  }
}
