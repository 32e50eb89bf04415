package org.fenchel.gpu.internal.driver;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** What can be learnt about the machine without unpacking JCuda's native libraries. */
public final class Platform {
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
      throw Obstacle.noGpu(
          "JCuda has no native libraries for "
              + SYSTEM
              + " on "
              + processor
              + "; it needs Linux or Windows on x86-64");
    }
    if (!mayHaveDriver()) {
      throw Obstacle.noGpu(NO_DRIVER);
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
  public static Obstacle explain(LinkageError failure) {
    String message = String.valueOf(failure.getMessage());
    if (message.contains(DRIVER + ": cannot open")) {
      return Obstacle.noGpu(NO_DRIVER);
    }
    return new Obstacle(
        "JCuda did not load ("
            + message.lines().findFirst().orElse("")
            + "); it needs jcuda and this platform's jcuda-natives on the class path, and to be allowed to run libraries from "
            + cache());
  }

  /** Returns the CUDA compiler that the environment names, or that is in its usual place. */
  static Optional<Path> nvcc() {
    String named = variable("FENCHEL_NVCC");
    if (!named.isEmpty()) {
      return program(named);
    }
    String name = WINDOWS ? "bin/nvcc.exe" : "bin/nvcc";
    return program("nvcc")
        .or(() -> find(name, variable("CUDA_HOME")))
        .or(() -> find(name, variable("CUDA_PATH")))
        .or(() -> find(name, "/usr/local/cuda"));
  }

  /** Finds a program by its path, or by its name on the {@code PATH}. */
  static Optional<Path> program(String name) {
    return new File(name).isFile()
        ? Optional.of(Path.of(name).toAbsolutePath())
        : find(WINDOWS && !name.endsWith(".exe") ? name + ".exe" : name, variable("PATH"));
  }

  /** Returns this user's folder for compiled kernels and for JCuda's libraries. */
  static Path cache() {
    String root = variable(WINDOWS ? "LOCALAPPDATA" : "XDG_CACHE_HOME");
    return (root.isEmpty() ? Path.of(System.getProperty("user.home"), ".cache") : Path.of(root))
        .resolve("fenchel/cuda");
  }

  /** Writes a file so that another process sees all of it or none. */
  static void writeWhole(Path file, byte[] contents) throws IOException {
    Path draft =
        Files.createTempFile(
            Files.createDirectories(Objects.requireNonNull(file.getParent())), "draft", "");
    try {
      Files.move(Files.write(draft, contents), file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  private static Optional<Path> find(String name, String folders) {
    return Arrays.stream(folders.split(File.pathSeparator))
        .filter(folder -> !folder.isEmpty())
        .map(folder -> new File(folder, name))
        .filter(File::isFile)
        .map(file -> file.toPath().toAbsolutePath())
        .findFirst();
  }

  private static String variable(String name) {
    return Objects.requireNonNullElse(System.getenv(name), "");
  }
}
