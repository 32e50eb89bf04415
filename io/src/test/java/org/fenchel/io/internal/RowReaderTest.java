package org.fenchel.io.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.internal.Workers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RowReaderTest {
  @TempDir Path folder;

  private static String randomNumber(SplittableRandom random) {
    StringBuilder text = new StringBuilder(random.nextInt(4) == 0 ? "-" : "");
    text.append(random.nextInt(random.nextInt(4) == 0 ? 1000 : 10));
    text.append(random.nextInt(8) == 0 ? "" : "." + "0".repeat(random.nextInt(3)));
    for (int digits = random.nextInt(21); digits > 0; digits--) {
      text.append(random.nextInt(10));
    }
    return text + (random.nextInt(4) == 0 ? "e" + random.nextInt(-35, 35) : "");
  }

  @Test
  void everyNumberOfALongFileIsRoundedAsTheJdkDoesAndWasCountedBeforehand() throws IOException {
    SplittableRandom random = new SplittableRandom(3);
    double[] values = new double[400_000];
    int[] indices = new int[values.length];
    StringBuilder text = new StringBuilder("# a: b");
    for (int i = 0; i < values.length; i++) {
      if (i % 10 == 0) {
        text.append(i % 70_000 == 10 ? " # c:d\r\n1 qid:3" : "\n1");
      }
      // The first are ties, or next to one.
      String number =
          i < 9 ? (9007199254740989L + i) + (i % 2 == 0 ? ".00" : "") : randomNumber(random);
      values[i] = Double.parseDouble(number);
      indices[i] = (int) Math.pow(10, i % 10) + random.nextInt(9);
      text.append(' ').append(indices[i]).append(':').append(number);
    }
    Path file = Files.writeString(folder.resolve("long"), text);
    assertThat(EntryCount.of(file, new Workers(3))).isEqualTo(values.length);
    try (TextSource source = TextSource.open(file)) {
      SparseMatrix matrix =
          RowReader.ofPoints(file, source, false, 3).read(Long.MAX_VALUE).matrix();
      assertThat(Arrays.mismatch(matrix.values(), values)).isEqualTo(-1);
      assertThat(Arrays.mismatch(matrix.columnIndices(), indices)).isEqualTo(-1);
    }
  }

  @Test
  void neitherLongNumbersNorWordsAllocate() throws RowParser.Malformed, IOException {
    String line = "cat 1:0.0039215686274509803 2:9.876543210987654321e-07 3:1\n";
    Path file = Files.writeString(folder.resolve("words"), line.repeat(10_000));
    RowParser parser = new RowParser(1, "label", true);
    try (TextSource source = TextSource.open(file)) {
      source.next(parser.block());
    }
    parser.parse();
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    parser.parse();
    assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(10_000);
  }

  @ParameterizedTest
  @CsvSource({
    "0.5, 6, 0.5", "-100, 6, -100", "999999.5, 6, 1e+06", "0.0001, 6, 0.0001",
        "1.25e-5, 6, 1.25e-05",
    "0.9999996, 6, 1", "0.1, 17, 0.10000000000000001", "0.125, 2, 0.12", "1e300, 6, 1e+300",
        "-0.0, 6, -0"
  })
  void numbersAreSpelledAsInC(double value, int digits, String expected) {
    assertThat(PrintfNumbers.general(value, digits)).isEqualTo(expected);
  }
}
