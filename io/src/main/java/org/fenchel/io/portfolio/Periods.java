package org.fenchel.io.portfolio;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import org.fenchel.io.InputException;
import org.fenchel.io.internal.Quoted;
import org.fenchel.portfolio.Returns;

/** Turns quotes into complete rows of returns, and tells what was missing and what was done. */
final class Periods {
  /** A price that changes by this factor in one period may have been split in two. */
  private static final double JUMP = 1.9;

  final List<String> dates = new ArrayList<>();
  final List<String> leftOut = new ArrayList<>();
  final Returns returns;
  final int dropped;

  private final Quotes quotes;
  private final Timeline timeline;
  private final List<String> notes;
  private final List<Series> kept = new ArrayList<>();
  private final List<String> jumps = new ArrayList<>();

  /** One asset's cells in the order of time, and the first and last that are there. */
  private static final class Series {
    final String name;
    final double[] values;
    int first = -1;
    int last = -1;
    int holes;

    Series(String name, double[] cells, int[] rows) {
      this.name = name;
      this.values = new double[rows.length];
      for (int k = 0; k < rows.length; k++) {
        values[k] = cells[rows[k]];
        if (!Double.isNaN(values[k])) {
          holes += first < 0 ? 0 : k - last - 1;
          first = first < 0 ? k : first;
          last = k;
        }
      }
    }

    boolean isShort() {
      return first > 0 || last < values.length - 1;
    }
  }

  Periods(
      Path file, Quotes quotes, Timeline timeline, PriceOptions.Missing policy, List<String> notes)
      throws InputException {
    this.quotes = quotes;
    this.timeline = timeline;
    this.notes = notes;
    choose(policy == PriceOptions.Missing.DROP_ASSETS);
    if (kept.isEmpty()) {
      throw new InputException(
          file, "no asset has values" + (timeline.rows.length > 0 ? " from start to end." : "."));
    }
    if (policy == PriceOptions.Missing.FILL) {
      fill();
    }
    List<double[]> rows = completeRows();
    int all = timeline.rows.length - (quotes.arePrices() ? 1 : 0);
    this.dropped = all - rows.size();
    if (rows.isEmpty()) {
      throw new InputException(
          file,
          all == 0
              ? "one row of prices gives no return."
              : "there is no period in which every asset has a return. " + shortfall());
    }
    if (dropped > 0) {
      notes.add(
          String.format(
              Locale.ROOT,
              "Used the %d of %d periods in which every asset has a return, from %s to %s. %s",
              rows.size(),
              all,
              dates.get(0),
              dates.get(dates.size() - 1),
              shortfall()));
    }
    if (!jumps.isEmpty()) {
      notes.add(
          "Prices about doubled or halved in one period, or more, as unadjusted ones do at a split: "
              + Phrases.list(jumps)
              + ".");
    }
    List<String> names = new ArrayList<>();
    for (Series series : kept) {
      names.add(series.name);
    }
    this.returns = Returns.of(names, rows.toArray(new double[0][]));
  }

  private void choose(boolean wholeOnly) {
    List<String> reasons = new ArrayList<>();
    for (int j = 0; j < quotes.values.length; j++) {
      Series series = new Series(quotes.names.get(j), quotes.values[j], timeline.rows);
      if (series.first < 0 || (wholeOnly && series.isShort())) {
        leftOut.add(series.name);
        reasons.add(describe(series));
      } else {
        kept.add(series);
      }
    }
    if (!reasons.isEmpty()) {
      notes.add(
          "Left out "
              + Phrases.count(reasons.size(), "asset")
              + ": "
              + Phrases.list(reasons)
              + ".");
    }
  }

  private String date(int position) {
    return timeline.label(timeline.rows[position]);
  }

  private String describe(Series series) {
    StringJoiner facts = new StringJoiner(", ", Quoted.of(series.name) + " (", ")");
    if (series.first < 0) {
      return facts.add("empty").toString();
    }
    if (series.first > 0) {
      facts.add("starts " + date(series.first));
    }
    if (series.last < series.values.length - 1) {
      facts.add("ends " + date(series.last));
    }
    if (series.holes > 0) {
      facts.add(Phrases.count(series.holes, "hole"));
    }
    return facts.toString();
  }

  private void fill() {
    List<String> filled = new ArrayList<>();
    for (Series series : kept) {
      for (int k = series.first + 1; k < series.last; k++) {
        if (Double.isNaN(series.values[k])) {
          series.values[k] = quotes.arePrices() ? series.values[k - 1] : 0;
        }
      }
      if (series.holes > 0) {
        filled.add(Quoted.of(series.name) + " (" + series.holes + ")");
      }
      series.holes = 0;
    }
    if (!filled.isEmpty()) {
      String with = quotes.arePrices() ? "the price before" : "a return of zero";
      notes.add("Filled holes with " + with + ": " + Phrases.list(filled) + ".");
    }
  }

  private List<double[]> completeRows() {
    List<double[]> rows = new ArrayList<>();
    for (int k = quotes.arePrices() ? 1 : 0; k < timeline.rows.length; k++) {
      double[] row = new double[kept.size()];
      boolean complete = true;
      for (int j = 0; complete && j < row.length; j++) {
        double[] cells = kept.get(j).values;
        row[j] = quotes.arePrices() ? cells[k] / cells[k - 1] - 1 : quotes.simple(cells[k]);
        complete = !Double.isNaN(row[j]);
      }
      if (!complete) {
        continue;
      }
      rows.add(row);
      dates.add(date(k));
      for (int j = 0; quotes.arePrices() && j < row.length; j++) {
        if (1 + row[j] > JUMP || 1 + row[j] < 1 / JUMP) {
          jumps.add(Quoted.of(kept.get(j).name) + " (" + date(k) + ")");
        }
      }
    }
    return rows;
  }

  /** Names the assets that cost periods, the costliest first, and the other ways to go. */
  private String shortfall() {
    List<Series> sorted = new ArrayList<>(kept);
    sorted.sort(Comparator.comparingInt(series -> series.last - series.first - series.holes));
    List<String> culprits = new ArrayList<>();
    boolean brief = false;
    boolean holed = false;
    for (Series series : sorted) {
      if (series.isShort() || series.holes > 0) {
        culprits.add(describe(series));
      }
      brief |= series.isShort();
      holed |= series.holes > 0;
    }
    return "Incomplete: "
        + Phrases.list(culprits)
        + "."
        + (brief
            ? " PriceOptions.missing(DROP_ASSETS) leaves out assets that start late or end early."
            : "")
        + (holed ? " PriceOptions.missing(FILL) bridges holes." : "");
  }
}
