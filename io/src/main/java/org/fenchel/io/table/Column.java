package org.fenchel.io.table;

import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.Objects;
import org.fenchel.io.InputException;
import org.fenchel.io.internal.Quoted;

/**
 * One column of a {@link Table}. A cell is <em>missing</em> if it is empty or says {@code NA},
 * {@code N/A}, {@code #N/A}, {@code NaN} or {@code null}. Each call that returns an array makes a
 * new one.
 */
public final class Column {
  private final Path file;
  private final int index;
  private final String name;
  private final Cells cells;
  private final LineNumbers lines;
  private final DecimalMark mark;
  private final int numberCount;
  private final int missingCount;

  Column(Path file, int index, String name, Cells cells, LineNumbers lines, DecimalMark mark) {
    this.file = file;
    this.index = index;
    this.name = name;
    this.cells = cells;
    this.lines = lines;
    this.mark = mark;
    this.numberCount = cells.countNumbers(mark.symbol());
    this.missingCount = cells.countMissing();
  }

  /** Returns the position in the table, counted from 0. */
  public int index() {
    return index;
  }

  /** Returns the name, as in {@link Table#names}. */
  public String name() {
    return name;
  }

  /** Returns whether there is a number, and every cell is a number or missing. */
  public boolean isNumeric() {
    return numberCount > 0 && numberCount + missingCount == cells.size();
  }

  /** Returns how many cells are numbers, which tells a column of words from one with a slip. */
  public int numberCount() {
    return numberCount;
  }

  /** Returns whether a cell is missing. */
  public boolean isMissing(int row) {
    return cells.isWord(Objects.checkIndex(row, cells.size()))
        && Numerals.isMissing(cells.text(row));
  }

  /**
   * Returns the cells as finite numbers.
   *
   * @throws InputException at the first that is text or missing, or if the decimal mark is in doubt
   */
  public double[] numbers() throws InputException {
    return numbers(false);
  }

  /**
   * Returns the cells as finite numbers, with NaN for those that are missing.
   *
   * @throws InputException at the first that is text, or if the decimal mark is in doubt
   */
  public double[] numbersOrNaN() throws InputException {
    return numbers(true);
  }

  private double[] numbers(boolean mayMiss) throws InputException {
    if (mark.inDoubt()) {
      int row = cells.firstDoubtful();
      String text = text(row);
      throw fault(
          row,
          Quoted.of(text)
              + " is "
              + Cells.plain(Numerals.parse(text, '.'))
              + " with a decimal point and "
              + Cells.plain(Numerals.parse(text, ','))
              + " with a decimal comma, and nothing in the file tells which."
              + " Give TableOptions.decimalMark('.') or TableOptions.decimalMark(',').");
    }
    double[] numbers = cells.numbers(mark.symbol());
    for (int row = 0; numberCount < numbers.length && row < numbers.length; row++) {
      if (Double.isNaN(numbers[row]) && !(mayMiss && isMissing(row))) {
        throw fault(row, whyNoNumber(text(row), mayMiss));
      }
    }
    return numbers;
  }

  private String whyNoNumber(String text, boolean mayMiss) {
    if (text.isEmpty()) {
      return "the cell is empty, and a number is needed.";
    }
    if (Numerals.isNumber(text)) {
      return Quoted.of(text)
          + " is not a number where the decimal mark is a "
          + DecimalMark.word(mark.symbol())
          + ". Use one mark throughout, and name it with TableOptions.decimalMark().";
    }
    return Quoted.of(text)
        + " is not a number."
        + (mayMiss ? " Leave the cell empty for a missing value." : "");
  }

  /**
   * Returns a cell as it was written, without quotes and surrounding blanks. Only a number with a
   * signed exponent, or with a fraction and more digits than a {@code double} holds, is respelled.
   */
  public String text(int row) {
    return cells.text(Objects.checkIndex(row, cells.size()));
  }

  /** Returns the line of the file, or the row of the sheet, where a row starts, counted from 1. */
  public long line(int row) {
    return lines.of(Objects.checkIndex(row, cells.size()));
  }

  /**
   * Returns the cells as dates, at midnight unless they give a time. A time zone is left out.
   *
   * @throws InputException at a cell that is no date, or if day and month cannot be told apart
   */
  public LocalDateTime[] dates() throws InputException {
    return Dates.read(this, cells.size());
  }

  /**
   * Returns the cells as dates, where the caller knows whether 01/02/2024 has the day first.
   *
   * @throws InputException at a cell that is no date
   */
  public LocalDateTime[] dates(boolean dayFirst) throws InputException {
    return Dates.read(this, cells.size(), dayFirst);
  }

  /** Returns an error for the caller to throw, which names the file, the line and this column. */
  public InputException fault(int row, String cause) {
    return new InputException(file, line(row), name, cause);
  }
}
