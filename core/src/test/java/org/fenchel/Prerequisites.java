package org.fenchel;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Assumptions;

/** What some tests need from the machine. Without it they are skipped, except in CI. */
public final class Prerequisites {
  private static final String PYTHON = "/usr/bin/python3";
  private static final Map<String, Boolean> IMPORTABLE = new ConcurrentHashMap<>();

  private Prerequisites() {}

  /** Returns a file or folder of the public data. */
  public static Path data(String name) {
    String root = System.getenv("FENCHEL_DATA");
    require(
        root != null && Files.exists(Path.of(root, name)),
        "FENCHEL_DATA does not point to a folder that holds " + name);
    return Path.of(root, name).toAbsolutePath();
  }

  /** Returns a program on the path. */
  public static String program(String name, String debianPackage) {
    boolean found =
        Arrays.stream(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
            .anyMatch(folder -> Files.isExecutable(Path.of(folder, name)));
    require(found, name + " is not installed (Debian: " + debianPackage + ")");
    return name;
  }

  /** Returns Debian's Python, if it can import the module. */
  public static String python(String module, String debianPackage) {
    require(
        IMPORTABLE.computeIfAbsent(module, Prerequisites::canImport),
        PYTHON + " cannot import " + module + " (Debian: " + debianPackage + ")");
    return PYTHON;
  }

  private static boolean canImport(String module) {
    try {
      return new ProcessBuilder(PYTHON, "-c", "import " + module).start().waitFor() == 0;
    } catch (IOException | InterruptedException e) {
      return false;
    }
  }

  /** Skips the test with a reason, or fails it where everything is required. */
  public static void require(boolean present, String reason) {
    if (!present && System.getenv("FENCHEL_REQUIRE_ALL") != null) {
      throw new AssertionError("Required in CI, but " + reason);
    }
    Assumptions.assumeTrue(present, reason);
  }
}
