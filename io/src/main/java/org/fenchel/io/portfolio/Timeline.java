package org.fenchel.io.portfolio;

import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import org.fenchel.io.InputException;
import org.fenchel.io.internal.Quoted;
import org.fenchel.io.table.Column;
import org.fenchel.io.table.Table;
import org.jspecify.annotations.Nullable;

/** The rows that hold values, oldest first and each date once. */
final class Timeline {
  private static final double DAY = 86_400;

  /** Days between rows, at least and at most, and the periods of a year at that spacing. */
  private static final double[][] SPACINGS = {
    {6, 8, 52}, {13, 15, 26}, {27, 33, 12}, {88, 94, 4}, {179, 186, 2}, {362, 368, 1}
  };

  /** The table's rows, in the order of time. */
  final int[] rows;

  private final Table table;
  private final @Nullable Column column;
  private final List<String> notes;

  /** By the table's row. There are none where they are absent or in doubt. */
  private LocalDateTime[] dates = new LocalDateTime[0];

  Timeline(
      Table table,
      PriceColumns layout,
      Quotes quotes,
      @Nullable Boolean dayFirst,
      List<String> notes)
      throws InputException {
    this.table = table;
    this.column = layout.time;
    this.notes = notes;
    double[] times = new double[table.rows()];
    if (column == null) {
      Arrays.setAll(times, row -> row);
      notes.add("Found no date column, so the first row is taken for the oldest.");
    } else if (layout.clock == PriceColumns.Clock.NUMBERS) {
      times = column.numbers();
      notes.add("Took the numbers in " + Quoted.of(column.name()) + " for the time.");
    } else {
      times = readDates(column, dayFirst);
    }
    this.rows = usable(order(times), times, quotes);
  }

  private double[] readDates(Column cells, @Nullable Boolean dayFirst) throws InputException {
    if (dayFirst != null) {
      dates = cells.dates(dayFirst);
      return seconds(dates);
    }
    try {
      dates = cells.dates();
      return seconds(dates);
    } catch (InputException fault) {
      return readInDoubt(cells, fault);
    }
  }

  /** The order of day and month matters to the weights only if it changes that of the rows. */
  private double[] readInDoubt(Column cells, InputException fault) throws InputException {
    double[] one;
    double[] other;
    try {
      one = seconds(cells.dates(true));
      other = seconds(cells.dates(false));
    } catch (InputException noDoubt) {
      throw fault;
    }
    int row = 0;
    while (one[row] == other[row]) {
      row++;
    }
    String doubt = "no date tells whether " + Quoted.of(cells.text(row)) + " has the day first";
    String remedy = " Give PriceOptions.dayFirst(true) or PriceOptions.dayFirst(false).";
    if (!Arrays.equals(order(one), order(other))) {
      throw cells.fault(row, doubt + ", and the order of the rows depends on it." + remedy);
    }
    notes.add(
        "The length of a period is not known, since "
            + doubt
            + ". The order is the same either way."
            + remedy);
    return one;
  }

  private static double[] seconds(LocalDateTime[] moments) {
    double[] seconds = new double[moments.length];
    for (int row = 0; row < seconds.length; row++) {
      Instant instant = moments[row].toInstant(ZoneOffset.UTC);
      seconds[row] = (double) instant.getEpochSecond() + instant.getNano() / 1e9;
    }
    return seconds;
  }

  private static Integer[] order(double[] times) {
    Integer[] order = new Integer[times.length];
    Arrays.setAll(order, row -> row);
    Arrays.sort(order, Comparator.comparingDouble(row -> times[row]));
    return order;
  }

  private int[] usable(Integer[] order, double[] times, Quotes quotes) throws InputException {
    int[] kept = new int[order.length];
    int count = 0;
    List<String> empty = new ArrayList<>();
    List<String> repeated = new ArrayList<>();
    for (int row : order) {
      if (quotes.isEmpty(row)) {
        empty.add(label(row));
      } else if (column == null || count == 0 || times[row] != times[kept[count - 1]]) {
        kept[count++] = row;
      } else if (quotes.areSame(row, kept[count - 1])) {
        repeated.add(label(row));
      } else {
        throw column.fault(
            row,
            Quoted.of(column.text(row))
                + " is on line "
                + table.line(kept[count - 1])
                + " too, with other values. Give each date one row, and each asset a column.");
      }
    }
    if (!empty.isEmpty()) {
      String what = Phrases.count(empty.size(), "row") + " with no value for any asset: ";
      notes.add("Skipped " + what + Phrases.list(empty) + ".");
    }
    if (!repeated.isEmpty()) {
      String what = Phrases.count(repeated.size(), "row") + " that came twice: ";
      notes.add("Skipped " + what + Phrases.list(repeated) + ".");
    }
    for (int k = 2; k < count; k++) {
      if (kept[k] > kept[k - 1] != kept[1] > kept[0]) {
        notes.add(
            "Sorted the rows by date, since they are out of order near line "
                + table.line(kept[k])
                + ".");
        break;
      }
    }
    return Arrays.copyOf(kept, count);
  }

  /** Returns the date of one of the table's rows, for the user. */
  String label(int row) {
    if (dates.length == 0) {
      return column == null ? "line " + table.line(row) : column.text(row);
    }
    LocalDateTime date = dates[row];
    return (date.toLocalTime().equals(LocalTime.MIDNIGHT) ? date.toLocalDate() : date).toString();
  }

  /** Judges by the median step, which holidays and gaps do not move. */
  OptionalDouble periodsPerYear() {
    if (dates.length == 0 || rows.length < 2) {
      return OptionalDouble.empty();
    }
    double[] seconds = seconds(dates);
    double[] steps = new double[rows.length - 1];
    int saturdays = 0;
    int fridays = 0;
    int sundays = 0;
    for (int k = 0; k < steps.length; k++) {
      steps[k] = (seconds[rows[k + 1]] - seconds[rows[k]]) / DAY;
      DayOfWeek day = dates[rows[k]].getDayOfWeek();
      fridays += day == DayOfWeek.FRIDAY ? 1 : 0;
      saturdays += day == DayOfWeek.SATURDAY ? 1 : 0;
      sundays += day == DayOfWeek.SUNDAY ? 1 : 0;
    }
    Arrays.sort(steps);
    double step = steps[(steps.length - 1) / 2];
    if (Math.abs(step - 1) < 0.1) {
      // Some exchanges close on Friday and Saturday.
      boolean everyDay = 14 * Math.min(fridays, Math.min(saturdays, sundays)) > steps.length;
      return OptionalDouble.of(everyDay ? 365 : 252);
    }
    for (double[] spacing : SPACINGS) {
      if (step >= spacing[0] && step <= spacing[1]) {
        return OptionalDouble.of(spacing[2]);
      }
    }
    return OptionalDouble.empty();
  }
}
