package org.fenchel.io.completion;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import org.fenchel.io.InputException;
import org.fenchel.io.internal.DecimalScanner;
import org.fenchel.io.internal.Quoted;
import org.fenchel.io.table.Column;
import org.fenchel.io.table.Table;
import org.fenchel.io.table.TableOptions;
import org.fenchel.io.table.TableWriter;
import org.fenchel.regression.completion.CompletedMatrix;
import org.fenchel.regression.completion.Entries;

/** A table of {@code row, column, value} triples. Ids are text, so 7 and 007 are two. Immutable. */
public final class Ratings {
  private static final List<String> UNNAMED = List.of("row", "column", "value");

  private final List<String> names;
  private final List<Integer> positions;
  private final Entries known;
  private final Pairs all;
  private final Pairs blanks;
  private final List<String> notes;

  private Ratings(Table table, List<Column> used) throws InputException {
    Column rows = used.get(0);
    Column columns = used.get(1);
    double[] values = used.get(2).numbersOrNaN();
    if (used.get(2).numberCount() == 0) {
      throw used.get(2).fault(0, "no row has a value in this column.");
    }
    all = pairs(table, 0, rows, columns);
    Entries.Builder entries = Entries.builder();
    List<String> blankRows = new ArrayList<>();
    List<String> blankColumns = new ArrayList<>();
    for (int i = 0; i < values.length; i++) {
      if (Double.isNaN(values[i])) {
        blankRows.add(all.rows().get(i));
        blankColumns.add(all.columns().get(i));
      } else {
        entries.add(all.rows().get(i), all.columns().get(i), values[i]);
      }
    }
    known = entries.build();
    blanks = new Pairs(blankRows, blankColumns);
    names = table.hasHeader() ? List.of(rows.name(), columns.name(), used.get(2).name()) : UNNAMED;
    positions = List.of(rows.index(), columns.index(), used.get(2).index());
    List<String> remarks = new ArrayList<>(table.notes());
    if (table.columns() > 3) {
      remarks.add(
          "Of "
              + table.columns()
              + " columns, took "
              + Quoted.of(rows.name())
              + " for the rows, "
              + Quoted.of(columns.name())
              + " for the columns and "
              + Quoted.of(used.get(2).name())
              + " for the values. Choose with Ratings.of(table, row, column, value).");
    }
    if (known.repeats() > 0) {
      remarks.add(
          "Rows that repeat a pair: "
              + known.repeats()
              + ". Such a pair has the mean of its values.");
    }
    if (blanks.size() > 0) {
      remarks.add("Rows without a value, which count as unknown: " + blanks.size() + ".");
    }
    notes = List.copyOf(remarks);
  }

  /** Takes the first three columns, after any index that has no name. */
  public static Ratings of(Table table) throws InputException {
    return new Ratings(table, leading(table, 3, isIndexed(table)));
  }

  /** Takes three columns by name, or by number from 1. */
  public static Ratings of(Table table, String row, String column, String value)
      throws InputException {
    List<Column> used = List.of(table.find(row), table.find(column), table.find(value));
    if (new HashSet<>(used).size() < 3) {
      throw new InputException(
          table.file(), "the rows, the columns and the values need a column each.");
    }
    return new Ratings(table, used);
  }

  /** Reads more triples of the same matrix. Columns go by this table's names, else by position. */
  public Ratings alike(Table table) throws InputException {
    List<Column> used = named(table, table.names(), 3);
    return new Ratings(table, used.isEmpty() ? placed(table, 3, isIndexed(table)) : used);
  }

  /**
   * Reads pairs of the same matrix, and adds to the notes. Columns go as in {@link #alike}. Ids may
   * look like names, so the first row is the header if it has words and no id of this table.
   */
  public Pairs pairs(Path file, TableOptions options, List<String> notes) throws IOException {
    Table table = Table.read(file, options.header(false));
    List<String> first = new ArrayList<>();
    for (int i = 0; i < table.columns(); i++) {
      first.add(table.column(i).text(0));
    }
    List<Column> used = named(table, first, 2);
    boolean header = !used.isEmpty();
    if (!header) {
      used = placed(table, 2, first.get(0).isEmpty());
      String row = used.get(0).text(0);
      String column = used.get(1).text(0);
      header =
          !known.rowIds().contains(row)
              && !known.columnIds().contains(column)
              && Double.isNaN(DecimalScanner.parse(row))
              && Double.isNaN(DecimalScanner.parse(column))
              && table.rows() > 1;
      if (header) {
        notes.add(
            "Took "
                + Quoted.of(row)
                + " and "
                + Quoted.of(column)
                + " for the header, since neither is an id.");
      }
    }
    notes.addAll(table.notes());
    return pairs(table, header ? 1 : 0, used.get(0), used.get(1));
  }

