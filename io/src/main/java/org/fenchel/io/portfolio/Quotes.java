package org.fenchel.io.portfolio;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fenchel.io.InputException;
import org.fenchel.io.internal.Quoted;
import org.fenchel.io.table.Column;
import org.fenchel.io.table.Table;
import org.fenchel.kernel.internal.Arguments;

/** The assets' cells in the file's order, checked against what they are said to be. */
final class Quotes {
  /** No asset has such a median return, and few such a median price below it. */
  private static final double PRICE_LIKE = 0.5;

  /** Half of all returns being larger than this suggests that they are in percent. */
  private static final double PERCENT_LIKE = 0.2;

  /** Fewer rows do not tell gross returns from prices near 1. */
  private static final int TELLING_ROWS = 20;

  private static final String GROSS = "gross returns, in which 1.01 is a gain of 1%";

  final List<String> names = new ArrayList<>();
  final PriceOptions.Input input;

  /** A column for each asset, with NaN where a cell is missing. */
  final double[][] values;

  Quotes(Table table, PriceColumns layout, PriceOptions.Input input, List<String> notes)
      throws InputException {
    List<Column> columns = layout.assets;
    this.input = input;
    this.values = new double[columns.size()][];
    for (int j = 0; j < values.length; j++) {
      values[j] = columns.get(j).numbersOrNaN();
      names.add(layout.tickers.nameOf(columns.get(j)));
    }
    for (int j = 0; j < values.length; j++) {
      if (arePrices()) {
        checkPrices(columns.get(j), values[j]);
      } else {
        checkReturns(columns.get(j), values[j]);
      }
    }
    if (input == PriceOptions.Input.GROSS_RETURNS) {
      checkGross(table, notes);
    } else if (!arePrices()) {
      checkSize(table, notes);
    } else if (table.rows() >= TELLING_ROWS && scattersAroundOne()) {
      notes.add(
          "These were read as prices, but they scatter around 1 like "
              + GROSS
              + ". If that is what they are, the weights are wrong: give PriceOptions.input(GROSS_RETURNS).");
    }
  }

  boolean arePrices() {
    return input == PriceOptions.Input.PRICES;
  }

  /** Returns the simple return that a cell of returns stands for. */
  double simple(double cell) {
    return switch (input) {
      case LOG_RETURNS -> StrictMath.expm1(cell);
      case PERCENT_RETURNS -> cell / 100;
      case GROSS_RETURNS -> cell - 1;
      default -> cell;
    };
  }

  private static void checkPrices(Column column, double[] prices) throws InputException {
    int first = -1;
    int negative = 0;
    for (int row = prices.length - 1; row >= 0; row--) {
      first = prices[row] <= 0 ? row : first;
      negative += prices[row] < 0 ? 1 : 0;
    }
    if (first >= 0) {
      boolean many = negative > 0 && (negative > 1 || median(prices) < PRICE_LIKE);
      throw column.fault(
          first,
          Quoted.of(column.text(first))
              + " is no price, which must be above zero. "
              + (many
                  ? "If these are returns, give PriceOptions.input(RETURNS) or PriceOptions.input(LOG_RETURNS)."
                  : "Leave the cell empty for a missing price."));
    }
  }

  private void checkReturns(Column column, double[] returns) throws InputException {
    for (int row = 0; row < returns.length; row++) {
      if (simple(returns[row]) < -1) {
        throw column.fault(
            row,
            Quoted.of(column.text(row))
                + " would be a loss of more than everything. "
                + (input == PriceOptions.Input.RETURNS
                    ? "If the returns are in percent, give PriceOptions.input(PERCENT_RETURNS). "
                    : "")
                + (input == PriceOptions.Input.GROSS_RETURNS
                    ? "If a gain of 1% is 0.01, give PriceOptions.input(RETURNS). "
                    : "")
                + "Leave the cell empty for a missing return.");
      }
      if (simple(returns[row]) == Double.POSITIVE_INFINITY) {
        throw column.fault(
            row,
            Quoted.of(column.text(row))
                + " is too large for a log return. If these are prices, give PriceOptions.input(PRICES).");
      }
    }
  }

