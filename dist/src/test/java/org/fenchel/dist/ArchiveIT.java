package org.fenchel.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.module.ModuleFinder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarFile;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The archive and its launcher. */
class ArchiveIT {
  @TempDir Path folder;

  @Test
  void twoFirstRunsAtOnceBothWorkAndLeaveAClassArchiveThatJavaTakes() throws Exception {
    Shell shell =
        Installation.WITH_BLANKS
            .run(
                folder,
                """
        rm -rf "$XDG_CACHE_HOME"
        fenchel denoise examples/camera-noisy.png $'\\xc3\\xa9 clean.png' --json > denoised &
        fenchel svm train examples/digits.train digits.model --json > trained
        wait $!
        test -s $'\\xc3\\xa9 clean.png' -a -s digits.model
        JAVA_OPTS=-Xshare:on fenchel --version > /dev/null
        find "$XDG_CACHE_HOME" -name '*.jsa' -size +1M | wc -l
        """)
            .succeeded();

    assertThat(shell.err()).isEmpty();
    assertThat(shell.out()).isEqualTo("1\n");
    for (String report : List.of("denoised", "trained")) {
      assertThat(folder.resolve(report)).content().contains("\"status\":\"converged\"");
    }
  }

  @Test
  void itRunsWithoutACacheAndPassesOnJavaOpts() throws Exception {
    Shell shell =
        Installation.WITH_BLANKS
            .run(
                folder,
                "XDG_CACHE_HOME=/dev/null JAVA_OPTS='-Xmx77m -XX:+UseSerialGC -XshowSettings:vm' fenchel --version")
            .succeeded();

    assertThat(shell.out()).isEqualTo("fenchel " + System.getProperty("fenchel.version") + "\n");
    assertThat(shell.err()).containsPattern("Heap Size: 7[78]");
  }

  @ParameterizedTest
  @CsvSource({"1.8.0_402, is Java 8.", "11.0.22, is Java 11."})
  void anOldJavaIsNamed(String version, String message) throws Exception {
    Path java = Files.createDirectory(folder.resolve("bin")).resolve("java");
    Files.writeString(java, "#!/bin/sh\necho 'openjdk version \"" + version + "\"' >&2\n");

    assertRefused("chmod +x bin/java; JAVA_HOME=$PWD fenchel --version", message);
  }

  @Test
  void aMissingJavaIsNamed() throws Exception {
    assertRefused("JAVA_HOME=$PWD fenchel --version", "has no bin/java");
    assertRefused(
        """
        mkdir tools
        ln -s "$(command -v bash)" "$(command -v dirname)" tools
        JAVA_HOME= PATH=$PWD/tools "$home/bin/fenchel" --version
        """,
        "no Java found");
  }

  private void assertRefused(String script, String message) throws Exception {
    Shell shell = Installation.WITH_BLANKS.run(folder, script);

    assertThat(shell.exit()).isEqualTo(1);
    assertThat(shell.err())
        .startsWith("fenchel: ")
        .contains(message, "17 or later")
        .hasLineCount(1);
  }

  @Test
  void bashCompletesCommandsAndOptions() throws Exception {
    Shell shell =
        Installation.WITH_BLANKS.run(
            folder,
            """
        set +e
        source "$home/completion/fenchel.bash"
        try() {
          COMP_LINE=$1
          read -ra COMP_WORDS <<<"$1"
          COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
          _complete_fenchel
          echo "${COMPREPLY[@]}"
        }
        try 'fenchel deno'
        try 'fenchel svm train --preci'
        """);

    assertThat(shell.out().lines()).containsExactly("denoise", "--precision");
  }

  @Test
  void theZipHasTheWindowsScriptAndEveryJarThatTheManifestNames() throws Exception {
    try (ZipFile zip =
            new ZipFile(Installation.TARGET.resolve(Installation.NAME + ".zip").toFile());
        JarFile jar =
            new JarFile(Installation.WITH_BLANKS.home().resolve("fenchel-cli.jar").toFile())) {
      String top = Installation.NAME + "/";
      byte[] script = zip.getInputStream(zip.getEntry(top + "bin/fenchel.cmd")).readAllBytes();

      assertThat(new String(script, StandardCharsets.US_ASCII)).startsWith("@echo off\r\n");
      assertThat(
              zip.stream()
                  .map(entry -> entry.getName().substring(top.length()))
                  .filter(name -> name.matches("lib/.*jar")))
          .containsExactlyInAnyOrder(
              jar.getManifest().getMainAttributes().getValue("Class-Path").split(" "));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"core", "simd", "blas", "gpu", "io"})
  void aLibraryHasAModuleNameSourcesAndJavadoc(String module) {
    String stem =
        "../" + module + "/target/fenchel-" + module + "-" + System.getProperty("fenchel.version");

    assertThat(ModuleFinder.of(Path.of(stem + ".jar")).find("org.fenchel." + module)).isPresent();
    assertThat(Path.of(stem + "-sources.jar")).isNotEmptyFile();
    assertThat(Path.of(stem + "-javadoc.jar")).isNotEmptyFile();
  }
}
