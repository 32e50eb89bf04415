package org.fenchel.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A page of the manual, as something to run. */
record Page(Path file) {
  private static final Pattern BLOCK = Pattern.compile("```(java|text)\\n(.*?)```", Pattern.DOTALL);
  private static final Pattern COMMAND =
      Pattern.compile("^ {4}(?:\\./)?((?:fenchel|mkdir) .*)", Pattern.MULTILINE);

  /** Brackets and words in capitals mark a synopsis. */
  private static final Pattern SYNOPSIS = Pattern.compile("\\[|\\b[A-Z]{3,}\\b");

  static final Page README = new Page(Path.of("..", "README.md"));

  static List<Page> all() throws IOException {
    try (Stream<Path> docs = Files.list(Path.of("..", "docs"))) {
      return Stream.concat(
              Stream.of(README.file, Path.of("..", "CONTRIBUTING.md")),
              docs.filter(file -> file.toString().endsWith(".md")).sorted())
          .map(Page::new)
          .toList();
    }
  }

  /** The archive has no Spark, and checking or tuning every back end takes minutes. */
  static boolean canRun(String command) {
    return !command.matches(".* --(spark|check|tune|verify)\\b.*");
  }

  String text() {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  List<String> commands() {
    return COMMAND
        .matcher(text())
        .results()
        .map(match -> match.group(1))
        .filter(command -> canRun(command) && !SYNOPSIS.matcher(command).find())
        .toList();
  }

  private Stream<String> blocks(String language) {
    return BLOCK
        .matcher(text())
        .results()
        .filter(block -> block.group(1).equals(language))
        .map(block -> block.group(2));
  }

  boolean hasJava() {
    return blocks("java").findAny().isPresent();
  }

  /** Returns the Java blocks as one class, called Main. */
  String program() {
    Map<Boolean, String> parts =
        blocks("java")
            .flatMap(block -> (block + "System.out.println();").lines())
            .collect(
                Collectors.partitioningBy(
                    line -> line.startsWith("import "), Collectors.joining("\n")));
    return """
        %s
        public class Main {
          public static void main(String[] arguments) throws Exception {
            java.util.Locale.setDefault(java.util.Locale.ROOT);
            %s
          }
        }
        """
        .formatted(parts.get(true), parts.get(false));
  }

  /** Checks that the program printed what the text blocks say. */
  void assertPrinted(String printed) {
    assertThat(lines(printed))
        .isNotEmpty()
        .isEqualTo(lines(blocks("text").collect(Collectors.joining())));
  }

  private static List<String> lines(String text) {
    return text.lines().map(String::strip).filter(line -> !line.isEmpty()).toList();
  }

  @Override
  public String toString() {
    return file.getFileName().toString();
  }
}
