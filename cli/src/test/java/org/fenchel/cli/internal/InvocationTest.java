package org.fenchel.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.StringWriter;
import java.lang.reflect.Field;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;

class InvocationTest {
  private static Invocation parse(String line) {
    return Invocation.parse(List.of(line.split(" ")));
  }

  /** A batch would neither wait for an undeclared file nor notice its change. */
  @Test
  void everyFileOfEveryCommandIsDeclaredAsReadOrWritten() {
    List<String> seen = new ArrayList<>();
    checkFiles(CommandTree.parser(), seen);
    assertThat(seen).contains("fenchel svm train MODEL", "fenchel deblur PSF");
  }

  private static void checkFiles(CommandLine command, List<String> seen) {
    command.getSubcommands().values().forEach(sub -> checkFiles(sub, seen));
    for (ArgSpec argument : command.getCommandSpec().args()) {
      List<Class<?>> types = List.of(argument.auxiliaryTypes());
      String label = argument.paramLabel();
      if (types.contains(Path.class)
          || types.contains(File.class)
          || label.contains("FILE")
          || label.equals("PSF")) {
        String name = command.getCommandSpec().qualifiedName() + " " + label;
        Field field = (Field) argument.userObject();
        assertThat(field.isAnnotationPresent(Reads.class) ^ field.isAnnotationPresent(Writes.class))
            .as("%s has @Reads or @Writes", name)
            .isTrue();
        assertThat(argument.type())
            .as(name)
            .isEqualTo(label.equals("PSF") ? String.class : Path.class);
        seen.add(name);
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          svm train hdfs://host/x/a9a --labels l        | hdfs://host/x/a9a l | a9a.model
          regress train x/t.csv --plot=p.svg            | x/t.csv             | t.csv.model.json p.svg
          svm train -v 5 a9a --plot p.png               | a9a                 | p.png
          linear train -C a9a                           | a9a                 | ''
          svm tune a9a                                  | a9a                 | ''
          svm predict t m /dev/null                     | t m                 | ''
          deblur --psf disk:3 a b                       | a                   | b
          deblur --psf old --psf h.png a b              | a h.png             | b
          degrade a b --keep 0.5 --mask m               | a                   | b m
          inpaint a b --mask m                          | a m                 | b
          """)
  void itKnowsItsFilesWithoutRunning(String line, String reads, String writes) {
    try (Invocation command = parse(line)) {
      assertThat(String.join(" ", command.reads())).isEqualTo(reads);
      assertThat(String.join(" ", command.writes())).isEqualTo(writes);
    }
  }

  @Test
  void aParserThatIsUsedAgainRemembersNothing(@TempDir Path folder) {
    try (Invocation first = parse("mri a b --plot p.png --threads 3 --backend cuda")) {
      first.suggest("--max-iter", -1L);
    }
    try (Invocation second = parse("mri c d.npy")) {
      assertThat(second.writes()).containsExactly("d.npy");
      assertThat(second.given("--threads")).isNull();
      second.redirect("d.npy", folder.resolve("d.npy"));
      StringWriter err = new StringWriter();
      second.run(Console.ofJob(new StringWriter(), err, new Interruption()));
      assertThat(err.toString()).contains("c: no such file");
    }
  }

  @Test
  void aSuggestionReachesTheCommandUnlessItsWordsSayOtherwise(@TempDir Path folder) {
    for (String words : List.of("", " --device 0")) {
      try (Invocation command = parse("denoise a b.png" + words)) {
        command.redirect("b.png", folder.resolve("b.png"));
        command.suggest("--device", -1);
        StringWriter err = new StringWriter();
        command.run(Console.ofJob(new StringWriter(), err, new Interruption()));
        assertThat(err.toString()).contains(words.isEmpty() ? "-1" : "no such file");
      }
    }
  }
}