  private void checkSize(Table table, List<String> notes) throws InputException {
    boolean falls = false;
    for (double[] column : values) {
      for (double value : column) {
        falls |= value <= 0;
      }
    }
    double typical = typicalCell() / (input == PriceOptions.Input.PERCENT_RETURNS ? 10 : 1);
    boolean doubtful = table.rows() < TELLING_ROWS;
    if (isNearOne() && (scattersAroundOne() || (doubtful && !falls))) {
      String advice =
          "look like "
              + GROSS
              + ": a typical one is "
              + Arguments.show(typicalCell())
              + ". Give PriceOptions.input(GROSS_RETURNS)"
              + (doubtful ? ", or PriceOptions.input(PRICES) if they are prices." : ".");
      if (input != PriceOptions.Input.PERCENT_RETURNS) {
        throw new InputException(table.file(), "these " + advice);
      }
      if (!falls) {
        notes.add("These were read as percentages, but " + advice);
        return;
      }
    }
    if (!falls && typical >= PRICE_LIKE) {
      throw new InputException(
          table.file(),
          "these look like prices and not like returns: all are positive, and a typical one is "
              + Arguments.show(typicalCell())
              + ". Give PriceOptions.input(PRICES), or write a gain of 1% as 0.01.");
    }
    if (typical > PERCENT_LIKE && input != PriceOptions.Input.PERCENT_RETURNS) {
      notes.add(
          "A typical return here is "
              + Arguments.show(Math.rint(100 * typical))
              + "% in one period. If they are in percent, give PriceOptions.input(PERCENT_RETURNS).");
    } else if (!falls && table.rows() > 20) {
      notes.add("No asset ever falls. If these are prices, give PriceOptions.input(PRICES).");
    }
  }

  private void checkGross(Table table, List<String> notes) throws InputException {
    double typical = typicalCell();
    if (typical < PRICE_LIKE || typical > 1 / PRICE_LIKE) {
      throw new InputException(
          table.file(),
          "these do not look like "
              + GROSS
              + ": a typical one is "
              + Arguments.show(typical)
              + ". Give PriceOptions.input(PRICES) or PriceOptions.input(RETURNS).");
    }
    if (table.rows() >= TELLING_ROWS && !scattersAroundOne()) {
      notes.add("These drift as prices do. If they are prices, give PriceOptions.input(PRICES).");
    }
  }

  private double typicalCell() {
    double[] medians = new double[values.length];
    for (int j = 0; j < values.length; j++) {
      medians[j] = median(values[j]);
    }
    return median(medians);
  }

  private boolean isNearOne() {
    return Math.abs(typicalCell() - 1) < PERCENT_LIKE;
  }

  /**
   * The squared step between independent returns is on average twice their squared distance from 1.
   * Prices take steps that are far smaller than the way they have come.
   */
  private boolean scattersAroundOne() {
    double steps = 0;
    double distances = 0;
    for (double[] column : values) {
      for (int row = 1; row < column.length; row++) {
        double step = column[row] - column[row - 1];
        if (column[row] < 0) {
          return false;
        }
        if (!Double.isNaN(step)) {
          steps += step * step;
          distances += (column[row] - 1) * (column[row] - 1);
        }
      }
    }
    return steps > distances && isNearOne();
  }

  /** Returns the median size of the numbers that are there, or NaN. */
  private static double median(double[] numbers) {
    double[] sizes = new double[numbers.length];
    int count = 0;
    for (double number : numbers) {
      if (!Double.isNaN(number)) {
        sizes[count++] = Math.abs(number);
      }
    }
    Arrays.sort(sizes, 0, count);
    return count == 0 ? Double.NaN : sizes[count / 2];
  }

  boolean isEmpty(int row) {
    for (double[] column : values) {
      if (!Double.isNaN(column[row])) {
        return false;
      }
    }
    return true;
  }

  boolean areSame(int row, int other) {
    for (double[] column : values) {
      if (Double.compare(column[row], column[other]) != 0) {
        return false;
      }
    }
    return true;
  }
}
