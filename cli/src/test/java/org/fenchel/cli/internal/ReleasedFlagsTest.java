package org.fenchel.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** Every command line that the release took is still taken. */
class ReleasedFlagsTest {
  private static final Path RECORD = Path.of("src/test/resources/compatibility/flags.txt");
  private static final String REQUIRES = " requires ";

  private static final Set<String> NOW = new TreeSet<>();
  private static List<String> released;

  @BeforeAll
  static void read() throws IOException {
    describe(CommandTree.parser().getCommandSpec());
    if (Boolean.getBoolean("fenchel.record")) {
      Files.write(RECORD, NOW);
    }
    released = Files.readAllLines(RECORD);
  }

  /** States one fact a line: a command, or a name of an argument with what it takes. */
  private static void describe(CommandSpec command) {
    String name = command.qualifiedName();
    NOW.add(name);
    for (ArgSpec argument : command.args()) {
      List<String> spellings =
          argument instanceof OptionSpec option
              ? List.of(option.names())
              : List.of("#" + ((PositionalParamSpec) argument).index());
      for (String spelling : spellings) {
        NOW.add(name + " " + spelling + " takes " + argument.arity().max());
        if (argument.type().isEnum()) {
          for (Object value : argument.type().getEnumConstants()) {
            NOW.add(name + " " + spelling + " " + value.toString().toLowerCase(Locale.ROOT));
          }
        }
      }
      if (argument.required()) {
        NOW.add(name + REQUIRES + spellings.get(0));
      }
    }
    command.subcommands().values().forEach(child -> describe(child.getCommandSpec()));
  }

  @Test
  void noCommandFlagOrChoiceIsGoneOrTakesAnotherNumberOfValues() {
    List<String> gone = new ArrayList<>(released);
    gone.removeIf(fact -> fact.contains(REQUIRES) || NOW.contains(fact));

    assertThat(released).contains("fenchel svm train -c takes 1");
    assertThat(gone).as("released, and now gone").isEmpty();
  }

  @Test
  void noReleasedCommandRequiresMore() {
    assertThat(NOW)
        .filteredOn(fact -> fact.contains(REQUIRES))
        .filteredOn(fact -> released.contains(fact.substring(0, fact.indexOf(REQUIRES))))
        .isNotEmpty()
        .allMatch(released::contains, "was required in the release");
  }
}
