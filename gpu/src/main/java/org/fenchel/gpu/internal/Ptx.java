package org.fenchel.gpu.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The kernels in NVIDIA's portable assembly, which the driver compiles for the GPU at hand.
 *
 * @param cudaVersion the toolkit that made it, as {@code 1000·major + 10·minor}
 * @param argumentWords how many eight-byte arguments each kernel takes
 */
record Ptx(String text, int cudaVersion, Map<String, Integer> argumentWords) {
  /** The lowest compute capability that runs it, as {@code 10·major + minor}. */
  static final int CAPABILITY = 75;

  private static final Pattern RELEASE = Pattern.compile("release (\\d+)\\.(\\d+)");
  private static final Pattern ENTRY = Pattern.compile("\\.entry (\\w+)\\([^)\\[]*\\[(\\d+)]");

  /** Returns what the build packaged, or else compiles the packaged sources. */
  static Ptx load() throws Obstacle {
    try {
      Optional<String> packaged = resource("kernels.ptx");
      return parse(packaged.isPresent() ? packaged.get() : Nvcc.compileKernels());
    } catch (IOException e) {
      throw new Obstacle(
          "the kernels could not be read or compiled ("
              + e
              + "); check that "
              + Platform.cache()
              + " can be written");
    }
  }

  static Optional<String> resource(String name) throws IOException {
    try (InputStream in = Ptx.class.getResourceAsStream("cuda/" + name)) {
      return in == null
          ? Optional.empty()
          : Optional.of(new String(in.readAllBytes(), StandardCharsets.UTF_8));
    }
  }

  private static Ptx parse(String text) throws Obstacle {
    Matcher release = RELEASE.matcher(text);
    if (!release.find()) {
      throw new Obstacle(
          "the compiled kernels are damaged; delete " + Platform.cache() + " or rebuild Fenchel");
    }
    Map<String, Integer> words = new HashMap<>();
    for (Matcher entry = ENTRY.matcher(text); entry.find(); ) {
      words.put(entry.group(1), Integer.parseInt(entry.group(2)) / Long.BYTES);
    }
    int version =
        1000 * Integer.parseInt(release.group(1)) + 10 * Integer.parseInt(release.group(2));
    return new Ptx(text, version, Map.copyOf(words));
  }
}
