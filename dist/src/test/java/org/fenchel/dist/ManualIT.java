package org.fenchel.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fenchel.cli.internal.Commands;
import org.fenchel.cli.internal.Console;
import org.fenchel.cli.internal.Interruption;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Follows the README, the docs and every {@code --help} with the unpacked archive. */
class ManualIT {
  private static final Pattern LINK = Pattern.compile("]\\(([^)#:]*)(?:#([^)]*))?\\)");

  @TempDir Path folder;

  static Stream<Page> pagesWithCommands() throws IOException {
    return Page.all().stream().filter(page -> !page.commands().isEmpty());
  }

  static Stream<Page> pagesWithJava() throws IOException {
    return Page.all().stream().filter(page -> page.hasJava() && !page.file().endsWith("spark.md"));
  }

  @ParameterizedTest
  @MethodSource("pagesWithCommands")
  void theCommandsWork(Page page) throws Exception {
    assertThat(Installation.PLAIN.run(folder, String.join("\n", page.commands())).succeeded().out())
        .isNotBlank();
  }

  @ParameterizedTest
  @MethodSource("pagesWithJava")
  void theJavaPrintsWhatThePageSays(Page page) throws Exception {
    // In this JVM the compiler has to start only once.
    String source = Files.writeString(folder.resolve("Main.java"), page.program()).toString();
    String jar = Installation.PLAIN.home().resolve("fenchel-cli.jar").toString();
    StringWriter said = new StringWriter();
    PrintWriter log = new PrintWriter(said);
    int exit =
        ToolProvider.findFirst("javac")
            .orElseThrow()
            .run(log, log, "-encoding", "UTF-8", "-proc:none", "-cp", jar, source);
    assertThat(exit).as("%s", said).isZero();
    String java =
        "\"$JAVA_HOME/bin/java\" -Dfile.encoding=UTF-8 --add-modules jdk.incubator.vector -cp \"$home/fenchel-cli.jar:.\" Main";

    page.assertPrinted(Installation.PLAIN.run(folder, java).succeeded().out());
  }

  static List<String> commands() {
    return commandsBelow("");
  }

  /** Finds them as a user would, in the lists that the help has. */
  private static List<String> commandsBelow(String group) {
    List<String> all = new ArrayList<>(List.of(group));
    Pattern.compile("^  ([a-z]+)  ", Pattern.MULTILINE)
        .matcher(help(group).replaceFirst("(?s).*?(\nCommands:|\\z)", ""))
        .results()
        .forEach(match -> all.addAll(commandsBelow((group + " " + match.group(1)).strip())));
    return all;
  }

  private static String help(String command) {
    StringWriter out = new StringWriter();
    Console console =
        new Console(new PrintWriter(out), new PrintWriter(out), false, new Interruption());
    assertThat(Commands.run(console, (command + " --help").strip().split(" "))).isZero();
    return out.toString();
  }

  @Test
  void theHelpListsTheCommands() {
    assertThat(commands()).contains("denoise", "svm scale", "regress predict", "backends");
  }

  @ParameterizedTest(name = "fenchel {0} --help")
  @MethodSource("commands")
  void theHelpEndsWithAnExampleThatWorks(String command) throws Exception {
    String help = help(command);
    String example = help.substring(help.indexOf("\nExample:\n") + "\nExample:\n".length());

    assertThat(example).contains("  fenchel " + command);
    assertThat(example.lines()).allMatch(line -> line.startsWith("  fenchel "), "whole commands");
    Installation.PLAIN
        .run(folder, example.lines().filter(Page::canRun).collect(Collectors.joining("\n")))
        .succeeded();
  }

  @Test
  void everyLinkLeadsSomewhere() throws IOException {
    for (Page page : Page.all()) {
      for (MatchResult link : LINK.matcher(page.text()).results().toList()) {
        Path target =
            link.group(1).isEmpty() ? page.file() : page.file().resolveSibling(link.group(1));
        assertThat(target).as("a link of %s", page).exists();
        if (link.group(2) != null) {
          assertThat(anchors(new Page(target)))
              .as("a link of %s to %s", page, target)
              .contains(link.group(2));
        }
      }
    }
  }

  private static Stream<String> anchors(Page page) {
    return page.text()
        .lines()
        .filter(line -> line.startsWith("#"))
        .map(
            line ->
                line.replaceAll("[^\\p{L}\\d -]", "")
                    .strip()
                    .replace(' ', '-')
                    .toLowerCase(Locale.ROOT));
  }
}
