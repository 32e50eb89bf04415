package org.fenchel.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** A process that succeeded: its wall-clock time, and its standard output. */
record Timed(double seconds, String out) {
  /** Runs a command, in which a list stands for its elements. */
  static Timed run(Object... command) throws IOException, InterruptedException {
    List<String> words =
        Arrays.stream(command)
            .flatMap(part -> part instanceof List<?> list ? list.stream() : Stream.of(part))
            .map(Object::toString)
            .toList();
    long start = System.nanoTime();
    Process process;
    try {
      process = new ProcessBuilder(words).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    } catch (IOException e) {
      throw new Missing(words.get(0));
    }
    String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    if (process.waitFor() != 0) {
      throw new IOException(String.join(" ", words) + " exited with " + process.exitValue());
    }
    return new Timed((System.nanoTime() - start) / 1e9, out);
  }

  /** Returns the median of five runs of {@code ./fenchel}. */
  static Timed fenchel(Object... arguments) throws IOException, InterruptedException {
    List<Timed> runs = new ArrayList<>();
    while (runs.size() < 5) {
      runs.add(run(Stream.concat(Stream.of("./fenchel"), Arrays.stream(arguments)).toArray()));
    }
    runs.sort(Comparator.comparingDouble(Timed::seconds));
    return runs.get(runs.size() / 2);
  }

  JsonNode json() throws IOException {
    return new ObjectMapper().readTree(out);
  }
}
