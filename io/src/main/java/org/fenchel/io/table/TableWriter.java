package org.fenchel.io.table;

import java.io.BufferedWriter;
import java.io.Flushable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.fenchel.io.internal.DecimalScanner;

/**
 * Writes CSV in UTF-8, cell by cell. Numbers read back to the same bits. Text that a spreadsheet
 * would run as a formula, such as {@code =SUM(A1)}, gets an apostrophe in front, which {@link
 * Table} takes off again.
 */
public final class TableWriter implements Flushable {
  private final Writer out;
  private boolean inRow;

  /** Writes to a stream, which stays the caller's to close after {@link #flush}. */
  public TableWriter(OutputStream stream) {
    out = new BufferedWriter(new OutputStreamWriter(stream, StandardCharsets.UTF_8), 1 << 16);
  }

  /** Writes a whole row of text, such as the header. */
  public TableWriter row(List<String> cells) throws IOException {
    for (String cell : cells) {
      text(cell);
    }
    return endRow();
  }

  /** Adds a cell of text. */
  public TableWriter text(String text) throws IOException {
    String safe = isFormula(text) ? "'" + text : text;
    boolean quoted = safe.isEmpty() && !inRow;
    for (int i = 0; i < safe.length(); i++) {
      quoted |= ",;|\"\t\r\n".indexOf(safe.charAt(i)) >= 0;
    }
    return cell(quoted ? '"' + safe.replace("\"", "\"\"") + '"' : safe);
  }

  /** Returns whether text, after any apostrophes and blanks, starts as a formula does. */
  private static boolean isFormula(String text) {
    int at = 0;
    while (at < text.length() && (text.charAt(at) == '\'' || text.charAt(at) <= ' ')) {
      at++;
    }
    return at < text.length()
        && "=+-@".indexOf(text.charAt(at)) >= 0
        && Double.isNaN(DecimalScanner.parse(text));
  }

  /** Undoes the protection of a formula. */
  static String unprotected(String text) {
    return text.startsWith("'") && isFormula(text.substring(1)) ? text.substring(1) : text;
  }

  /** Adds a number, or an empty cell for NaN. */
  public TableWriter number(double value) throws IOException {
    if (Double.isNaN(value)) {
      return text("");
    }
    boolean whole = value == Math.rint(value) && Math.abs(value) < 1e15;
    return cell(whole ? Cells.plain(value) : Double.toString(value).replace('E', 'e'));
  }

  private TableWriter cell(String written) throws IOException {
    if (inRow) {
      out.write(',');
    }
    out.write(written);
    inRow = true;
    return this;
  }

  /** Ends the row. */
  public TableWriter endRow() throws IOException {
    out.write('\n');
    inRow = false;
    return this;
  }

  @Override
  public void flush() throws IOException {
    out.flush();
  }
}
