package org.fenchel.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** An installed Java. */
public record Jdk(Path home, String version) {
  /** The releases that Fenchel is measured on. */
  private static final List<String> MEASURED = List.of("JDK 17", "JDK 25");

  private static final Pattern VERSION = Pattern.compile("(?m)^JAVA_VERSION=\"(.+)\"");

  public static Jdk current() {
    return new Jdk(Path.of(System.getProperty("java.home")), System.getProperty("java.version"));
  }

  /** Returns this one, and one of each other measured release that is installed beside it. */
  static List<Jdk> installed() throws IOException {
    Map<String, Jdk> found = new LinkedHashMap<>(Map.of(current().label(), current()));
    try (Stream<Path> siblings = Files.list(current().home().resolve(".."))) {
      for (Path home : siblings.sorted().toList()) {
        Path release = home.resolve("release");
        Matcher version =
            VERSION.matcher(Files.isRegularFile(release) ? Files.readString(release) : "");
        if (version.find()) {
          Jdk jdk = new Jdk(home.normalize(), version.group(1));
          if (MEASURED.contains(jdk.label()) && Files.isExecutable(jdk.java())) {
            found.putIfAbsent(jdk.label(), jdk);
          }
        }
      }
    }
    return List.copyOf(found.values());
  }

  public String label() {
    return "JDK " + version.split("\\D", 2)[0];
  }

  Path java() {
    return home.resolve("bin").resolve("java");
  }
}
