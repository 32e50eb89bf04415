package org.fenchel.dist;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Map;
import java.util.stream.Stream;

/** The archive, unpacked once for all tests, outside the checkout and under a path with blanks. */
final class Installation {
  static final String NAME = "fenchel-" + System.getProperty("fenchel.version");
  static final Path TARGET = Path.of("target").toAbsolutePath();

  private static Path root;

  private Installation() {}

  static synchronized Path home() throws IOException, InterruptedException {
    if (root == null) {
      root = Files.createTempDirectory("fenchel as installed ");
      Runtime.getRuntime().addShutdownHook(new Thread(Installation::remove));
      Shell.run(
              root,
              Map.of("archive", TARGET.resolve(NAME + ".tar.gz").toString()),
              "tar xzf \"$archive\"")
          .succeeded();
      Files.createSymbolicLink(
          Files.createDirectory(root.resolve("links")).resolve("fenchel"),
          Path.of("..", NAME, "bin", "fenchel"));
    }
    return root.resolve(NAME);
  }

  /** Runs a script in a folder that has the examples, with a link to the launcher on the path. */
  static Shell run(Path folder, String script) throws IOException, InterruptedException {
    Path home = home();
    if (!Files.exists(folder.resolve("examples"))) {
      Files.createSymbolicLink(folder.resolve("examples"), home.resolve("examples"));
    }
    return Shell.run(
        folder,
        Map.of(
            "PATH", root.resolve("links") + File.pathSeparator + System.getenv("PATH"),
            "XDG_CACHE_HOME", root.resolve("cache").toString(),
            "FENCHEL_ROUTING", root.resolve("routing.properties").toString(),
            "home", home.toString()),
        script);
  }

  private static void remove() {
    try (Stream<Path> files = Files.walk(root)) {
      files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
