package org.fenchel.bench.report;

import java.util.ArrayList;
import java.util.List;

/**
 * The rows of one section of the page.
 *
 * @param caption where and when they were measured
 */
public record ResultTable(String name, String caption, List<Row> rows) {
  /** Returns the columns in which some row has a cell. */
  List<String> columns() {
    return rows.stream().flatMap(row -> row.columns().stream()).distinct().toList();
  }

  String markdown() {
    List<String> columns = columns();
    List<String> heads = new ArrayList<>(List.of("Work", "Against", "Target"));
    heads.addAll(columns);
    heads.add("Notes");
    StringBuilder text = new StringBuilder("| " + String.join(" | ", heads) + " |\n");
    text.append("|---".repeat(heads.size())).append("|\n");
    rows.forEach(row -> text.append(row.markdown(columns)).append('\n'));
    return text.append("\n<sub>").append(caption).append("</sub>\n").toString();
  }
}
