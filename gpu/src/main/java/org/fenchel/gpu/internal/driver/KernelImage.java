package org.fenchel.gpu.internal.driver;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The compiled kernels: a fat binary with machine code for some GPUs, and PTX from which a driver
 * compiles it for newer ones. An index beside it has what the binary does not tell.
 *
 * @param cudaVersion the toolkit that made it, as {@code 1000·major + 10·minor}
 * @param argumentWords how many eight-byte arguments each kernel takes
 */
record KernelImage(int cudaVersion, Map<String, Integer> argumentWords, Folder folder) {
  /** The lowest compute capability that runs it, as {@code 10·major + minor}. */
  static final int CAPABILITY = 75;

  static final String BINARY = "kernels.fatbin";
  static final String INDEX = "kernels.properties";

  private static final String VERSION = "cuda.version";
  private static final Pattern RELEASE = Pattern.compile("release (\\d+)\\.(\\d+)");
  private static final Pattern ENTRY = Pattern.compile("\\.entry (\\w+)\\([^)\\[]*\\[(\\d+)]");

  /** Where the two files are. */
  interface Folder {
    Optional<byte[]> read(String name) throws IOException;
  }

  /** Returns what the build packaged, if it had a compiler. */
  static Optional<KernelImage> packaged() throws IOException {
    return in(KernelImage::resource);
  }

  /** Returns a packaged source or product of the build. */
  static Optional<byte[]> resource(String name) throws IOException {
    try (InputStream in =
        KernelImage.class.getResourceAsStream("/org/fenchel/gpu/internal/cuda/" + name)) {
      return in == null ? Optional.empty() : Optional.of(in.readAllBytes());
    }
  }

  static Optional<KernelImage> in(Folder folder) throws IOException {
    Optional<byte[]> text = folder.read(INDEX);
    if (text.isEmpty()) {
      return Optional.empty();
    }
    Properties index = new Properties();
    Map<String, Integer> numbers = new HashMap<>();
    try {
      index.load(new ByteArrayInputStream(text.get()));
      for (String name : index.stringPropertyNames()) {
        numbers.put(name, Integer.valueOf(index.getProperty(name)));
      }
    } catch (IllegalArgumentException e) {
      throw new IOException(INDEX + " is damaged", e);
    }
    Integer version = numbers.remove(VERSION);
    if (version == null) {
      throw new IOException(INDEX + " is damaged");
    }
    return Optional.of(new KernelImage(version, Map.copyOf(numbers), folder));
  }

  /** Returns the index of the kernels in some PTX. */
  static String index(String ptx) {
    StringBuilder index = new StringBuilder(VERSION + "=" + release(ptx) + "\n");
    for (Matcher entry = ENTRY.matcher(ptx); entry.find(); ) {
      index.append(entry.group(1) + "=" + Integer.parseInt(entry.group(2)) / Long.BYTES + "\n");
    }
    return index.toString();
  }

  /** Returns the version that a toolkit has written into some text, or 0. */
  static int release(String text) {
    Matcher found = RELEASE.matcher(text);
    return found.find()
        ? 1000 * Integer.parseInt(found.group(1)) + 10 * Integer.parseInt(found.group(2))
        : 0;
  }

  /** Machine code runs on every driver of its toolkit's major version, and on later ones. */
  static boolean suits(int toolkit, int driver) {
    return toolkit / 1000 <= driver / 1000;
  }

  byte[] binary() throws IOException {
    return folder.read(BINARY).orElseThrow(() -> new IOException(BINARY + " is missing"));
  }
}
