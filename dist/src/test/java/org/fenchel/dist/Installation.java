package org.fenchel.dist;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Map;
import java.util.stream.Stream;

/** The archive, unpacked outside the checkout when a test first needs it. */
enum Installation {
  /** Commands start fastest here, since JDK 17 archives no classes from a path with blanks. */
  PLAIN("fenchel-installed-"),
  WITH_BLANKS("fenchel as installed ");

  static final String NAME = "fenchel-" + System.getProperty("fenchel.version");
  static final Path TARGET = Path.of("target").toAbsolutePath();

  private final String prefix;
  private Path root;

  Installation(String prefix) {
    this.prefix = prefix;
  }

  synchronized Path home() throws IOException, InterruptedException {
    if (root == null) {
      root = Files.createTempDirectory(prefix);
      Runtime.getRuntime().addShutdownHook(new Thread(this::remove));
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
  Shell run(Path folder, String script) throws IOException, InterruptedException {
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

  private void remove() {
    try (Stream<Path> files = Files.walk(root)) {
      files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
