package org.fenchel.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.fenchel.cli.internal.Commands;
import org.fenchel.cli.internal.Console;
import org.fenchel.cli.internal.Interruption;

/** A finished command: Fenchel's, run in this JVM, or another program's. */
record Run(int exit, String out, String err) {
  static final Path EXAMPLES = Path.of("..", "examples");
  static final Path NOISY = EXAMPLES.resolve("camera-noisy.png");
  static final Path DIGITS = EXAMPLES.resolve("digits.train");
  private static final Path LAUNCHER_OPTIONS = Path.of("..", "dist", "src", "lib", "jvm.options");

  /** Strings are split at blanks, and paths are not. */
  static List<String> words(Object... parts) {
    return Arrays.stream(parts)
        .flatMap(
            part ->
                part instanceof String text
                    ? Arrays.stream(text.split(" "))
                    : Stream.of(part.toString()))
        .filter(word -> !word.isEmpty())
        .toList();
  }

  static Run fenchel(Object... parts) {
    return interruptedBy(new Interruption(), parts);
  }

  static Run interruptedBy(Interruption interruption, Object... parts) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    Console console = new Console(new PrintWriter(out), new PrintWriter(err), false, interruption);
    return new Run(
        Commands.run(console, words(parts).toArray(String[]::new)), out.toString(), err.toString());
  }

  /**
   * Prepares Fenchel in a JVM of its own, with what the launcher and the manifest would give it.
   */
  static ProcessBuilder process(String jvmOptions, Object... parts) {
    List<String> command =
        new ArrayList<>(
            words(
                Path.of(System.getProperty("java.home"), "bin", "java"),
                Path.of("@" + LAUNCHER_OPTIONS.toAbsolutePath()),
                "-Xmx1g",
                jvmOptions,
                "--add-exports=java.base/jdk.internal.module=ALL-UNNAMED --enable-native-access=ALL-UNNAMED -cp"));
    command.addAll(List.of(System.getProperty("java.class.path"), Main.class.getName()));
    command.addAll(words(parts));
    return new ProcessBuilder(command);
  }

  /** Runs a process whose standard error is short. */
  static Run of(ProcessBuilder builder) throws IOException, InterruptedException {
    Process process = builder.start();
    String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    String err = new String(process.getErrorStream().readAllBytes(), StandardCharsets.UTF_8);
    return new Run(process.waitFor(), out, err);
  }

  /** Runs a peer, which must succeed, and returns what it printed. */
  static String peer(Object... parts) throws IOException, InterruptedException {
    Process process = new ProcessBuilder(words(parts)).redirectErrorStream(true).start();
    String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as(out).isZero();
    return out;
  }

  /**
   * Returns standard output after this exit. It must be one JSON object and nothing else, and list
   * the warnings on standard error.
   */
  JsonNode json(int expectedExit) throws IOException {
    assertThat(exit).as(err).isEqualTo(expectedExit);
    JsonNode json =
        new ObjectMapper()
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
            .readTree(out);
    assertThat(json.get("warnings")).as(out).map(JsonNode::textValue).isEqualTo(warnings());
    return json;
  }

  /** Returns the warnings on standard error. */
  List<String> warnings() {
    String prefix = "fenchel: warning: ";
    return err.lines()
        .filter(line -> line.startsWith(prefix))
        .map(line -> line.substring(prefix.length()))
        .toList();
  }
}
