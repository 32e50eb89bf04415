package org.fenchel.io.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.fenchel.Prerequisites;
import org.fenchel.io.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One table, saved in every form, reads to the same numbers. */
class TableFormsTest {
  @TempDir Path folder;

  @Test
  void aSmallTable() throws IOException {
    checkEveryForm("Age\tDose\tCost\n59\t0.25\t1234.5\n48\t1.125\t20\n72\t-3.0\t1000000.75\n");
  }

  @Test
  void theDiabetesTable() throws IOException {
    checkEveryForm(
        Files.readString(Prerequisites.data("regression/diabetes.tab.txt")).replace("\r", ""));
  }

  private void checkEveryForm(String tabs) throws IOException {
    List<String[]> rows = tabs.lines().map(line -> line.split("\t")).toList();
    String commas = tabs.replace('\t', ',');
    String german = tabs.replace('.', ',').replace('\t', ';');
    String padding = ",".repeat(rows.get(0).length - 1);
    String grouping = "(?<=\\d)(?=(\\d{3})+\\.)";
    Map<String, String> texts = new LinkedHashMap<>();
    texts.put("tabs", tabs);
    texts.put("commas", commas);
    texts.put("commas and spaces", commas.replace(",", ", "));
    texts.put("semicolons", tabs.replace('\t', ';'));
    texts.put("bars", tabs.replace('\t', '|'));
    texts.put("aligned", tabs.replace("\t", "   ").replace("\n", "\n  "));
    texts.put("decimal commas", german);
    texts.put("decimal commas and tabs", tabs.replace('.', ','));
    texts.put("quoted", quoted(tabs));
    texts.put("quoted decimal commas", quoted(tabs.replace('.', ',')));
    texts.put("thousands", quoted(tabs.replaceAll(grouping, ",")));
    texts.put(
        "thousands by points", tabs.replaceAll(grouping, "_").replace('.', ',').replace('_', '.'));
    texts.put("thousands by spaces", commas.replaceAll(grouping, "\u202f"));
    texts.put("declared", "sep=;\n" + german);
    texts.put("CRLF", commas.replace("\n", "\r\n"));
    texts.put("CR", commas.replace('\n', '\r'));
    texts.put("no final newline", commas.strip());
    texts.put("blank lines", "\n" + commas.replace("\n", "\n\n"));
    texts.put("trailing delimiters", commas.replace("\n", ",\n"));
    texts.put("title", "Étude, 2004\n\n" + german);
    texts.put("padded title", "Study" + padding + "\n" + padding + "\n" + commas);
    texts.put("footnote", commas + "\nSource: a survey\n");
    texts.put("comments", "# made by a script\n# " + commas);
    texts.put("lower case", commas.toLowerCase(Locale.ROOT));
    for (Map.Entry<String, String> form : texts.entrySet()) {
      check(form.getKey(), form.getValue().getBytes(UTF_8), rows);
    }
    for (String charset : List.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE")) {
      check(charset + " with a mark", ("\ufeff" + tabs).getBytes(Charset.forName(charset)), rows);
    }
    for (String charset : List.of("UTF-16LE", "UTF-16BE", "windows-1252")) {
      check(charset, ("Coût en €\n" + german).getBytes(Charset.forName(charset)), rows);
    }
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(commas.getBytes(UTF_8));
    }
    check("gzip", packed.toByteArray(), rows);
    check("workbook", workbook(rows), rows);

    Table bare =
        Table.read(
            Files.writeString(folder.resolve("bare"), commas.substring(commas.indexOf('\n'))));
    assertThat(bare.hasHeader()).isFalse();
    assertThat(bare.find("2").numbers()).containsExactly(expected(rows, 1));
  }

  private static String quoted(String tabs) {
    return tabs.replaceAll("[^\t\n]+", "\"$0\"").replace('\t', ',');
  }

  private static double[] expected(List<String[]> rows, int column) {
    return rows.stream().skip(1).mapToDouble(row -> Double.parseDouble(row[column])).toArray();
  }

  private void check(String form, byte[] bytes, List<String[]> rows) throws IOException {
    Table table = Table.read(Files.write(folder.resolve(form), bytes));
    assertThat(table.columns()).as(form).isEqualTo(rows.get(0).length);
    for (int column = 0; column < table.columns(); column++) {
      assertThat(table.find(rows.get(0)[column]).numbers())
          .as(form)
          .containsExactly(expected(rows, column));
    }
  }

  private static byte[] workbook(List<String[]> rows) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Workbook book = new Workbook(bytes, "test", "1.0")) {
      book.newWorksheet("Empty");
      Worksheet sheet = book.newWorksheet("Data");
      sheet.value(0, 1, "A title");
      for (int column = 0; column < rows.get(0).length; column++) {
        sheet.value(2, column + 1, rows.get(0)[column]);
        for (int row = 1; row < rows.size(); row++) {
          sheet.value(row + 2, column + 1, Double.parseDouble(rows.get(row)[column]));
        }
      }
    }
    return bytes.toByteArray();
  }

  @Test
  void aWorkbookGivesDatesAndGapsAndItsOtherSheets() throws IOException {
    Path file = folder.resolve("book.xlsx");
    try (OutputStream out = Files.newOutputStream(file);
        Workbook book = new Workbook(out, "test", "1.0")) {
      book.newWorksheet("Notes").value(0, 0, "Read me");
      Worksheet sheet = book.newWorksheet("Prices");
      sheet.value(0, 0, "Day");
      sheet.value(0, 1, "Price");
      sheet.value(0, 2, "Twice");
      for (int row = 1; row <= 3; row++) {
        // Day 45323 of Excel's calendar is 1 February 2024.
        sheet.value(row, 0, 45_322 + row);
        sheet.style(row, 0).format("dd/mm/yyyy").set();
      }
      sheet.value(2, 1, 1.234);
      sheet.value(3, 1, "2,5");
      sheet.formula(2, 2, "2*B3");
    }
    Table table = Table.read(file, TableOptions.defaults().sheet("prices"));
    assertThat(table.find("day").dates()[0]).isEqualTo("2024-02-01T00:00:00");
    assertThat(table.find("price").numbersOrNaN()).containsExactly(Double.NaN, 1.234, 2.5);
    assertThatThrownBy(() -> table.find("twice").numbersOrNaN())
        .hasMessageContaining("line 3, column \"Twice\": \"=2*B3\"");
    assertThatThrownBy(() -> Table.read(file, TableOptions.defaults().sheet("3")))
        .hasMessageContaining("\"Notes\", \"Prices\"");
    assertThatThrownBy(() -> Table.read(file))
        .hasMessageContaining("\"Notes\"")
        .hasMessageContaining("TableOptions.sheet()");
    Files.write(file, Arrays.copyOf(Files.readAllBytes(file), 900));
    assertThatThrownBy(() -> Table.read(file))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("cut off");
  }
}
