package org.fenchel.io.portfolio;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.fenchel.io.InputException;
import org.fenchel.io.internal.Quoted;
import org.fenchel.io.table.Column;
import org.fenchel.io.table.Table;
import org.jspecify.annotations.Nullable;

/** Tells the column that orders the rows from those of the assets. */
final class PriceColumns {
  /** Numbers under such a name count time. */
  private static final List<String> CLOCKS =
      List.of(
          "date",
          "dates",
          "datum",
          "day",
          "week",
          "month",
          "quarter",
          "year",
          "period",
          "time",
          "timestamp",
          "datetime");

  private static final List<String> MONTHS =
      List.of("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec");

  private static final List<String> BAR = List.of("open", "high", "low", "close");

  /** No price moves one way in whole numbers for so many rows. */
  private static final int STEADY_ROWS = 12;

  /** How a column tells the time. */
  enum Clock {
    DATES,
    /** Years, serial days or any other numbers that rise with time. */
    NUMBERS,
    /** Nothing does, so the rows are taken in the file's order. */
    NONE
  }

  final List<Column> assets = new ArrayList<>();
  final Tickers tickers;
  final @Nullable Column time;
  final Clock clock;

  PriceColumns(Table table, PriceOptions options, List<String> notes) throws InputException {
    Column dates = null;
    Column numbers = null;
    for (int j = table.columns() - 1; j >= 0; j--) {
      Column column = table.column(j);
      dates = holdsDates(column, table.rows()) ? column : dates;
      numbers = countsTime(table, column) ? column : numbers;
    }
    this.time = dates != null ? dates : numbers;
    this.clock = dates != null ? Clock.DATES : numbers != null ? Clock.NUMBERS : Clock.NONE;
    this.tickers = new Tickers(table);
    tickers.explain(notes);
    for (String name : options.assets) {
      Column price = tickers.find(name);
      Column column = price != null ? price : table.find(name);
      if (column.equals(time) || assets.contains(column)) {
        throw new InputException(
            table.file(),
            "the column "
                + Quoted.of(column.name())
                + (column.equals(time) ? " tells the time, and is no asset." : " is named twice."));
      }
      assets.add(column);
    }
    if (options.assets.isEmpty()) {
      takeTheRest(table, notes);
    }
  }

  private void takeTheRest(Table table, List<String> notes) throws InputException {
    List<String> passed = new ArrayList<>();
    List<String> names = new ArrayList<>();
    for (int j = 0; j < table.columns(); j++) {
      Column column = table.column(j);
      if (column.equals(time) || tickers.isSpare(column)) {
        continue;
      }
      boolean words = column.numberCount() == 0 && firstFilled(column, table.rows()) >= 0;
      if ((words && !startsLikeNumber(column, table.rows()))
          || holdsDates(column, table.rows())
          || countsTime(table, column)
          || Counters.counts(table, column, clock == Clock.DATES ? time : null)) {
        passed.add(Quoted.of(column.name()));
      } else {
        assets.add(column);
        names.add(column.name().toLowerCase(Locale.ROOT));
      }
    }
    if (assets.isEmpty()) {
      throw new InputException(
          table.file(),
          "there is no column of numbers. Give a date column and one for each asset.");
    }
    if (!passed.isEmpty()) {
      notes.add("Passed over columns that hold no asset: " + Phrases.list(passed) + ".");
    }
    if (names.containsAll(BAR)) {
      throw new InputException(
          table.file(),
          "open, high, low and close are the quotes of one asset, and a portfolio needs one column"
              + " for each. Choose the columns with PriceOptions.assets().");
    }
  }

  private static int firstFilled(Column column, int rows) {
    for (int row = 0; row < rows; row++) {
      if (!column.isMissing(row)) {
        return row;
      }
    }
    return -1;
  }

  /** A column of "12.50 USD" is an asset that cannot be read, and must not be lost in a note. */
  private boolean startsLikeNumber(Column column, int rows) {
    return (time != null || column.index() > 0)
        && digitGroups(column.text(firstFilled(column, rows))) > 1;
  }

  /** Judges by the first cell, so that a slip further down is an error and not a lost column. */
  private static boolean holdsDates(Column column, int rows) {
    int first = firstFilled(column, rows);
    if (first < 0) {
      return false;
    }
    String text = column.text(first);
    if (column.isNumeric()) {
      return text.length() == 8 && (column.index() == 0 || isClock(column)) && isCompact(text);
    }
    int groups = digitGroups(text);
    boolean named = false;
    for (String month : MONTHS) {
      named |= text.toLowerCase(Locale.ROOT).contains(month);
    }
    boolean leads = column.index() == 0 || isClock(column);
    boolean month = leads && groups == 2 && text.length() <= 7 && !hasLetter(text);
    return 2 * column.numberCount() < rows && (groups >= 3 || (named && groups > 0) || month);
  }

  private static boolean hasLetter(String text) {
    return !text.toLowerCase(Locale.ROOT).equals(text.toUpperCase(Locale.ROOT));
  }

  private static boolean isCompact(String text) {
    return digitGroups(text) == 1
        && Character.isDigit(text.charAt(7))
        && (text.startsWith("19") || text.startsWith("20"))
        && text.substring(4, 6).compareTo("12") <= 0
        && text.substring(6).compareTo("31") <= 0;
  }

  private static int digitGroups(String text) {
    int groups = 0;
    for (int i = 0; i < text.length(); i++) {
      boolean starts = i == 0 || !Character.isDigit(text.charAt(i - 1));
      groups += starts && Character.isDigit(text.charAt(i)) ? 1 : 0;
    }
    return groups;
  }

  private static boolean isClock(Column column) {
    return CLOCKS.contains(column.name().toLowerCase(Locale.ROOT));
  }

  /**
   * Numbers count time if they come first under no name or a clock's. So do whole numbers that only
   * rise or only fall: under such a name anywhere, and under any name if they come first for long.
   */
  private static boolean countsTime(Table table, Column column) throws InputException {
    boolean first = column.index() == 0;
    if (!column.isNumeric() || !(first || isClock(column))) {
      return false;
    }
    String name = column.name();
    boolean unnamed = name.equals("column 1") || name.equals("Unnamed: 0");
    // DAY is also a ticker, and those are written in capitals.
    if (first && table.hasHeader() && (unnamed || (isClock(column) && !name.equals("DAY")))) {
      return true;
    }
    double[] values = column.numbersOrNaN();
    boolean steady = unnamed || isClock(column) || values.length >= STEADY_ROWS;
    for (int row = 1; row < values.length; row++) {
      steady &=
          values[row] == Math.rint(values[row])
              && (values[row] - values[row - 1]) * (values[1] - values[0]) > 0;
    }
    return steady;
  }
}
