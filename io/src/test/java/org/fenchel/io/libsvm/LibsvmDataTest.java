package org.fenchel.io.libsvm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.fenchel.io.InputException;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.svm.Dataset;
import org.fenchel.svm.Samples;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class LibsvmDataTest {
  private static final String CLEAN = "1 0:2 3:-0.5\n-1\n2 1:1e-3 2000000000:4\n";

  @TempDir Path folder;

  private Path file(byte[] bytes) throws IOException {
    return Files.write(folder.resolve("some data.txt"), bytes);
  }

  private static byte[] gzipped(byte[] bytes) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }

  static Stream<byte[]> spellings() throws IOException {
    Stream<String> texts =
        Stream.of(
            CLEAN,
            CLEAN.strip(),
            "\uFEFF" + CLEAN.replace("\n", "\r\n"),
            CLEAN.replace('\n', '\r'),
            "# café\n\n  +1\tqid:7 3:-.5  0:2. # first\n \t\n-1.0 \n2e0 2000000000:+4 1:0.001#last");
    return Stream.concat(
        texts.map(text -> text.getBytes(StandardCharsets.UTF_8)),
        Stream.of(
            CLEAN.getBytes(StandardCharsets.UTF_16),
            CLEAN.getBytes(StandardCharsets.UTF_16LE),
            gzipped(CLEAN.getBytes(StandardCharsets.UTF_8))));
  }

  @ParameterizedTest
  @MethodSource("spellings")
  void everySpellingGivesTheSamePoints(byte[] bytes) throws IOException {
    SparseMatrix points =
        SparseMatrix.wrap(
            2_000_000_001,
            new int[] {0, 2, 2, 4},
            new int[] {0, 3, 1, 2_000_000_000},
            new double[] {2, -0.5, 1e-3, 4});
    assertThat(LibsvmData.read(file(bytes)))
        .usingRecursiveComparison()
        .isEqualTo(Dataset.of(Samples.indexed(points), 1, -1, 2));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1 2:1 2:3 | the index 2 appears twice",
        "1 5:1 2:1 5:3 | the index 5 appears twice",
        "1 1:nan | \"1:nan\" has a value that is not a finite number",
        "1 1:1e999 | not a finite number",
        "1 1:0,5 | \"1:0,5\"",
        "1 1:2 3: | cut off",
        "1 -1:2 | index:value",
        "1 0.5 0.7 | index:value",
        "1 99999999999999999999999:1 | has an index above",
        "1:0.5 2:1 | a label is missing",
        "cat 1:1 | the label \"cat\"",
        "1,0.5,0.7 | Lines look like"
      })
  void aMalformedLineIsNamed(String line, String cause) throws IOException {
    Path file = file(("1 1:1\r\n\r\n" + line).getBytes(StandardCharsets.UTF_8));
    assertThatThrownBy(() -> LibsvmData.read(file))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("some data.txt, line 3: ", cause);
  }

  @Test
  void emptyMissingAndCutOffFilesAreRefused() throws IOException {
    assertThatThrownBy(() -> LibsvmData.read(file("# nothing\n".getBytes(StandardCharsets.UTF_8))))
        .hasMessageContaining("no points");
    assertThatThrownBy(() -> LibsvmData.read(folder.resolve("absent")))
        .hasMessageContaining("no such file");
    byte[] packed = gzipped(CLEAN.getBytes(StandardCharsets.UTF_8));
    assertThatThrownBy(() -> LibsvmData.read(file(Arrays.copyOf(packed, packed.length - 9))))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("cut off");
  }

  @Test
  void everyMemberOfAGzipFileIsReadOrTheFileIsRefused() throws IOException {
    byte[] member = gzipped(CLEAN.getBytes(StandardCharsets.UTF_8));
    byte[] twice = Arrays.copyOf(member, 2 * member.length);
    System.arraycopy(member, 0, twice, member.length, member.length);
    assertThat(LibsvmData.read(file(twice)).labels()).hasSize(6);
    for (int extra = 1; extra < member.length; extra++) {
      Path cut = file(Arrays.copyOf(twice, member.length + extra));
      assertThatThrownBy(() -> LibsvmData.read(cut)).hasMessageContaining("cut off");
    }
  }

  @Test
  void aLongFileKeepsItsOrderAndItsLineNumbersAcrossBlocks() throws IOException {
    int rows = 500_000;
    String longLine =
        IntStream.range(1, 200_000)
            .mapToObj(index -> " " + index + ":1")
            .collect(Collectors.joining());
    String text =
        IntStream.range(0, rows)
            .mapToObj(row -> row + (row == 9 ? longLine : " 1:1 2:1") + "\r\n")
            .collect(Collectors.joining());
    List<double[]> batches = new ArrayList<>();
    try (LibsvmData data = LibsvmData.open(file(text.getBytes(StandardCharsets.UTF_8)), 1)) {
      for (Optional<Dataset> batch = data.next(); batch.isPresent(); batch = data.next()) {
        batches.add(batch.get().labels());
      }
    }
    assertThat(batches).hasSizeGreaterThan(1);
    assertThat(batches.stream().flatMapToDouble(Arrays::stream).toArray())
        .isEqualTo(IntStream.range(0, rows).asDoubleStream().toArray());
    Path broken = file((text + "x").getBytes(StandardCharsets.UTF_8));
    assertThatThrownBy(() -> LibsvmData.read(broken, 3))
        .hasMessageContaining("line " + (rows + 1) + ":");
  }
}
