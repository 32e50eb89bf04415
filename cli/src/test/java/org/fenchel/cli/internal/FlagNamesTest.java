package org.fenchel.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.fenchel.io.InputException;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

/** The library speaks of Java's names, and the command line of its flags. */
class FlagNamesTest {
  /** Comments and characters are matched too, so that a quote in them starts no string. */
  private static final Pattern TOKEN =
      Pattern.compile(
          "(?s)/\\*.*?\\*/|//[^\n]*|'(?:\\\\.|[^'\\\\])*+'|\"((?:\\\\.|[^\"\\\\])*+)\"");

  private static final Pattern OF_COMMAND_LINE =
      Pattern.compile("--[a-z]|\\s-[a-zA-Z]\\b|(?<!# )\\bfenchel [a-z]|JAVA_OPTS");

  /** These belong to java and nvcc. */
  private static final Pattern OF_OTHER_PROGRAMS =
      Pattern.compile("--add-modules|^--(ptx|fatbin|threads=0|list-gpu-code|version)$");

  private static final Pattern CALL = Pattern.compile("\\b([A-Z]\\w+)\\.([a-z]\\w*)\\(");

  private static final List<String> STRINGS = new ArrayList<>();
  private static final Map<String, String> SOURCES = new HashMap<>();

  @BeforeAll
  static void readLibrary() throws IOException {
    for (String module : List.of("core", "io", "simd", "blas", "gpu", "spark")) {
      try (Stream<Path> files = Files.walk(Path.of("..", module, "src", "main", "java"))) {
        for (Path file : files.filter(path -> path.toString().endsWith(".java")).toList()) {
          if (!file.getParent().endsWith(Path.of("spark", "internal", "command"))) {
            String source = Files.readString(file);
            SOURCES.merge(file.getFileName().toString(), source, String::concat);
            TOKEN
                .matcher(source)
                .results()
                .filter(token -> token.group(1) != null)
                .forEach(token -> STRINGS.add(token.group(1).replace("\\\"", "\"")));
          }
        }
      }
    }
  }

  @Test
  void libraryNamesNoFlagOrCommand() {
    assertThat(STRINGS).hasSizeGreaterThan(1000);
    assertThat(STRINGS)
        .filteredOn(
            text -> OF_COMMAND_LINE.matcher(OF_OTHER_PROGRAMS.matcher(text).replaceAll("")).find())
        .isEmpty();
  }

  @Test
  void everyCallThatTheLibraryAdvisesIsPublicAndHasAFlag() {
    for (String text : STRINGS) {
      for (Matcher call = CALL.matcher(text); call.find(); ) {
        assertThat(SOURCES.get(call.group(1) + ".java"))
            .as(text)
            .containsPattern("public [^=;(]* " + call.group(2) + "\\(");
      }
      assertThat(FlagNames.translate(text)).doesNotContainPattern(CALL);
    }
  }

  @Test
  void everyPairIsUsedAndNamesAFlagThatExists() {
    List<String> known = new ArrayList<>();
    collect(CommandTree.parser(), known);
    for (String[] pair : FlagNames.TABLE) {
      assertThat(STRINGS).as(pair[0]).anyMatch(text -> text.contains(pair[0]));
      List<String> words = Arrays.asList(pair[1].replace("'", "").split(" "));
      if (words.get(0).equals("fenchel")) {
        assertThat(known).containsAll(words);
      } else if (!pair[1].contains("JAVA_OPTS")) {
        assertThat(known).contains(words.get(0));
      }
    }
  }

  private static void collect(CommandLine command, List<String> words) {
    words.add(command.getCommandName());
    words.addAll(command.getCommandSpec().optionsMap().keySet());
    command.getSubcommands().values().forEach(inner -> collect(inner, words));
  }

  @Test
  void failuresAndWarningsNameTheFlag() {
    Exception fault =
        new InputException(
            Path.of("DataFile.labels"), "Give TableOptions.header(true) or DataFile.labels().");
    assertThat(Failure.of(fault).message())
        .isEqualTo("DataFile.labels: Give --header yes or --labels.");

    StringWriter err = new StringWriter();
    Console console =
        new Console(new PrintWriter(err), new PrintWriter(err), false, new Interruption());
    console.warn(List.of("Choose with TableOptions.sheet()."));
    assertThat(console.warnings()).containsExactly("Choose with --sheet.");
    assertThat(err.toString().strip()).isEqualTo("fenchel: warning: Choose with --sheet.");
  }
}
