package org.fenchel.io.table;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.fenchel.io.InputException;
import org.fenchel.io.internal.Quoted;
import org.jspecify.annotations.Nullable;

/** Makes a table of rows in one pass, and keeps the account of what it passes over. */
final class TableAssembly {
  private static final int SAMPLE_ROWS = 100;
  private static final int SAMPLE_CELLS = 1 << 20;
  private static final int MOST_ROWS = Integer.MAX_VALUE - 8;
  private static final int NOTED_LINES = 5;

  /** So many empty rows or footnotes wait for a decision at most. */
  private static final int MOST_HELD = 10_000;

  private final Path file;
  private final TableOptions options;
  private final List<String> notes;
  private final List<Cells> columns = new ArrayList<>();
  private final LineNumbers lines = new LineNumbers();
  private final PlainNumber scanner = new PlainNumber();

  /** Lone phrases, which are footnotes if no data follows. */
  private final List<Fields> held = new ArrayList<>();

  private final List<String> names = new ArrayList<>();
  private String delimiter = "";
  private int leastCells;
  private int passedLines;
  private long emptyRows;
  private long pendingEmptyRows;
  private long lastLine;

  TableAssembly(Path file, TableOptions options, List<String> notes) {
    this.file = file;
    this.options = options;
    this.notes = notes;
  }

  Table read(RowSource source) throws IOException {
    delimiter = source.delimiter();
    List<Fields> sample = new ArrayList<>();
    List<Fields> filled = new ArrayList<>();
    Fields row = source.next();
    for (long cells = 0;
        row != null && (filled.size() < 8 || (filled.size() < SAMPLE_ROWS && cells < SAMPLE_CELLS));
        row = source.next()) {
      if (!row.isEmpty() || (!filled.isEmpty() && sample.size() < MOST_HELD)) {
        sample.add(row.copy());
      }
      if (!row.isEmpty()) {
        filled.add(sample.get(sample.size() - 1));
        cells += row.size();
      }
    }
    if (filled.isEmpty()) {
      throw new InputException(file, "the table is empty.");
    }
    Heading heading = new Heading(file, filled, delimiter.isEmpty());
    int start = heading.start();
    StackedHeader stacked =
        Boolean.FALSE.equals(options.header) ? null : StackedHeader.find(filled, start);
    start = stacked == null ? start : stacked.start();
    for (Fields title : filled.subList(0, start)) {
      passOver(title, "above");
    }
    Fields first = stacked == null ? filled.get(start) : stacked.names();
    boolean hasHeader = stacked != null || heading.isHeader(first, options.header, notes);
    int data = stacked == null ? start + (hasHeader ? 1 : 0) : stacked.end();
    layOut(heading.width(), hasHeader ? first : null, filled.subList(data, filled.size()));
    Fields last = filled.get(hasHeader ? data - 1 : data);
    lastLine = last.line;
    if (stacked != null) {
      notes.add("Took lines " + first.line + " to " + last.line + " for the header.");
    }
    for (Fields early : sample.subList(sample.indexOf(last) + (hasHeader ? 1 : 0), sample.size())) {
      take(early, heading);
    }
    for (; row != null; row = source.next()) {
      take(row, heading);
    }
    return finish(hasHeader);
  }

  private void layOut(int width, @Nullable Fields header, List<Fields> data) {
    int count = width;
    if (header != null) {
      int extent = 0;
      for (Fields row : data) {
        extent = row.size() == width ? Math.max(extent, row.extent()) : extent;
      }
      boolean hashed =
          header.isComment() && header.text(0).length() == 1 && header.size() == width + 1;
      if (!delimiter.isEmpty() && header.size() == width - 1 && extent == width) {
        notes.add(
            "The header is one name short, so the first column was taken for the rows' names.");
        names.add("");
      }
      for (int field = hashed ? 1 : 0; field < header.size(); field++) {
        String name = TableWriter.unprotected(header.text(field));
        names.add(field == 0 && name.startsWith("# ") ? name.substring(2) : name);
      }
      int named = names.size() - (header.size() - header.extent());
      // Cells beyond the header are an error: an unquoted 1,234 must not shift the columns.
      count = delimiter.isEmpty() ? width : names.size();
      leastCells = Math.max(named, Math.min(extent, count));
    } else {
      for (Fields row : data) {
        leastCells = Math.max(leastCells, Math.min(width, row.extent()));
      }
    }
    leastCells = delimiter.isEmpty() ? 0 : leastCells;
    while (columns.size() < count) {
      columns.add(new Cells());
    }
  }

