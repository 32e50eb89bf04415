package org.fenchel.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A script sees the warnings that a person does. {@link Run#json} checks it for all commands. */
class WarningsTest {
  @TempDir Path folder;
  private BatchFiles files;
  private Path data;

  @BeforeEach
  void writeData() throws IOException {
    files = new BatchFiles(folder);
    data = Files.writeString(files.file("data"), "1 1:1\n1 1:2\n-1 1:-1\n-1 1:-2\n");
  }

  @Test
  void aWarningThatComesAfterTheReportIsInTheJson() throws IOException {
    Run run = Run.fenchel("svm tune -c 1,2 -g 1 -v 2 --time-limit 0 --json", data, files.file("m"));

    assertThat(run.json(3).get("warnings"))
        .map(JsonNode::textValue)
        .contains("The search was cut short, so no model was trained.");
  }

  @Test
  void aJobHasTheWarningsOfItsCommandAndTheBatchItsOwn() throws IOException {
    List<String> alone = Run.fenchel("svm train -w7 2", data, files.file("alone")).warnings();
    files.write("svm train -w7 2 ~/data ~/a", "svm train ~/data ~/b");

    assertThat(files.run().json(0).get("warnings")).isEmpty();
    assertThat(alone).singleElement().asString().contains("7");
    assertThat(files.lines().get(0).get("warnings")).map(JsonNode::textValue).isEqualTo(alone);
    assertThat(files.lines().get(0).get("message").isNull()).isTrue();
    assertThat(files.lines().get(1).get("warnings")).isEmpty();

    Files.writeString(files.results(), "{\"version\":1,\"li\n", StandardOpenOption.APPEND);
    assertThat(files.run().json(0).get("warnings"))
        .map(JsonNode::textValue)
        .containsExactly(files.results() + ": left out 1 damaged line.");
  }
}
