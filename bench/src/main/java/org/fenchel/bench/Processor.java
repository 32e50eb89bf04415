package org.fenchel.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** What Linux says of the processor. Elsewhere it has no features, and only an architecture. */
public final class Processor {
  private static final List<String> LINES = read();

  private Processor() {}

  private static List<String> read() {
    try {
      return Files.readAllLines(Path.of("/proc/cpuinfo"));
    } catch (IOException e) {
      return List.of();
    }
  }

  private static Optional<String> field(String name) {
    return LINES.stream()
        .filter(line -> line.matches(name + "\\s*:.*"))
        .map(line -> line.substring(line.indexOf(':') + 1).strip())
        .findFirst();
  }

  public static boolean has(String feature) {
    return List.of(field("flags").orElse("").split(" ", -1)).contains(feature);
  }

  static String description() {
    String vectors = has("avx2") ? " with AVX2 and no AVX-512" : "";
    return field("model name").orElse(System.getProperty("os.arch"))
        + field("cpu family").map(family -> " (family " + family + ")").orElse("")
        + (has("avx512f") ? " with AVX-512" : vectors);
  }
}
