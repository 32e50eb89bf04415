package org.fenchel.io.table;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.fenchel.io.InputException;
import org.fenchel.io.internal.InputFiles;

/**
 * A table read from delimited text or an {@code .xlsx} workbook.
 *
 * <p>The format, encoding, delimiter, decimal mark and header are told from the content. What
 * cannot be told is an {@link InputException} that says how to settle it, and whatever is passed
 * over is listed in {@link #notes}. Rows and columns count from 0. A table has at least one of
 * each, and is immutable.
 */
public final class Table {
  private final Path file;
  private final List<Column> columns;
  private final int rows;
  private final boolean hasHeader;
  private final List<String> notes;

  Table(Path file, List<Column> columns, int rows, boolean hasHeader, List<String> notes) {
    this.file = file;
    this.columns = List.copyOf(columns);
    this.rows = rows;
    this.hasHeader = hasHeader;
    this.notes = List.copyOf(notes);
  }

  /** Reads a file or pipe, which may be gzipped. */
  public static Table read(Path file) throws IOException {
    return read(file, TableOptions.defaults());
  }

  /** Reads a file or pipe, with some of its form given. */
  public static Table read(Path file, TableOptions options) throws IOException {
    List<String> notes = new ArrayList<>();
    try (InputStream in = InputFiles.open(file);
        RowSource source = RowSource.open(file, in, options, notes)) {
      return new TableAssembly(file, options, notes).read(source);
    }
  }

  /** Returns the file that was read. */
  public Path file() {
    return file;
  }

  /** Returns the number of rows of data, without the header. */
  public int rows() {
    return rows;
  }

  /** Returns the number of columns. */
  public int columns() {
    return columns.size();
  }

  /** Returns whether the file names its columns. */
  public boolean hasHeader() {
    return hasHeader;
  }

  /** Returns the columns' names, which are distinct. One without a name is called "column 3". */
  public List<String> names() {
    List<String> names = new ArrayList<>();
    for (Column column : columns) {
      names.add(column.name());
    }
    return Collections.unmodifiableList(names);
  }

  /** Returns the column at a position counted from 0. */
  public Column column(int index) {
    return columns.get(index);
  }

  /**
   * Returns the column with this exact name, else the one with this name in another case, else the
   * one with this number counted from 1.
   *
   * @throws InputException if there is no such column, or several differ only in case
   */
  public Column find(String nameOrNumber) throws InputException {
    return columns.get(NameLookup.find(file, "column", names(), nameOrNumber));
  }

  /** Returns the line of the file, or the row of the sheet, where a row starts, counted from 1. */
  public long line(int row) {
    return columns.get(0).line(row);
  }

  /** Returns sentences for the user on what was decided or passed over. A plain file has none. */
  public List<String> notes() {
    return notes;
  }
}
