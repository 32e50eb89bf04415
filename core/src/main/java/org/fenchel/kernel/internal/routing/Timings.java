package org.fenchel.kernel.internal.routing;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.TreeMap;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;

/**
 * What {@code fenchel backends --tune} measured on this machine, by name. The file is Java
 * properties with a version, and a description of the machine that it is valid for.
 */
public final class Timings {
  public static final Timings NONE = new Timings(Map.of(), List.of());

  private static final String VERSION = "1";

  private final Map<String, Double> values;
  private final List<String> warnings;

  private Timings(Map<String, Double> values, List<String> warnings) {
    this.values = values;
    this.warnings = warnings;
  }

  public static Timings of(Map<String, Double> values) {
    return new Timings(new TreeMap<>(values), List.of());
  }

  /** Names the seconds that one product takes. */
  public static String product(Backend backend, Product product, Precision precision, int size) {
    return backend
        + "."
        + product.name().toLowerCase(Locale.ROOT)
        + "."
        + precision
        + "."
        + Product.side(size)
        + ".seconds";
  }

  /** Names the seconds from a cold JVM to a back end's first kernel. */
  public static String start(Backend backend) {
    return backend + ".start.seconds";
  }

  /** Names the bytes per second of vector arithmetic out of cache. */
  public static String stream(Backend backend) {
    return backend + ".stream.bytes_per_second";
  }

  /** Names the bytes per second between the host and a device. */
  public static String transfer(Backend backend) {
    return backend + ".transfer.bytes_per_second";
  }

  public double get(String name, double otherwise) {
    return values.getOrDefault(name, otherwise);
  }

  public boolean isEmpty() {
    return values.isEmpty();
  }

  /** Returns why a stored file was passed over, if one was. */
  public List<String> warnings() {
    return warnings;
  }

  /** Returns where this user's timings are kept. */
  public static Path file() {
    String chosen =
        System.getProperty("fenchel.routing", System.getenv().getOrDefault("FENCHEL_ROUTING", ""));
    if (!chosen.isEmpty()) {
      return Path.of(chosen);
    }
    String configuration = System.getenv().getOrDefault("XDG_CONFIG_HOME", "");
    Path folder =
        configuration.isEmpty()
            ? Path.of(System.getProperty("user.home"), ".config")
            : Path.of(configuration);
    return folder.resolve("fenchel").resolve("routing.properties");
  }

  /**
   * Reads a file. Timings only save time, so a file that cannot be used is a warning and no error.
   */
  public static Timings read(Path file) {
    if (!Files.isRegularFile(file)) {
      return NONE;
    }
    try (Reader in = Files.newBufferedReader(file)) {
      Properties stored = new Properties();
      stored.load(in);
      if (!VERSION.equals(stored.remove("version"))) {
        return passedOver(file, "is not of version " + VERSION);
      }
      if (!machine().equals(stored.remove("machine"))) {
        return passedOver(file, "was measured on another machine");
      }
      Map<String, Double> values = new TreeMap<>();
      for (String name : stored.stringPropertyNames()) {
        double value = Double.parseDouble(stored.getProperty(name));
        if (!(value > 0 && Double.isFinite(value))) {
          return passedOver(file, "has a value that is not positive");
        }
        values.put(name, value);
      }
      return new Timings(values, List.of());
    } catch (IOException | IllegalArgumentException e) {
      return passedOver(file, "cannot be read");
    }
  }

  private static Timings passedOver(Path file, String reason) {
    return new Timings(
        Map.of(),
        List.of(file + " " + reason + ", so routing ignores it. Run Backends.tune() again."));
  }

  /** Replaces a file whole, making its folder if need be. */
  public void write(Path file) throws IOException {
    StringBuilder text =
        new StringBuilder(
            "# Timings that Fenchel measured on this machine.\nversion="
                + VERSION
                + "\nmachine="
                + machine()
                + "\n");
    for (Map.Entry<String, Double> entry : values.entrySet()) {
      text.append(entry.getKey()).append('=').append(entry.getValue()).append('\n');
    }
    Path folder =
        Files.createDirectories(Objects.requireNonNull(file.toAbsolutePath().getParent()));
    Path draft = Files.createTempFile(folder, ".routing", ".part");
    try {
      Files.writeString(draft, text);
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  private static String machine() {
    return System.getProperty("os.name")
        + ", "
        + System.getProperty("os.arch")
        + ", "
        + Runtime.getRuntime().availableProcessors()
        + " cores";
  }
}
