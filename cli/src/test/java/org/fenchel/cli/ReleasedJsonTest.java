package org.fenchel.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Every JSON field that the release printed is still there, with its type. The record has commands,
 * each followed by an indented line of its fields as {@code path:type}.
 */
class ReleasedJsonTest {
  private static final Path RECORD = CompatibilityTest.STORED.resolve("fields.txt");
  private static final String INDENT = "  ";

  /** A program has these only where they are true bounds. */
  private static final Set<String> BOUNDS = Set.of("lower_bound:number", "upper_bound:number");

  @TempDir static Path inputs;

  @BeforeAll
  static void writeInputs(@TempDir Path scratch) throws IOException {
    Inputs.writeAll(inputs);
    Files.copy(
        inputs.resolve("image.png"),
        Files.createDirectory(inputs.resolve("images")).resolve("image.png"));
    Files.writeString(inputs.resolve("overlap.txt"), "1 1:0\n-1 1:1\n1 1:2\n");
    Files.writeString(
        inputs.resolve("infeasible.mps"),
        "NAME x\nROWS\n N c\n L r\nCOLUMNS\n x c 1 r 1\nRHS\n b r -1\nENDATA\n");
    Run.fenchel(
        Inputs.command(
            "regress train @two-classes.txt >classes.json --alpha 0.1 --loss logistic",
            inputs,
            inputs));
    Run.fenchel(Inputs.command("svm train -s 3 -b 1 @points.txt >laplace.model", inputs, inputs));
    if (Boolean.getBoolean("fenchel.record")) {
      List<String> lines = new ArrayList<>();
      for (String command : commands()) {
        Set<String> fields = fieldsOf(command, Files.createTempDirectory(scratch, ""));
        lines.addAll(List.of(command, INDENT + String.join(" ", fields)));
      }
      Files.write(RECORD, lines);
    }
  }

  private static Map<String, List<String>> released() throws IOException {
    Map<String, List<String>> released = new LinkedHashMap<>();
    String command = "";
    for (String line : Files.readAllLines(RECORD)) {
      boolean fields = line.startsWith(INDENT);
      command = fields ? command : line;
      released.put(command, fields ? List.of(line.strip().split(" ")) : List.of());
    }
    return released;
  }

  static Set<String> commands() throws IOException {
    return released().keySet();
  }

  private static Set<String> fieldsOf(String command, Path folder) throws IOException {
    Set<String> fields = new TreeSet<>();
    if (command.equals("batch")) {
      // The second call fails for want of its input, and so keeps the result of the first.
      BatchFiles batch = new BatchFiles(folder);
      Path data = Files.copy(inputs.resolve("points.txt"), batch.file("data"));
      batch.write("svm train -w9 2 ~/data ~/model");
      for (int call = 0; call < 2; call++) {
        collect("", new ObjectMapper().readTree(batch.run().out()), fields);
        collect("RESULT", batch.lines().get(0), fields);
        Files.deleteIfExists(data);
      }
    } else {
      Run run = Run.fenchel(Inputs.command(command + " --json", inputs, folder));
      assertThat(run.out()).as("%s: %s", command, run.err()).isNotEmpty();
      collect("", new ObjectMapper().readTree(run.out()), fields);
    }
    return fields;
  }

  private static void collect(String path, JsonNode value, Set<String> fields) {
    String type = value.getNodeType().name().toLowerCase(Locale.ROOT);
    if (!path.isEmpty()) {
      fields.add(path + ":" + (value.isIntegralNumber() ? "integer" : type));
    }
    if (value.isArray()) {
      value.forEach(element -> collect(path + "[]", element, fields));
    }
    for (Map.Entry<String, JsonNode> field : value.properties()) {
      collect((path.isEmpty() ? "" : path + ".") + field.getKey(), field.getValue(), fields);
    }
  }

  @ParameterizedTest
  @MethodSource("commands")
  void noFieldIsGoneOrOfAnotherType(String command, @TempDir Path folder) throws IOException {
    List<String> released = released().get(command);
    Set<String> now = fieldsOf(command, folder);

    List<String> gone = new ArrayList<>(released);
    gone.removeIf(now::contains);
    // What was null may have a value now. Another command of the record gives its type.
    gone.removeIf(
        field ->
            field.endsWith(":null")
                && now.stream().anyMatch(other -> pathOf(other).equals(pathOf(field))));
    gone.removeIf(
        field ->
            command.startsWith("solve ")
                && BOUNDS.contains(field)
                && now.contains(pathOf(field) + ":null"));

    assertThat(released).isNotEmpty();
    assertThat(gone).as("released, and not among %s", now).isEmpty();
  }

  private static String pathOf(String field) {
    return field.substring(0, field.lastIndexOf(':'));
  }

  @Test
  void theRecordHasEveryReleasedCommandThatPrintsJson() throws IOException {
    Set<String> commands = commands();

    assertThat(Files.readAllLines(CompatibilityTest.STORED.resolve("flags.txt")))
        .filteredOn(fact -> fact.contains(" --json "))
        .map(fact -> fact.substring("fenchel ".length(), fact.indexOf(" --json ")))
        .isNotEmpty()
        .allMatch(name -> commands.stream().anyMatch(command -> command.startsWith(name)));
  }
}
