package org.fenchel.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A process that succeeded: its wall-clock time, and its standard output. */
public record TimedProcess(double seconds, String out) {
  private static final int STOPPED_AT_LIMIT = 3;

  /** Runs a command, in which a list stands for its elements. */
  public static TimedProcess run(Object... command) throws IOException, InterruptedException {
    return finish(0, command);
  }

  /** Runs a command of Fenchel's that may also end at its limit of time. */
  public static TimedProcess runToLimit(Object... command)
      throws IOException, InterruptedException {
    return finish(STOPPED_AT_LIMIT, command);
  }

  private static TimedProcess finish(int tolerated, Object[] command)
      throws IOException, InterruptedException {
    List<String> words = words(List.of(command)).toList();
    Path errors = BenchmarkFiles.scratch("errors-" + Thread.currentThread().getName());
    long start = System.nanoTime();
    Process process;
    try {
      process = new ProcessBuilder(words).redirectError(errors.toFile()).start();
    } catch (IOException e) {
      throw new MissingException("the program " + words.get(0));
    }
    String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    if (process.waitFor() != 0 && process.exitValue() != tolerated) {
      throw new IOException(
          String.join(" ", words)
              + " exited with "
              + process.exitValue()
              + ":\n"
              + Files.readString(errors));
    }
    return new TimedProcess((System.nanoTime() - start) / 1e9, out);
  }

  private static Stream<String> words(Object part) {
    return part instanceof List<?> list
        ? list.stream().flatMap(TimedProcess::words)
        : Stream.of(part.toString());
  }

  public static Map<String, Double> seconds(Map<String, TimedProcess> runs) {
    Map<String, Double> seconds = new LinkedHashMap<>();
    runs.forEach((column, run) -> seconds.put(column, run.seconds()));
    return seconds;
  }

  public JsonNode json() {
    try {
      return new ObjectMapper().readTree(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns a field of the JSON that was printed. */
  public double number(String field) {
    return json().required(field).asDouble();
  }
}
