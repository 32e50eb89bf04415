package org.fenchel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Files that earlier versions stored, which no change may stop from opening. */
class CompatibilityTest {
  static final Path STORED = Path.of("src/test/resources/compatibility");

  @TempDir Path folder;

  static List<Path> versions() throws IOException {
    try (Stream<Path> folders = Files.list(STORED)) {
      return folders.filter(Files::isDirectory).toList();
    }
  }

  private void copy(Path version, Predicate<String> wanted) throws IOException {
    try (Stream<Path> files = Files.list(version)) {
      for (Path file : files.filter(file -> wanted.test(file.toString())).toList()) {
        Files.copy(file, folder.resolve(file.getFileName()));
      }
    }
  }

  private Run batch() throws Exception {
    return Run.of(
        Run.process("", "batch jobs.txt --out results.jsonl --json").directory(folder.toFile()));
  }

  @ParameterizedTest
  @MethodSource("versions")
  void everyModelPredictsWhatItDid(Path version) throws Exception {
    copy(version, name -> !name.matches(".*\\.(out|jsonl)"));
    List<String> jobs =
        Files.readAllLines(version.resolve("jobs.txt")).stream()
            .filter(job -> job.endsWith(".out"))
            .toList();
    Files.write(folder.resolve("jobs.txt"), jobs);

    assertThat(batch().json(0).get("failed").asInt()).isZero();
    assertThat(jobs).hasSizeGreaterThan(10);
    for (String job : jobs) {
      String name = job.substring(job.lastIndexOf(' ') + 1);
      String[] then = Files.readString(version.resolve(name)).split("[\\s:,]+");
      String[] now = Files.readString(folder.resolve(name)).split("[\\s:,]+");
      assertThat(now).as(name).hasSameSizeAs(then);
      for (int i = 0; i < then.length; i++) {
        if (!now[i].equals(then[i])) {
          assertThat(Double.parseDouble(now[i]))
              .as(name)
              .isCloseTo(Double.parseDouble(then[i]), within(1e-5));
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource("versions")
  void aBatchResumesFromItsResultsAndRunsNothingAgain(Path version) throws Exception {
    copy(version, name -> true);

    Run run = batch();

    assertThat(run.json(0).get("ran").asInt()).isZero();
    assertThat(Files.readAllLines(folder.resolve("results.jsonl")))
        .hasSameSizeAs(Files.readAllLines(version.resolve("jobs.txt")));
    assertThat(run.err()).isEmpty();
  }
}