  private void take(Fields row, Heading heading) throws InputException {
    if (row.isEmpty()) {
      pendingEmptyRows += row.size() > 1 || columns.size() == 1 ? 1 : 0;
      return;
    }
    boolean sparse = row.isEmpty(columns.size() - 1) || row.chars[0] == '#';
    if (sparse
        && held.size() < MOST_HELD
        && heading.isFootnote(row, !held.isEmpty() || row.line > lastLine + 1)) {
      if (row.isComment()) {
        passOver(row, "in");
      } else {
        held.add(row.copy());
      }
      return;
    }
    if (!held.isEmpty()) {
      for (Fields phrase : held) {
        add(phrase);
      }
      held.clear();
    }
    add(row);
  }

  private void add(Fields row) throws InputException {
    if (row.size() < leastCells || (row.size() > columns.size() && row.extent() > columns.size())) {
      widen(row);
    }
    if (lines.size() == MOST_ROWS) {
      throw new InputException(file, row.line, "a table can have " + MOST_ROWS + " rows at most.");
    }
    for (int column = 0; column < columns.size(); column++) {
      columns.get(column).add(row, column, scanner);
    }
    lines.add(row.line);
    lastLine = row.line;
    emptyRows += pendingEmptyRows;
    pendingEmptyRows = 0;
  }

  /** Only a sheet may have rows of several lengths, since there each cell has its address. */
  private void widen(Fields row) throws InputException {
    if (!delimiter.isEmpty()) {
      boolean few = row.size() < leastCells;
      throw new InputException(
          file,
          row.line,
          "this row has "
              + row.size()
              + (row.size() == 1 ? " cell" : " cells")
              + " between "
              + Delimiters.describe(delimiter)
              + ", and the table has "
              + (few ? leastCells : columns.size())
              + " columns. "
              + (few
                  ? "Is the file cut off?"
                  : "Put quotes around a cell that holds the delimiter.")
              + " If the delimiter is another, give TableOptions.delimiter().");
    }
    Fields nothing = new Fields();
    while (columns.size() < row.extent()) {
      Cells late = new Cells();
      while (late.size() < lines.size()) {
        late.add(nothing, 0, scanner);
      }
      columns.add(late);
    }
  }

  private void passOver(Fields row, String where) {
    if (++passedLines <= NOTED_LINES) {
      notes.add(
          "Passed over line "
              + row.line
              + ", "
              + where
              + " the table: "
              + Quoted.of(row.text(row.firstFilled()))
              + ".");
    }
  }

  private Table finish(boolean hasHeader) throws InputException {
    if (lines.size() == 0) {
      // A note may hold the cause, such as the choice of a sheet.
      throw new InputException(
          file, ("the table has no rows of data. " + String.join(" ", notes)).strip());
    }
    for (Fields footnote : held) {
      passOver(footnote, "below");
    }
    if (passedLines > NOTED_LINES) {
      notes.add("Passed over " + (passedLines - NOTED_LINES) + " more such lines.");
    }
    if (emptyRows > 0) {
      notes.add("Passed over " + emptyRows + (emptyRows == 1 ? " empty row." : " empty rows."));
    }
    DecimalMark.Chooser marks = new DecimalMark.Chooser(columns, delimiter, options.decimalMark);
    List<Column> kept = new ArrayList<>();
    Set<String> taken = new HashSet<>();
    for (int i = 0; i < columns.size(); i++) {
      Cells cells = columns.get(i);
      String name = i < names.size() ? names.get(i) : "";
      if (!name.isEmpty() || !cells.isBlank()) {
        name = distinct(name.isEmpty() ? "column " + (kept.size() + 1) : name, i, taken);
        kept.add(new Column(file, kept.size(), name, cells, lines, marks.choose(cells, name)));
      }
    }
    int blank = columns.size() - kept.size();
    if (blank > 0) {
      notes.add(
          "Passed over "
              + blank
              + (blank == 1 ? " column" : " columns")
              + " with no name and no content.");
    }
    marks.explain(notes);
    String label = kept.get(0).text(lines.size() - 1);
    if (List.of("total", "totals", "grand total", "sum").contains(label.toLowerCase(Locale.ROOT))) {
      notes.add(
          "Line "
              + lastLine
              + " starts with "
              + Quoted.of(label)
              + ", and was read as data like the rest.");
    }
    return new Table(file, kept, lines.size(), hasHeader, notes);
  }

  private String distinct(String name, int position, Set<String> taken) {
    String free = name;
    while (!taken.add(free)) {
      free += " (" + (position + 1) + ")";
    }
    if (!free.equals(name)) {
      notes.add(
          "The name "
              + Quoted.of(name)
              + " is used again, so that column is called "
              + Quoted.of(free)
              + ".");
    }
    return free;
  }
}
