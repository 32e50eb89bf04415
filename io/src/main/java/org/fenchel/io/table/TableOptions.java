package org.fenchel.io.table;

import java.util.Objects;
import org.fenchel.io.internal.Quoted;
import org.jspecify.annotations.Nullable;

/** Settles what a file leaves open. Whatever is not set is told from the content. Immutable. */
public final class TableOptions {
  private static final TableOptions DEFAULTS = new TableOptions(null, Numerals.UNKNOWN, null, null);

  final @Nullable String delimiter;
  final char decimalMark;
  final @Nullable Boolean header;
  final @Nullable String sheet;

  private TableOptions(
      @Nullable String delimiter,
      char decimalMark,
      @Nullable Boolean header,
      @Nullable String sheet) {
    this.delimiter = delimiter;
    this.decimalMark = decimalMark;
    this.header = header;
    this.sheet = sheet;
  }

  /** Returns the options that settle nothing. */
  public static TableOptions defaults() {
    return DEFAULTS;
  }

  /** Sets the text between cells, such as {@code ";"}. A space stands for any run of blanks. */
  public TableOptions delimiter(String text) {
    boolean usable = !text.isEmpty();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      usable &= c < 0x80 && c != '"' && c != '\n' && c != '\r' && !Character.isLetterOrDigit(c);
    }
    if (!usable) {
      throw new IllegalArgumentException(
          "A delimiter is ASCII punctuation or blank space, and no quote, not "
              + Quoted.of(text)
              + ".");
    }
    return new TableOptions(text, decimalMark, header, sheet);
  }

  /** Sets the decimal mark, a point or a comma. The other one then separates thousands. */
  public TableOptions decimalMark(char mark) {
    if (mark != '.' && mark != ',') {
      throw new IllegalArgumentException(
          "The decimal mark is a point or a comma, not '" + mark + "'.");
    }
    return new TableOptions(delimiter, mark, header, sheet);
  }

  /** Says whether the first row below any title names the columns. */
  public TableOptions header(boolean present) {
    return new TableOptions(delimiter, decimalMark, present, sheet);
  }

  /** Chooses the sheet of a workbook, by name in any case or by number from 1. */
  public TableOptions sheet(String nameOrNumber) {
    return new TableOptions(delimiter, decimalMark, header, Objects.requireNonNull(nameOrNumber));
  }
}
