package org.fenchel.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Builds the README's Java as a Maven project of its own, against core and simd as installed. */
class EmbeddingIT {
  private static final String VERSION = System.getProperty("fenchel.version");
  private static final String ADVICE = "--add-modules jdk.incubator.vector";

  @TempDir static Path project;

  @BeforeAll
  static void build() throws Exception {
    install("fenchel", Path.of(".."));
    install("fenchel-core", Path.of("..", "core"));
    install("fenchel-simd", Path.of("..", "simd"));
    for (String name : List.of("pom.xml", "settings.xml")) {
      Files.copy(Path.of("src/test/resources/host", name), project.resolve(name));
    }
    Path sources = Files.createDirectories(project.resolve("src/main/java"));
    Files.writeString(sources.resolve("Main.java"), Page.README.program());
    Files.writeString(
        sources.resolve("Twice.java"),
        "class Twice { public static void main(String[] a) throws Exception { Main.main(a); Main.main(a); } }");
    Map<String, String> environment =
        Map.of(
            "mvn", Path.of(System.getProperty("maven.home"), "bin", "mvn").toString(),
            "OUTER_REPOSITORY", Path.of(System.getProperty("maven.repository")).toUri().toString(),
            "version", VERSION);
    Shell.run(
            project,
            environment,
            """
        "$mvn" --batch-mode --quiet -s settings.xml -gs settings.xml -Dmaven.repo.local=repository \\
          -Dfenchel.version="$version" compile dependency:copy-dependencies
        """)
        .succeeded();
  }

  /** Lays a module out as {@code mvn install} does, but in a repository of the test's own. */
  private static void install(String artifact, Path module) throws IOException {
    Path folder =
        Files.createDirectories(
            project.resolve(Path.of("repository/org/fenchel", artifact, VERSION)));
    String stem = artifact + "-" + VERSION;
    Files.copy(module.resolve("pom.xml"), folder.resolve(stem + ".pom"));
    Path jar = module.resolve("target").resolve(stem + ".jar");
    if (Files.exists(jar)) {
      Files.copy(jar, folder.resolve(stem + ".jar"));
    }
  }

  private static Shell java(String arguments) throws Exception {
    return Shell.run(project, Map.of(), "\"$JAVA_HOME/bin/java\" " + arguments).succeeded();
  }

  @Test
  void theLibrariesBringNoOthers() {
    assertThat(project.resolve("target/dependency").toFile().list())
        .containsExactlyInAnyOrder(
            "fenchel-core-" + VERSION + ".jar", "fenchel-simd-" + VERSION + ".jar");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-cp 'target/classes:target/dependency/*'",
        "-cp target/classes --module-path target/dependency --add-modules org.fenchel.core"
      })
  void withTheVectorApiItRunsWithoutAdvice(String paths) throws Exception {
    Shell shell = java(paths + " " + ADVICE + " Main");

    Page.README.assertPrinted(shell.out());
    assertThat(shell.err()).doesNotContain("Fenchel");
  }

  @Test
  void withoutItItStillWorksAndSaysOnceHowToGetTheSpeed() throws Exception {
    Shell shell = java("-cp 'target/classes:target/dependency/*' Twice");

    Page.README.assertPrinted(shell.out().substring(shell.out().length() / 2));
    assertThat(shell.err()).containsOnlyOnce(ADVICE);
  }
}
