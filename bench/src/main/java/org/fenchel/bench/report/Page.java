package org.fenchel.bench.report;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.fenchel.io.OutputFile;

/**
 * A Markdown page whose prose is written by hand. A table goes between {@code <!-- NAME -->} and
 * {@code <!-- end -->}, and its chart into a folder named like the page.
 */
public final class Page {
  private static final String END = "<!-- end -->";

  private final Path file;

  public Page(Path file) {
    this.file = file;
  }

  /** Fails unless the page has a place for the table, which is better known before measuring. */
  public void expect(String name) throws IOException {
    start(Files.readString(file), name);
  }

  /** Replaces a table and its chart, and leaves all else as it is. */
  public void write(ResultTable table) throws IOException {
    String page = Files.readString(file);
    int start = start(page, table.name());
    String folder = String.valueOf(file.getFileName()).replace(".md", "");
    String link = folder + "/" + table.name() + ".svg";
    Chart chart = new Chart(table);
    String picture = "";
    if (chart.isWorthDrawing()) {
      Files.createDirectories(file.resolveSibling(folder));
      replace(file.resolveSibling(link), chart.svg());
      picture = "![The ratios of the table below](" + link + ")\n\n";
    } else {
      Files.deleteIfExists(file.resolveSibling(link));
    }
    replace(
        file,
        page.substring(0, start)
            + "\n"
            + picture
            + table.markdown()
            + page.substring(page.indexOf(END, start)));
  }

  private int start(String page, String name) throws IOException {
    String mark = "<!-- " + name + " -->";
    int start = page.indexOf(mark) + mark.length();
    if (start < mark.length() || !page.startsWith(END, page.indexOf("<!--", start))) {
      throw new IOException(file + " needs the lines " + mark + " and " + END + " for a table.");
    }
    return start;
  }

  private static void replace(Path target, String text) throws IOException {
    try (OutputFile output = OutputFile.create(target)) {
      output.stream().write(text.getBytes(StandardCharsets.UTF_8));
      output.commit();
    }
  }
}
