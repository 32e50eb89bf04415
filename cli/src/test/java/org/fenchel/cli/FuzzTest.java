package org.fenchel.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Has Jazzer fuzz each parser: briefly and seeded in CI, or for {@code FENCHEL_FUZZ_SECONDS}. */
class FuzzTest {
  private static final String SECONDS = System.getenv("FENCHEL_FUZZ_SECONDS");

  @ParameterizedTest
  @EnumSource
  void theOnlyFailureIsTheInputError(FuzzTarget target, @TempDir Path folder) throws Exception {
    Assumptions.assumeTrue(
        SECONDS != null || System.getenv("FENCHEL_REQUIRE_ALL") != null,
        "fuzzing needs FENCHEL_FUZZ_SECONDS or FENCHEL_REQUIRE_ALL");
    Inputs.writeAll(folder);
    Files.copy(Run.EXAMPLES.resolve("jobs.txt"), folder.resolve("jobs.txt"));
    Path corpus = Files.createDirectory(folder.resolve("corpus"));
    for (String seed : target.seeds) {
      Files.copy(folder.resolve(seed), corpus.resolve(seed));
    }
    Path findings =
        Files.createDirectories(Path.of("target", "fuzz", target.name())).toAbsolutePath();
    Path log = findings.resolve("log");

    Process jazzer =
        new ProcessBuilder(
                // Linux charges a child with its parent's peak memory, which libFuzzer would take
                // for a leak. A grandchild starts from the shell's.
                "sh",
                "-c",
                "\"$@\"; exit $?",
                "sh",
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx256m",
                "-XX:+UseParallelGC",
                "-XX:-OmitStackTraceInFastThrow",
                "-Djava.awt.headless=true",
                "-cp",
                System.getProperty("java.class.path"),
                "com.code_intelligence.jazzer.Jazzer",
                "--target_class=" + FuzzTarget.class.getName(),
                "--target_args=" + target + " input",
                "--instrumentation_includes=org.fenchel.**",
                // A job file may name any path.
                "--disabled_hooks=com.code_intelligence.jazzer.sanitizers.FilePathTraversal",
                "--reproducer_path=" + findings,
                "-artifact_prefix=" + findings + File.separator,
                "-timeout=20",
                SECONDS == null ? "-seed=1" : "-seed=0",
                SECONDS == null ? "-runs=3000" : "-max_total_time=" + SECONDS,
                corpus.toString())
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();

    int exit = jazzer.waitFor();
    String said = Files.readString(log, StandardCharsets.ISO_8859_1);
    assertThat(exit).as(said.substring(Math.max(0, said.length() - 4000))).isZero();
    assertThat(said).containsPattern("Done \\d+ runs");
  }
}
