package org.fenchel.bench.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PageTest {
  private static final String TEXT =
      "Before\n<!-- a -->\nold a\n<!-- end -->\nBetween\n<!-- b -->\nold b\n<!-- end -->\nAfter\n";

  @TempDir Path folder;

  private Path page(String text) throws IOException {
    return Files.writeString(folder.resolve("speed.md"), text);
  }

  private static ResultTable table(String name, int rows) {
    return new ResultTable(
        name,
        "A machine",
        IntStream.rangeClosed(1, rows)
            .mapToObj(r -> new Row("Work <" + r + "> & more").race("Peer", r, Map.of("A", 2.0)))
            .toList());
  }

  @Test
  void aTableReplacesItsOwnPlaceAndNothingElse() throws IOException {
    Path file = page(TEXT);

    new Page(file).write(table("a", 1));
    String once = Files.readString(file);
    new Page(file).write(table("a", 1));

    assertThat(once)
        .startsWith("Before\n<!-- a -->\n| Work | Against | Target | A | Notes |\n")
        .endsWith(TEXT.substring(TEXT.indexOf("<!-- end -->")))
        .contains("A machine")
        .doesNotContain("old a");
    assertThat(Files.readString(file)).isEqualTo(once);
  }

  @Test
  void aTableWithoutItsEndDoesNotSwallowTheNext() throws IOException {
    String broken = TEXT.replaceFirst("<!-- end -->\n", "");
    Path file = page(broken);

    assertThatThrownBy(() -> new Page(file).write(table("a", 1)))
        .hasMessageContaining("needs the lines <!-- a -->");
    assertThatThrownBy(() -> new Page(file).expect("c")).hasMessageContaining("<!-- c -->");
    assertThat(Files.readString(file)).isEqualTo(broken);
  }

  @Test
  void aLongTableHasAChartThatKeepsItsLabelsAsTextAndGoesWithItsRows() throws Exception {
    Path file = page(TEXT);
    Path chart = folder.resolve("speed/b.svg");

    new Page(file).write(table("b", 4));

    assertThat(Files.readString(file)).contains("](speed/b.svg)");
    assertThat(
            DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(chart.toFile())
                .getDocumentElement()
                .getTextContent())
        .contains("Work <1> & more", "Work <4> & more", "0.5×", "2×");

    new Page(file).write(table("b", 1));

    assertThat(chart).doesNotExist();
    assertThat(Files.readString(file)).doesNotContain(".svg");
  }
}
