package org.fenchel.gpu.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Another process, for what is fixed when a JVM starts: its driver, class path and environment. */
final class Child {
  private final Path folder;
  private final Map<String, String> environment = new HashMap<>();
  private final List<String> options = new ArrayList<>();
  private String classPath = System.getProperty("java.class.path");

  Child(Path folder) {
    this.folder = folder;
    environment.put("XDG_CACHE_HOME", folder.toString());
    // No compiler, unless a test names one.
    environment.put("FENCHEL_NVCC", "none");
  }

  Child with(String variable, Object value) {
    environment.put(variable, value.toString());
    return this;
  }

  Child option(String option) {
    options.add(option);
    return this;
  }

  /** Drops the entries of the class path that contain the text. */
  Child without(String text) {
    classPath =
        Arrays.stream(classPath.split(File.pathSeparator))
            .filter(entry -> !entry.contains(text))
            .collect(Collectors.joining(File.pathSeparator));
    return this;
  }

  Child including(Path entry) {
    classPath += File.pathSeparator + entry;
    return this;
  }

  String java(Class<?> main, String... arguments) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(options);
    command.addAll(
        0, List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString(), "-Xmx1g"));
    command.addAll(
        List.of(
            "--enable-native-access=ALL-UNNAMED",
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1",
            "-Djava.io.tmpdir=" + folder,
            "-cp",
            classPath,
            main.getName()));
    command.addAll(List.of(arguments));
    return run(command.toArray(String[]::new));
  }

  /** Returns all that a command prints. It must end normally. */
  String run(String... command) throws IOException, InterruptedException {
    Path log = Files.createTempFile(folder, "output", ".txt");
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile());
    builder.environment().putAll(environment);
    Process process = builder.start();
    try {
      assertThat(process.waitFor(3, TimeUnit.MINUTES)).as("%s ends", command[0]).isTrue();
    } finally {
      process.destroyForcibly();
    }
    String output = Files.readString(log);
    assertThat(process.exitValue()).as(output).isZero();
    return output;
  }

  /** Copies the files under a folder, except those whose names end in the suffix. */
  static void copy(Path from, Path to, String omittedSuffix) throws IOException {
    try (Stream<Path> paths = Files.walk(from)) {
      for (Path file : paths.filter(Files::isRegularFile).toList()) {
        if (!file.toString().endsWith(omittedSuffix)) {
          Path target = to.resolve(from.relativize(file));
          Files.createDirectories(target.getParent());
          Files.copy(file, target, StandardCopyOption.COPY_ATTRIBUTES);
        }
      }
    }
  }
}
