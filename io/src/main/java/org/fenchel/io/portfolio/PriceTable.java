package org.fenchel.io.portfolio;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.fenchel.io.InputException;
import org.fenchel.io.table.Table;
import org.fenchel.portfolio.Returns;

/**
 * The returns in a table with a date column and a column for each asset. The dates may be in any
 * order, or absent. Whatever is left out or looks wrong is told in the {@link #notes}.
 */
public final class PriceTable {
  private final Returns returns;
  private final List<String> dates;
  private final OptionalDouble periodsPerYear;
  private final List<String> leftOut;
  private final int dropped;
  private final List<String> notes;

  private PriceTable(Table table, PriceOptions options) throws InputException {
    List<String> said = new ArrayList<>(table.notes());
    PriceColumns layout = new PriceColumns(table, options, said);
    Quotes quotes = new Quotes(table, layout, options.input, said);
    Timeline timeline = new Timeline(table, layout, quotes, options.dayFirst, said);
    Periods periods = new Periods(table.file(), quotes, timeline, options.missing, said);
    this.returns = periods.returns;
    this.dates = List.copyOf(periods.dates);
    this.periodsPerYear = timeline.periodsPerYear();
    this.leftOut = List.copyOf(periods.leftOut);
    this.dropped = periods.dropped;
    this.notes = List.copyOf(said);
  }

  /** Reads prices, and keeps the periods in which every asset has a return. */
  public static PriceTable read(Path file) throws IOException {
    return read(file, PriceOptions.defaults());
  }

  /**
   * Reads prices or returns.
   *
   * @throws InputException if a cell cannot be what the options say, a date is repeated with other
   *     values, the order of the dates is in doubt, or no period is left
   */
  public static PriceTable read(Path file, PriceOptions options) throws IOException {
    return new PriceTable(Table.read(file, options.table), options);
  }

  /** Returns the simple returns, oldest first. */
  public Returns returns() {
    return returns;
  }

  /**
   * Returns the date on which each period ends, like {@code 2024-01-31}. One that could not be read
   * as a date is as it was written, and without a date column it is like {@code line 41}.
   */
  public List<String> dates() {
    return dates;
  }

  /** Returns 252, 365, 52, 26, 12, 4, 2 or 1, if the spacing of the dates shows one of them. */
  public OptionalDouble periodsPerYear() {
    return periodsPerYear;
  }

  /** Returns the assets that were left out for their missing values. */
  public List<String> droppedAssets() {
    return leftOut;
  }

  /** Returns how many periods were left out because some asset has no return in them. */
  public int droppedPeriods() {
    return dropped;
  }

  /** Returns sentences for the user on what was decided or passed over. */
  public List<String> notes() {
    return notes;
  }
}