  /** Returns the columns whose headings are this table's names, or none unless all are there. */
  private List<Column> named(Table table, List<String> headings, int count) {
    List<Column> used = new ArrayList<>();
    for (String name : names.subList(0, count)) {
      int at = headings.indexOf(name);
      for (int i = 0; at < 0 && i < headings.size(); i++) {
        at = headings.get(i).equalsIgnoreCase(name) ? i : -1;
      }
      if (at < 0) {
        return List.of();
      }
      used.add(table.column(at));
    }
    return used;
  }

  /** Returns the columns in this table's places if there are so many, else the first. */
  private List<Column> placed(Table table, int count, boolean indexed) throws InputException {
    if (indexed || table.columns() <= Collections.max(positions)) {
      return leading(table, count, indexed);
    }
    List<Column> used = new ArrayList<>();
    for (int position : positions.subList(0, count)) {
      used.add(table.column(position));
    }
    return used;
  }

  private static boolean isIndexed(Table table) {
    return table.hasHeader() && table.names().get(0).equals("column 1");
  }

  private static List<Column> leading(Table table, int count, boolean indexed)
      throws InputException {
    if (table.columns() < count) {
      throw new InputException(
          table.file(),
          "it has "
              + table.columns()
              + (table.columns() == 1 ? " column" : " columns")
              + ", and each row needs "
              + (count == 2
                  ? "two ids: row, column."
                  : "two ids and a number: row, column, value."));
    }
    int first = table.columns() > count && indexed ? 1 : 0;
    List<Column> used = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      used.add(table.column(first + i));
    }
    return used;
  }

  private static Pairs pairs(Table table, int from, Column rows, Column columns)
      throws InputException {
    return new Pairs(ids(rows, from, table.rows()), ids(columns, from, table.rows()));
  }

  /** Equal ids share one string. */
  private static List<String> ids(Column column, int from, int count) throws InputException {
    Map<String, String> seen = new HashMap<>();
    List<String> ids = new ArrayList<>(count);
    for (int i = from; i < count; i++) {
      String id = column.text(i);
      if (id.isEmpty()) {
        throw column.fault(i, "the cell is empty, and an id is needed.");
      }
      String earlier = seen.putIfAbsent(id, id);
      ids.add(earlier == null ? id : earlier);
    }
    return ids;
  }

  /** Returns the entries that have a value. */
  public Entries known() {
    return known;
  }

  /** Returns the pair of every row, in the table's order. */
  public Pairs all() {
    return all;
  }

  /** Returns the pairs whose value is missing, in the table's order. */
  public Pairs blanks() {
    return blanks;
  }

  /** Returns the table's notes, and those on repeated pairs and on what was not used. */
  public List<String> notes() {
    return notes;
  }

  /** Writes CSV with this table's three names, and a prediction for each pair. */
  public void write(CompletedMatrix matrix, Pairs pairs, OutputStream stream) throws IOException {
    TableWriter out = new TableWriter(stream).row(names);
    for (int i = 0; i < pairs.size(); i++) {
      write(matrix, pairs.rows().get(i), pairs.columns().get(i), out);
    }
    out.flush();
  }

  /** Writes a prediction for every row and column of this table, one at a time. */
  public void writeAll(CompletedMatrix matrix, OutputStream stream) throws IOException {
    TableWriter out = new TableWriter(stream).row(names);
    for (String row : known.rowIds()) {
      for (String column : known.columnIds()) {
        write(matrix, row, column, out);
      }
    }
    out.flush();
  }

  private static void write(CompletedMatrix matrix, String row, String column, TableWriter out)
      throws IOException {
    out.text(row).text(column).number(matrix.predict(row, column)).endRow();
  }

  /** Writes CSV with a line for each id: {@code row} or {@code column}, the id, and its factor. */
  public static void writeFactors(CompletedMatrix matrix, OutputStream stream) throws IOException {
    TableWriter out = new TableWriter(stream).text("side").text("id");
    for (int k = 1; k <= matrix.rank(); k++) {
      out.text("factor" + k);
    }
    out.endRow();
    for (String id : matrix.known().rowIds()) {
      writeFactor(out.text("row").text(id), matrix.rowFactor(id));
    }
    for (String id : matrix.known().columnIds()) {
      writeFactor(out.text("column").text(id), matrix.columnFactor(id));
    }
    out.flush();
  }

  private static void writeFactor(TableWriter out, double[] factor) throws IOException {
    for (double value : factor) {
      out.number(value);
    }
    out.endRow();
  }
}
