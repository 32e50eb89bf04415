package org.fenchel.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Finds the programs that Fenchel is compared with, and names them with their versions. */
public final class Peers {
  /** Debian's own, which has Debian's packages. */
  public static final List<String> PYTHON =
      List.of("env", "OPENBLAS_NUM_THREADS=1", "/usr/bin/python3", "-B");

  public static final String ONE_THREAD = threads(1);

  private Peers() {}

  public static String threads(int count) {
    return ", " + count + (count == 1 ? " thread" : " threads");
  }

  public static String python(String name, String module)
      throws InterruptedException, MissingException {
    try {
      return name
          + " "
          + TimedProcess.run(PYTHON, "-c", "import " + module + " as m; print(m.__version__)")
              .out()
              .strip();
    } catch (IOException e) {
      throw new MissingException("Debian's python3-" + module);
    }
  }

  /** Returns the launcher of Fenchel's last release, which is unpacked and built on first use. */
  public static Path release() throws IOException, InterruptedException {
    String commit = TimedProcess.run(".ci/released", "--commit").out().strip();
    Path folder = BenchmarkFiles.scratch("release-" + commit);
    Path launcher = folder.resolve("fenchel");
    if (!Files.exists(launcher)) {
      Path archive = BenchmarkFiles.scratch("release.tar");
      TimedProcess.run("git", "archive", "-o", archive, commit);
      TimedProcess.run("tar", "-xf", archive, "-C", Files.createDirectories(folder));
    }
    TimedProcess.run(launcher, "--version");
    return launcher;
  }

  /** Returns the Python of conda-forge's oneDAL, which micromamba installs on first use. */
  public static Path oneDalPython() throws IOException, InterruptedException {
    Path prefix = BenchmarkFiles.scratch("onedal").toAbsolutePath();
    Path python = prefix.resolve("bin").resolve("python");
    if (!Files.exists(python)) {
      TimedProcess.run(
          "micromamba",
          "create",
          "-y",
          "-q",
          "-p",
          prefix,
          "-c",
          "conda-forge",
          "scikit-learn-intelex");
    }
    return python;
  }

  public static String scikitImage() throws InterruptedException, MissingException {
    return python("scikit-image", "skimage");
  }

  /** Names a program that does not tell its version, by the version of its Debian package. */
  public static String debian(String name, String debianPackage) throws InterruptedException {
    try {
      String version =
          TimedProcess.run("dpkg-query", "-W", "-f=${source:Upstream-Version}", debianPackage)
              .out();
      return name + " " + version.replaceAll("\\+.*", "");
    } catch (IOException e) {
      return name + " of unknown version";
    }
  }

  /** Names a library by the first version in the name of its jar. */
  public static String jar(String name, Class<?> member) {
    String path = member.getProtectionDomain().getCodeSource().getLocation().getPath();
    return name + " " + path.replaceAll(".*/[^/]*?-(\\d[\\d.]*\\d)[^/]*$", "$1");
  }

  /** Compiles a driver from {@code bench/peers} for this very processor. */
  public static Path compile(String name, String... libraries)
      throws IOException, InterruptedException {
    Path program = BenchmarkFiles.scratch(name);
    for (String library : libraries) {
      // The compiler repeats the bare name of a library that it cannot find.
      if (!TimedProcess.run("cc", "-print-file-name=lib" + library + ".so").out().contains("/")) {
        throw new MissingException("the C library " + library);
      }
    }
    TimedProcess.run(
        List.of("cc", "-O3", "-march=native", "-fopenmp"),
        // GCC would otherwise leave the widest vectors of some processors unused.
        Processor.has("avx2") ? List.of("-mprefer-vector-width=512") : List.of(),
        // Either of these would keep square roots from being vectorised.
        List.of("-fno-math-errno", "-fno-trapping-math"),
        List.of("-o", program, "bench/peers/" + name + ".c", "-lm"),
        Stream.of(libraries).map(library -> "-l" + library).toList());
    return program;
  }
}
