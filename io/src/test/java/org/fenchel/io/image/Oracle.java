package org.fenchel.io.image;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.fenchel.Prerequisites;

/** Runs {@code oracle.py}, and compares images with what it found. */
final class Oracle {
  private final String python;
  private final Path folder;

  Oracle(Path folder) {
    this.python =
        Prerequisites.python("numpy, PIL, tifffile", "python3-numpy python3-pil python3-tifffile");
    this.folder = folder;
  }

  /** Returns the files that the Python libraries wrote. */
  List<Path> generate() throws Exception {
    run("generate", List.of(folder));
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(file -> !file.toString().endsWith(".expected")).sorted().toList();
    }
  }

  void decode(List<Path> files) throws Exception {
    run("decode", Stream.concat(Stream.of(folder), files.stream()).toList());
  }

  List<String> describe(List<Path> files) throws Exception {
    return run("describe", files).lines().toList();
  }

  List<String> stacking(List<Path> files) throws Exception {
    return run("stacking", files).lines().toList();
  }

  /** Returns what NumPy finds in the folder's arrays, and then adds complex ones of its own. */
  List<String> exchangeComplex() throws Exception {
    return run("complex", List.of(folder)).lines().toList();
  }

  /** Returns the bits per sample of a file that was generated or decoded. */
  int bits(Path file) throws IOException {
    return (int) expected(file).get(4);
  }

  /** Compares size, colours and alpha with a file that was generated or decoded. */
  void assertHolds(Path file, Image image, double tolerance) throws IOException {
    DoubleBuffer expected = expected(file);
    int planes = image.channels() + (image.alpha() == null ? 0 : 1);
    double[] header = new double[4];
    expected.get(header).get();
    assertThat(image.depth())
        .as("slices of %s", file.getFileName())
        .isEqualTo((int) expected.get());
    assertThat(new double[] {image.height(), image.width(), image.channels(), planes})
        .as("height, width, channels and planes of %s", file.getFileName())
        .containsExactly(header);
    double error = 0;
    for (double value : Pictures.samples(image)) {
      error = Math.max(error, Math.abs(value - expected.get()));
    }
    assertThat(error).as("largest error in %s", file.getFileName()).isLessThanOrEqualTo(tolerance);
  }

  private DoubleBuffer expected(Path file) throws IOException {
    byte[] bytes = Files.readAllBytes(folder.resolve(file.getFileName() + ".expected"));
    return ByteBuffer.wrap(bytes).asDoubleBuffer();
  }

  private String run(String command, List<Path> paths)
      throws IOException, InterruptedException, URISyntaxException {
    String script = Path.of(Oracle.class.getResource("oracle.py").toURI()).toString();
    List<String> line = new ArrayList<>(List.of(python, "-W", "ignore", script, command));
    paths.forEach(path -> line.add(path.toString()));
    Process process = new ProcessBuilder(line).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }
}
