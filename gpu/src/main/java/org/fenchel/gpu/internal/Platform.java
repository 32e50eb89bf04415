package org.fenchel.gpu.internal;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** What can be learnt about the machine without unpacking JCuda's native libraries. */
final class Platform {
  private static final String SYSTEM = System.getProperty("os.name");
  private static final boolean WINDOWS = SYSTEM.startsWith("Windows");
  private static final String DRIVER = WINDOWS ? "nvcuda.dll" : "libcuda.so.1";
  private static final String NO_DRIVER =
      "there is no NVIDIA driver ("
          + DRIVER
          + " was not found); install one from nvidia.com/drivers or your system's packages";

  private Platform() {}

  static void requireDriver() throws Obstacle {
    String processor = System.getProperty("os.arch");
    if (!(WINDOWS || SYSTEM.equals("Linux")) || !List.of("amd64", "x86_64").contains(processor)) {
      throw new Obstacle(
          "JCuda has no native libraries for "
              + SYSTEM
              + " on "
              + processor
              + "; it needs Linux or Windows on x86-64");
    }
    if (!mayHaveDriver()) {
      throw new Obstacle(NO_DRIVER);
    }
  }

  private static boolean mayHaveDriver() {
    if (WINDOWS) {
      return find(DRIVER, variable("SystemRoot") + "\\System32;" + variable("PATH")).isPresent();
    }
    if (find(DRIVER, variable("LD_LIBRARY_PATH") + ":/usr/lib:/usr/lib64:/usr/lib/x86_64-linux-gnu")
        .isPresent()) {
      return true;
    }
    try {
      // The loader's cache holds the name of every other library that it can find, as plain text.
      return Files.readString(Path.of("/etc/ld.so.cache"), StandardCharsets.ISO_8859_1)
          .contains(DRIVER);
    } catch (IOException e) {
      // Without the cache, only trying to load the driver can tell.
      return true;
    }
  }

  /** Returns the reason why JCuda failed to load. */
  static String explain(LinkageError failure) {
    String message = String.valueOf(failure.getMessage());
    if (message.contains(DRIVER + ": cannot open")) {
      return NO_DRIVER;
    }
    return "JCuda did not load ("
        + message.lines().findFirst().orElse("")
        + "); it needs jcuda and this platform's jcuda-natives on the class path, and a temporary folder from which libraries may run";
  }

  /** Returns the CUDA compiler of the toolkit that the environment names. */
  static Optional<Path> nvcc() {
    String name = WINDOWS ? "nvcc.exe" : "nvcc";
    return find(name, variable("PATH"))
        .or(() -> find("bin/" + name, variable("CUDA_HOME")))
        .or(() -> find("bin/" + name, variable("CUDA_PATH")));
  }

  /** Returns this user's folder for compiled kernels. */
  static Path cache() {
    String root = variable(WINDOWS ? "LOCALAPPDATA" : "XDG_CACHE_HOME");
    return (root.isEmpty() ? Path.of(System.getProperty("user.home"), ".cache") : Path.of(root))
        .resolve("fenchel/cuda");
  }

  private static Optional<Path> find(String name, String folders) {
    return Arrays.stream(folders.split(File.pathSeparator))
        .filter(folder -> !folder.isEmpty())
        .map(folder -> new File(folder, name))
        .filter(File::isFile)
        .map(File::toPath)
        .findFirst();
  }

  private static String variable(String name) {
    return Objects.requireNonNullElse(System.getenv(name), "");
  }
}
