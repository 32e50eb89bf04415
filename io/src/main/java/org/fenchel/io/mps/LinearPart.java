package org.fenchel.io.mps;

import java.util.Arrays;
import java.util.Locale;
import org.fenchel.io.InputException;
import org.fenchel.io.internal.Quoted;
import org.fenchel.kernel.SparseMatrix;

/** Reads the section COLUMNS: the costs, the constraint matrix and the markers of integers. */
final class LinearPart implements MatrixEntries.Clash {
  private final MpsLine line;
  private final RowTable rows;
  private final ColumnTable columns;
  private final MatrixEntries entries = new MatrixEntries();

  /** The column that last had an entry in each row. */
  private final int[] lastColumns;

  private int column = -1;
  private boolean integers;

  LinearPart(MpsLine line, RowTable rows, ColumnTable columns) {
    this.line = line;
    this.rows = rows;
    this.columns = columns;
    this.lastColumns = new int[rows.names().size()];
    Arrays.fill(lastColumns, -1);
  }

  void read(MpsFields fields) throws InputException {
    if (!fields.has(MpsFields.NAME)) {
      if (column < 0) {
        throw line.error("the first line under COLUMNS names no column.");
      }
    } else if (column < 0 || !fields.is(MpsFields.NAME, columns.names(), column)) {
      column = columns.declare(fields, MpsFields.NAME);
      entries.startRun(column, line.number());
    }
    if (integers) {
      columns.markInteger(column);
    }
    for (int key = MpsFields.KEY; key < MpsFields.COUNT && fields.has(key); key += 2) {
      add(rows.find(fields, key), coefficient(line, fields, key, entries));
    }
  }

  /** Returns the number after a key, if it can be one more entry of a matrix. */
  static double coefficient(MpsLine line, MpsFields fields, int key, MatrixEntries entries)
      throws InputException {
    if (Double.isInfinite(fields.numberAfter(key))) {
      throw line.error(
          "the coefficient " + fields.quoted(key + 1) + " is infinite, as is all from 1e20 up.");
    }
    if (entries.size() >= MatrixEntries.MOST - 1) {
      throw line.error("a matrix can have 2.1 billion entries at most.");
    }
    return fields.numberAfter(key);
  }

  private void add(int row, double value) throws InputException {
    if (value == 0) {
      return;
    }
    if (row == rows.objective()) {
      columns.setCost(column, value);
    } else if (rows.place(row) >= 0) {
      if (lastColumns[row] == column) {
        throw at(rows.place(row), column, line.number());
      }
      lastColumns[row] = column;
      entries.add(rows.place(row), value);
    }
  }

  /** Reads the current line if it is a marker, such as {@code M1 'MARKER' 'INTORG'}. */
  boolean readMarker() throws InputException {
    for (int word = 0; word + 1 < Math.min(line.words(), MpsLine.KEPT_WORDS); word++) {
      if (unquoted(word).equals("MARKER")) {
        String kind = unquoted(word + 1);
        if (kind.equals("INTORG") || kind.equals("INTEND")) {
          integers = kind.equals("INTORG");
          return true;
        }
        if (kind.equals("SOSORG")) {
          throw MpsReader.beyondReach(line, "this marker", "a special ordered set");
        }
      }
    }
    return false;
  }

  /** Files that were pasted from a manual have its curly quotation marks. */
  private String unquoted(int word) {
    StringBuilder letters = new StringBuilder(line.word(word));
    for (int at = letters.length() - 1; at >= 0; at--) {
      if ("'\"`‘’".indexOf(letters.charAt(at)) >= 0) {
        letters.deleteCharAt(at);
      }
    }
    return letters.toString().toUpperCase(Locale.ROOT);
  }

  SparseMatrix matrix() throws InputException {
    return entries.toMatrix(rows.constraints(), columns.names().size(), this);
  }

  @Override
  public InputException at(int constraint, int variable, long lineNumber) {
    return new InputException(
        line.file(),
        lineNumber,
        "the column "
            + columns.quoted(variable)
            + " has a second entry in the row "
            + Quoted.of(rows.constraintNames().get(constraint))
            + ". Solvers disagree on what that means, so give one.");
  }
}
